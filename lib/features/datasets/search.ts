import { entityRef } from "../../datalog/host.ts";
import { datoms, type Db } from "../../datalog/index.ts";
import { type Edn, kw, toJson } from "../../edn/index.ts";
import type { Column } from "../../files/typing/types.ts";
import type { SearchResult, TextIndex } from "../../search/index.ts";
import { attributeOf, type Dataset } from "./types.ts";

interface RowHit extends Pick<SearchResult, "match" | "score"> {
  readonly kind: "row";
  readonly dataset: string;
  /** The row's key. */
  readonly id: string;
  /** The row's name or title, or else its first text. */
  readonly name: string;
  /** The field that matched, and its value. */
  readonly field: string;
  readonly text: string;
}

/** The fields that hold text, starting with the one most likely to name a row. */
function searchedFields({ columns }: Dataset): string[] {
  const rank = ({ field, type }: Column): number => (/(^|-)(name|title)$/.test(field) ? 0 : type === "text" ? 1 : 2);
  return columns
    .filter(({ type }) => type === "text" || type === "category")
    .sort((a, b) => rank(a) - rank(b))
    .map(({ field }) => field);
}

/** How many rows of a dataset match, and the best of them. */
export async function searchRows(
  db: Db,
  texts: TextIndex,
  dataset: Dataset,
  search: string,
  most: number,
): Promise<{ hits: RowHit[]; total: number }> {
  const fields = searchedFields(dataset);
  const attributes = fields.map((field) => attributeOf(dataset.name, field));
  const textAt = (row: Edn, field: string): string | undefined => {
    const [datom] = datoms(db, "eavt", entityRef(row), kw(attributeOf(dataset.name, field)));
    const json = datom && toJson(datom.v);
    return json === undefined || typeof json === "string" ? json : JSON.stringify(json);
  };
  const found = await texts.find(db, attributes, search);
  const hits = found.best(most).map(({ entity, attribute, value: text, match, score }): RowHit => {
    const id = textAt(entity, dataset.key) ?? "";
    const field = fields[attributes.indexOf(attribute)];
    return { kind: "row", dataset: dataset.name, id, name: textAt(entity, fields[0]) ?? id, field, text, match, score };
  });
  return { hits, total: found.count };
}

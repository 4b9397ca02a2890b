import { z } from "zod";
import { attribute, attributeCounts, attributes, compareValues, documentOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { entityWith } from "../../datalog/lookups.ts";
import { type Edn, getField, isRecord, isVector, Keyword, printEdn } from "../../edn/index.ts";
import { valuesAt } from "../../resources/model/items.ts";
import { holdersOf } from "../../resources/model/members.ts";
import { ExplorerError } from "../../support/errors.ts";

const valueShape = z.object({
  edn: z.string(),
  label: z.string().optional().describe("Present if the value is the id of an entity."),
});
const groupShape = z.object({ attribute: z.string(), total: z.int(), values: z.array(valueShape) });

export const entityShape = z.object({
  id: z.string().describe("As EDN."),
  label: z.string(),
  facts: z.array(groupShape),
  referrers: z.array(groupShape).describe("The entities that refer to this one, by attribute."),
});

export type EntityView = z.output<typeof entityShape>;

const exists = (db: Db, id: Edn): boolean => id !== null && !isVector(id) && documentOf(db, id) !== undefined;

/** The value of one of the entity's unique attributes, or else its id. */
export function labelOf(db: Db, id: Edn): string {
  const document = documentOf(db, id) ?? {};
  const unique = Object.keys(document).find((name) => name === "db/ident" || attribute(db, name)?.unique);
  const label = valuesAt(document, unique ?? "").at(0) ?? id;
  return typeof label === "string" ? label : printEdn(label);
}

/** An entity's facts and the references to it, at most `limit` for each attribute. `ref` is an id or a lookup ref. */
export function browseEntity(db: Db, ref: Edn, limit: number): EntityView {
  const isLookup = isVector(ref) && ref.length === 2 && ref[0] instanceof Keyword;
  const id = (isLookup ? entityWith(db, (ref[0] as Keyword).text, ref[1]) : ref) ?? null;
  const document = exists(db, id) ? documentOf(db, id) : undefined;
  if (!document) {
    throw new ExplorerError(`There is no entity ${printEdn(ref)}.`, { code: "unknown-entity", kind: "not-found" });
  }
  // Without a declared type, a value is a reference whenever it is some entity's id.
  const mayRefer = (name: string): boolean => name !== "xt/id" && (attribute(db, name)?.valueType ?? "ref") === "ref";
  const group = (name: string, values: readonly Edn[]): EntityView["facts"][number] => ({
    attribute: name,
    total: values.length,
    values: values.slice(0, limit).map((value) => ({
      edn: printEdn(value),
      label: mayRefer(name) && exists(db, value) ? labelOf(db, value) : undefined,
    })),
  });
  const names = Object.keys(document).filter((name) => name !== "xt/id");
  return {
    id: printEdn(id),
    label: labelOf(db, id),
    facts: names.sort().map((name) => group(name, valuesAt(document, name).toSorted(compareValues))),
    referrers: [...attributeCounts(db).keys()]
      .filter(mayRefer)
      .sort()
      .map((name) => group(name, holdersOf(db, name, id)))
      .filter(({ total }) => total > 0),
  };
}

const SAMPLE = 50;

/** What `referenceKind` returns for a column of entity ids. */
export const BY_ID = "db/id";

/**
 * Guesses from the first rows whether a result's column names entities. Returns `BY_ID` for entity ids, the attribute
 * for values of a unique attribute such as `name`, or null.
 */
export function referenceKind(db: Db, rows: readonly (readonly Edn[])[], column: number): string | null {
  const sample = rows.slice(0, SAMPLE).map((row) => row[column]);
  if (sample.length === 0) return null;
  if (sample.every((value) => exists(db, isRecord(value) ? (getField(value, BY_ID) ?? null) : value))) return BY_ID;
  if (!sample.every((value) => typeof value === "string")) return null;
  const keys = attributes(db).filter(({ unique, valueType }) => unique && valueType === "string");
  return keys.find(({ name }) => sample.every((value) => entityWith(db, name, value) !== undefined))?.name ?? null;
}

import { type Edn, type EdnRecord, setField } from "../../edn/index.ts";
import { XT_ID } from "../schema/schema.ts";
import { type ColumnVector, valueAt } from "../values/vector.ts";

/** Many entities, held by column. */
export interface Rows {
  /** The entities' value ids (see values/ids.ts), so a whole number stands for itself. None appears twice. */
  readonly entities: Int32Array;
  /** By attribute. A set or a vector in a cell stands for several values. Null is a column with no value in any row. */
  readonly columns: ReadonlyMap<string, ColumnVector | null>;
}

/** The same entities with no value for any of the attributes. Writing them retracts what the entities had. */
export function emptyRows(entities: Int32Array, attributes: Iterable<string>): Rows {
  return { entities, columns: new Map(Array.from(attributes, (name) => [name, null])) };
}

/** The rows whose entities pass the test. Dictionaries are shared, so they still hold the other rows' values. */
export function filterRows(rows: Rows, keep: (entity: number) => boolean): Rows {
  if (rows.entities.every(keep)) return rows;
  const kept: number[] = [];
  rows.entities.forEach((entity, row) => keep(entity) && kept.push(row));
  const pick = (vector: ColumnVector): ColumnVector =>
    vector.kind === "dictionary"
      ? { ...vector, codes: Int32Array.from(kept, (row) => vector.codes[row]) }
      : { ...vector, numbers: Float64Array.from(kept, (row) => vector.numbers[row]) };
  return {
    entities: Int32Array.from(kept, (row) => rows.entities[row]),
    columns: new Map(Array.from(rows.columns, ([name, vector]) => [name, vector && pick(vector)])),
  };
}

/** One row as a document. Its entity must be a whole number. */
export function rowDocument({ entities, columns }: Rows, row: number): EdnRecord {
  const document: Record<string, Edn> = { [XT_ID]: entities[row] };
  for (const [name, vector] of columns) {
    const value = vector ? valueAt(vector, row) : undefined;
    if (value !== undefined) setField(document, name, value);
  }
  return document;
}

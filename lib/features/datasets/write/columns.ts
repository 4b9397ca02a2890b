import { type ColumnVector, NO_CODE, NONE, valueAt } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import { entityWith } from "../../../datalog/lookups.ts";
import { type Edn, isVector } from "../../../edn/index.ts";
import type { TypedColumn, TypedTable } from "../../../files/typing/types.ts";
import { ExplorerError } from "../../../support/errors.ts";
import type { Task } from "../../../support/task.ts";
import { targetAttribute } from "../references.ts";

const ROWS_PER_STEP = 8192;

/** The table's keys: its key column, or else the rows' numbers. */
export function keyColumn({ columns, key, rowCount, firstRowNumber }: TypedTable): ColumnVector {
  const numbered = (): Float64Array => new Float64Array(rowCount).map((_, row) => firstRowNumber + row);
  return columns.find(({ field }) => field === key)?.values ?? { kind: "number", numbers: numbered() };
}

/** Every column but the references, by field. */
export function plainColumns(table: TypedTable): Map<string, ColumnVector> {
  const columns = new Map([[table.key, keyColumn(table)]]);
  for (const { field, type, values, oddField, oddValues } of table.columns) {
    if (type !== "reference") columns.set(field, values);
    if (oddField === undefined) continue;
    const codes = new Int32Array(table.rowCount).fill(NO_CODE);
    [...oddValues.keys()].forEach((row, code) => (codes[row] = code));
    columns.set(oddField, { kind: "dictionary", codes, dictionary: [...oddValues.values()] });
  }
  return columns;
}

/** A reference column with each key replaced by the entity that has it. */
export function* referenceColumn(db: Db, { values, declared }: TypedColumn, rowCount: number): Task<ColumnVector> {
  const attribute = targetAttribute(db, declared.reference ?? "");
  const entityOf = (key: Edn): Edn => entityWith(db, attribute, key) ?? throwDeleted();
  const codes = new Int32Array(rowCount).fill(NO_CODE);
  const dictionary: Edn[] = [];
  const codeOfCell = new Map<number, number>();
  const cells = values.kind === "dictionary" ? values.codes : values.numbers;
  for (let row = 0; row < rowCount; row++) {
    if (row % ROWS_PER_STEP === 0) yield;
    let code = codeOfCell.get(cells[row]);
    if (code === undefined) {
      const key = valueAt(values, row);
      code = key === undefined ? NO_CODE : dictionary.push(isVector(key) ? key.map(entityOf) : entityOf(key)) - 1;
      codeOfCell.set(cells[row], code);
    }
    codes[row] = code;
  }
  return { kind: "dictionary", codes, dictionary };
}

function throwDeleted(): never {
  const message = "Something that the file refers to was deleted during the import.";
  throw new ExplorerError(message, { code: "import-conflict", kind: "conflict", hint: "Import the file again." });
}

/**
 * For each row, the value id of the entity that has its key, or NONE. If the key's type has changed, keys are compared
 * as text, so that the row with the key 7 becomes the one with the key "7".
 */
export function* matchRows(db: Db, attribute: string, table: TypedTable): Task<Int32Array> {
  const entities = new Int32Array(table.rowCount).fill(NONE);
  const index = db.index(attribute);
  if (!index || index.size === 0 || index.size !== index.entityCount) return entities;
  const [keys, stored] = [keyColumn(table), index.scan()];
  const text = (key: Edn | undefined): string => (typeof key === "string" ? key : JSON.stringify(key));
  const byText = new Map<string, number>();
  const isSameType = typeof db.values.decode(stored.values[0]) === typeof valueAt(keys, 0);
  for (let row = 0; !isSameType && row < stored.values.length; row++) {
    if (row % ROWS_PER_STEP === 0) yield;
    byText.set(text(db.values.decode(stored.values[row])), stored.entities[row]);
  }
  for (let row = 0; row < entities.length; row++) {
    if (row % ROWS_PER_STEP === 0) yield;
    const key = valueAt(keys, row);
    entities[row] = (isSameType ? index.entitiesWith(db.values.find(key)).at(-1) : byText.get(text(key))) ?? NONE;
  }
  return entities;
}

import { setImmediate } from "node:timers/promises";
import type { ReadNote, TextTable } from "../../../files/csv/index.ts";
import { attributeCounts } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import type { Edn, EdnRecord } from "../../../edn/index.ts";
import { type ColumnOptions, readDeclarations } from "./declarations.ts";
import { chooseKey } from "./keys.ts";
import { claimField, fieldNames } from "../names.ts";
import { chooseReading } from "./readings.ts";
import { referenceReading, targetKeys } from "../references.ts";
import { cellsOf, surroundings } from "./surroundings.ts";
import { isFew } from "./tolerance.ts";
import {
  attributeOf,
  type Cell,
  type Column,
  type Dataset,
  type Declarations,
  numbersItsRows,
  type Question,
  type Reading,
} from "../types.ts";

export interface TypedColumn extends Column {
  /** By row. A list's value is an array, and a reference's is its target's key. */
  readonly values: readonly (Edn | undefined)[];
  readonly odd: readonly Cell[];
  /** By row: what `oddField` holds. */
  readonly oddValues: ReadonlyMap<number, Edn>;
  readonly question?: Question;
  readonly assumption?: Reading["assumption"];
}

export interface TypedTable extends Pick<TextTable, "encoding" | "separator" | "headerRow"> {
  readonly key: string;
  readonly columns: readonly TypedColumn[];
  readonly rowCount: number;
  readonly notes: readonly (ReadNote & { readonly field?: string })[];
}

export interface TypingOptions extends ColumnOptions {
  readonly name: string;
  /** A column, or `none` to number the rows. */
  readonly key?: string;
  /** Where references are looked up. Without it they stay as written. */
  readonly db?: Db;
  /** The dataset as last imported, whose key and declarations still hold. */
  readonly previous?: Dataset;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

const LIST_SEPARATORS = [";", "|", "\n", ","];

export async function typeTable(table: TextTable, options: TypingOptions): Promise<TypedTable> {
  const { db, name, previous } = options;
  const fields = fieldNames(table.header);
  const taken = new Set(fields);
  const { byField, general } = readDeclarations(options, fields);
  const around = surroundings(table, general);

  const columns: TypedColumn[] = [];
  const retype: ((keys: readonly Edn[]) => void)[] = [];
  for (const [index, field] of fields.entries()) {
    await setImmediate();
    options.signal?.throwIfAborted();
    options.onProgress?.(index / fields.length);
    const label = table.header[index] ?? "";
    const before = previous?.columns.find((column) => column.field === field);
    const declared = withListSeparator({ ...before?.declared, ...byField.get(field) }, table, index);
    const cells = cellsOf(table, index, declared.list);
    if (label === "" && cells.length === 0) continue;

    const build = (reading: Reading): TypedColumn =>
      readColumn({ field, label: label || field, declared }, cells, reading, taken);
    if (declared.reference === undefined) {
      // A column that was empty, or whose declared type is taken back, has no type to keep.
      const hadValues = db !== undefined && attributeCounts(db).has(attributeOf(name, field));
      const kept = hadValues && before?.declared.type === undefined ? before?.type : undefined;
      const reading = chooseReading(cells, declared, around, kept);
      await setImmediate();
      columns.push(build(reading));
    } else if (declared.reference !== name && db) {
      columns.push(build(referenceReading(targetKeys(db, declared.reference))));
    } else {
      const position = columns.push(build({ type: "reference", read: ({ text }) => text })) - 1;
      if (declared.reference === name) retype.push((keys) => (columns[position] = build(referenceReading(keys))));
    }
  }

  await setImmediate();
  const key = chooseKey(table, columns, options, taken);
  // A reference to the dataset's own rows can be read only now that their key is known.
  const keys = columns.find(({ field }) => field === key)?.values ?? table.rows.map((_, row) => row + 1);
  for (const link of retype) link(keys.filter((value) => value !== undefined));

  const assumptions = columns.flatMap(({ field, assumption }) =>
    assumption ? [{ ...assumption, field, action: "assumed" as const }] : [],
  );
  const { encoding, separator, headerRow } = table;
  return {
    encoding,
    separator,
    headerRow,
    key,
    columns,
    rowCount: table.rows.length,
    notes: [...table.notes, ...assumptions],
  };
}

function withListSeparator(declared: Declarations, { rows }: TextTable, index: number): Declarations {
  if (declared.list !== "") return declared;
  const used = LIST_SEPARATORS.find((separator) => rows.some(({ cells }) => cells[index]?.includes(separator)));
  return { ...declared, list: used ?? ";" };
}

function readColumn(
  column: Pick<Column, "field" | "label" | "declared">,
  cells: readonly Cell[],
  reading: Reading,
  taken: Set<string>,
): TypedColumn {
  const { field, declared } = column;
  const { type, unit, question, assumption } = reading;
  const values: (Edn | undefined)[] = [];
  const odd: Cell[] = [];
  const oddValues = new Map<number, Edn>();
  const added = (held: Edn | undefined, value: Edn): Edn => {
    if (declared.list === undefined) return value;
    const items = (held ?? []) as Edn[];
    items.push(value);
    return items;
  };
  for (const cell of cells) {
    // Until its question is answered, a column is shown as written.
    const value = question ? cell.text : reading.read(cell);
    if (value === undefined) {
      odd.push(cell);
      oddValues.set(cell.row, added(oddValues.get(cell.row), cell.text));
    } else values[cell.row] = added(values[cell.row], value);
  }
  const oddField = odd.length > 0 ? claimField(`${field}-as-written`, taken) : undefined;
  return {
    ...column,
    type,
    unit,
    holdsYears: (type === "integer" && unit === undefined && areYears(field, values)) || undefined,
    oddField,
    values,
    odd,
    oddValues,
    assumption,
    question: question && { field, ...question },
  };
}

/** The name alone is not enough: `Salary per year` and `Visits this year` are amounts. */
function areYears(field: string, values: readonly (Edn | undefined)[]): boolean {
  if (!/(^|(?<!(^|-)per)-)year$/.test(field)) return false;
  const numbers = values.flat().filter((value) => typeof value === "number");
  return isFew(numbers.filter((year) => year < 1000 || year >= 3000).length, numbers.length);
}

/** A row by field, without what is missing. */
export function rowAt(table: TypedTable, row: number): EdnRecord {
  const record: Record<string, Edn> = numbersItsRows(table) ? { [table.key]: row + 1 } : {};
  for (const { field, values, oddField, oddValues } of table.columns) {
    const [value, odd] = [values[row], oddField && oddValues.get(row)];
    if (value !== undefined) record[field] = value;
    if (oddField && odd) record[oddField] = odd;
  }
  return record;
}

export function* rowsOf(table: TypedTable, most = Infinity): Generator<EdnRecord> {
  for (let row = 0; row < Math.min(most, table.rowCount); row++) yield rowAt(table, row);
}

// Turns a table of text into typed columns, and chooses its key.
//
//   id   Price    Sold             id      integer, and the key
//   1    $1,200   25/12/2024       price   decimal, with the unit $
//   2    $8.50    01/02/2024       sold    date; 25/12 shows that the day comes first
//   3    n/a      03/02/2024
//
// "n/a" is an odd value. It is kept in an added field, price-as-written, and row 3 has no price.

import { setImmediate } from "node:timers/promises";
import type { Edn, EdnRecord } from "../../edn/index.ts";
import type { TextTable } from "../csv/index.ts";
import { chooseParser } from "./choose-parser.ts";
import { type ColumnOptions, readDeclarations } from "./declarations.ts";
import { claimField, fieldNames } from "./field-names.ts";
import { chooseKey } from "./keys.ts";
import { isFew } from "./odd-values.ts";
import { referenceParser } from "./reference-columns.ts";
import { cellsOf, tableHints } from "./table-hints.ts";
import {
  type Cell,
  type Column,
  type ColumnParser,
  type Declarations,
  numbersItsRows,
  type TableSchema,
  type TypedColumn,
  type TypedTable,
} from "./types.ts";
import { valueAt, vectorOf } from "../../datalog/host.ts";

export interface TypingOptions extends ColumnOptions {
  /** The name by which a reference column points to rows of this same table. */
  readonly name: string;
  /** A column, or `none` to number the rows. */
  readonly key?: string;
  /** The keys of the table that a reference column points to. Without this, references stay as written. */
  readonly keysOf?: (target: string) => readonly Edn[];
  /** The table as last imported, whose key and declarations still hold. */
  readonly previous?: TableSchema;
  /** Whether a field of the last import has any stored value. */
  readonly hasValues?: (field: string) => boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

const LIST_SEPARATORS = [";", "|", "\n", ","];

export async function typeTable(table: TextTable, options: TypingOptions): Promise<TypedTable> {
  const { name, keysOf, previous } = options;
  const fields = fieldNames(table.header);
  const taken = new Set(fields);
  const { byField, defaults } = readDeclarations(options, fields);
  const hints = tableHints(table, defaults);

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

    const build = (parser: ColumnParser): TypedColumn =>
      readColumn({ field, label: label || field, declared }, cells, parser, taken, table.rows.length);
    if (declared.reference === undefined) {
      // The last import's type is preferred, unless the column was empty then or that type was declared and not
      // detected.
      const hadValues = options.hasValues?.(field);
      const kept = hadValues && before?.declared.type === undefined ? before?.type : undefined;
      const parser = chooseParser(cells, declared, hints, kept);
      await setImmediate();
      columns.push(build(parser));
    } else if (declared.reference !== name && keysOf) {
      columns.push(build(referenceParser(keysOf(declared.reference))));
    } else {
      const position = columns.push(build({ type: "reference", read: ({ text }) => text })) - 1;
      if (declared.reference === name) retype.push((keys) => (columns[position] = build(referenceParser(keys))));
    }
  }

  await setImmediate();
  const key = chooseKey(table, columns, options, taken);
  // A reference to the dataset's own rows can be read only now that their key is known.
  const keyValues = columns.find(({ field }) => field === key)?.values;
  const keys = table.rows.map((_, row) => (keyValues ? valueAt(keyValues, row) : row + 1));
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
    firstRowNumber: 1,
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
  parser: ColumnParser,
  taken: Set<string>,
  rowCount: number,
): TypedColumn {
  const { field, declared } = column;
  const { type, unit, question, assumption } = parser;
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
    const value = question ? cell.text : parser.read(cell);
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
    values: vectorOf(Array.from({ length: rowCount }, (_, row) => values[row])),
    odd,
    oddValues,
    assumption,
    question: question && { field, ...question },
  };
}

/**
 * Whether an integer column holds calendar years. Its name must end in `year`, and nearly all its values must be from
 * 1000 to 2999: `Visits this year` is an amount.
 */
function areYears(field: string, values: readonly (Edn | undefined)[]): boolean {
  if (!/(^|(?<!(^|-)per)-)year$/.test(field)) return false;
  const numbers = values.flat().filter((value) => typeof value === "number");
  return isFew(numbers.filter((year) => year < 1000 || year >= 3000).length, numbers.length);
}

/** One row as a record keyed by field. Empty cells are left out. */
export function rowAt(table: TypedTable, row: number): EdnRecord {
  const record: Record<string, Edn> = numbersItsRows(table) ? { [table.key]: table.firstRowNumber + row } : {};
  for (const { field, values, oddField, oddValues } of table.columns) {
    const [value, odd] = [valueAt(values, row), oddField && oddValues.get(row)];
    if (value !== undefined) record[field] = value;
    if (oddField && odd) record[oddField] = odd;
  }
  return record;
}

export function* rowsOf(table: TypedTable, most = Infinity): Generator<EdnRecord> {
  for (let row = 0; row < Math.min(most, table.rowCount); row++) yield rowAt(table, row);
}

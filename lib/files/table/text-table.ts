import { NO_CODE } from "../../datalog/host.ts";
import type { Pacer } from "../pacer.ts";
import type { ReadNote, Row, TableFileFormat } from "../types.ts";

/**
 * What a format with types of its own says that a cell is. The cell is still passed on as text: a number as JavaScript
 * writes it, a time in ISO 8601, and a list as a JSON array of such texts. Each kind is one bit.
 */
export const CellKind = {
  /** Text that stays text. */
  text: 1,
  /** A JSON string. It stays text unless it is a date, for which JSON has no other form. */
  string: 2,
  number: 4,
  /** A number that is a decimal even if it is whole. */
  decimal: 8,
  boolean: 16,
  date: 32,
  /** A time that is an instant even if it is midnight. */
  instant: 64,
  /** Set beside the kinds of the list's items. */
  list: 128,
} as const;

/**
 * One column as read, with each distinct text held once.
 *
 *   north, north, (empty), south      { texts: ["north", "south"], codes: [0, 0, -1, 1] }
 */
export interface TextColumn {
  /** Trimmed, not empty, each used by some row, and in the order of their first rows. */
  readonly texts: readonly string[];
  readonly codes: Int32Array;
  /** Every `CellKind` that the column has. It is 0 in a CSV file. */
  readonly kinds: number;
}

/** How a file was saved, as far as its format leaves a choice. */
export interface FileLayout {
  readonly format: TableFileFormat;
  /** Empty for a binary format. */
  readonly encoding: string;
  /** Empty unless the format is CSV. */
  readonly separator: string;
  /** 0 if no line is the header. */
  readonly headerRow: number;
  readonly sheet?: string;
  /** The sheets that could have been chosen. */
  readonly sheets?: readonly string[];
}

export interface TextRows {
  /** As written: a header may be blank or repeated. */
  readonly header: readonly string[];
  /** One for each header. */
  readonly columns: readonly TextColumn[];
  /** The line that each row starts on. In a workbook or a Parquet file, its row number. */
  readonly lines: Int32Array;
}

export interface TextTable extends FileLayout, TextRows {
  readonly file: string;
  readonly notes: readonly ReadNote[];
}

export const textAt = ({ texts, codes }: TextColumn, row: number): string =>
  codes[row] === NO_CODE ? "" : texts[codes[row]];

/** The items of a cell in a column that has `CellKind.list`. A cell that is no list is its only item. */
export function listItems(text: string): string[] {
  if (!text.startsWith('["')) return [text];
  try {
    return (JSON.parse(text) as unknown[]).map(String);
  } catch {
    return [text];
  }
}

/** The table row by row, for files that are known to be small. A list's items are joined by semicolons. */
export function textRows({ columns, lines }: TextRows): Row[] {
  const cellAt = (column: TextColumn, row: number): string =>
    column.kinds & CellKind.list ? listItems(textAt(column, row)).join("; ") : textAt(column, row);
  return Array.from(lines, (line, row) => ({ line, cells: columns.map((column) => cellAt(column, row)) }));
}

/** The table without some rows, and without the texts that only they had. */
export async function withoutRows<T extends TextRows>(table: T, rows: readonly number[], pacer: Pacer): Promise<T> {
  if (rows.length === 0) return table;
  const isDropped = new Uint8Array(table.lines.length);
  for (const row of rows) isDropped[row] = 1;
  const kept = new Int32Array(table.lines.length - rows.length);
  let count = 0;
  await pacer.each(isDropped.length, (row) => void (isDropped[row] || (kept[count++] = row)));

  const columns: TextColumn[] = [];
  for (const column of table.columns) {
    const texts: string[] = [];
    const codes = new Int32Array(count).fill(NO_CODE);
    const newCodes = new Int32Array(column.texts.length).fill(NO_CODE);
    await pacer.each(count, (row) => {
      const code = column.codes[kept[row]];
      if (code === NO_CODE) return;
      if (newCodes[code] === NO_CODE) newCodes[code] = texts.push(column.texts[code]) - 1;
      codes[row] = newCodes[code];
    });
    columns.push({ ...column, texts, codes });
  }
  return { ...table, columns, lines: kept.map((row) => table.lines[row]) };
}

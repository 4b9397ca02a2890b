import { setImmediate } from "node:timers/promises";
import { CsvError, type Options, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import type { ExplorerError } from "../../support/errors.ts";
import { DEFAULT_CSV_LIMITS, fileError, type ReadOptions, type Row } from "./types.ts";

const SAMPLE_CHARACTERS = 128 * 1024;
const SAMPLE_ROWS = 100;
const CHUNK_BYTES = 64 * 1024;

/** Lenient, so that `6'2"` is a value. The rows are checked afterwards, when their lines are known. */
const parserOptions = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: "\n",
  relax_quotes: true,
  relax_column_count: true,
  ltrim: true,
});

/** The first rows, blank ones included, as far as they can be read with this separator. */
export function sampleRows(text: string, separator: string): Row[] {
  const sample = withDoubledQuotes(text.slice(0, SAMPLE_CHARACTERS), separator);
  const records = parse(sample, { ...parserOptions(separator), to: SAMPLE_ROWS, skip_records_with_error: true });
  let line = 1;
  return records.map((record) => {
    const row = { line, cells: record.map(cleanCell) };
    line += lineCount(record);
    return row;
  });
}

/** Every row from line `first` on, blank ones included. Lets other work run between chunks. */
export async function readRows(
  file: string,
  whole: string,
  separator: string,
  first: number,
  options: ReadOptions,
): Promise<Row[]> {
  const text = withDoubledQuotes(whole.slice(offsetOfLine(whole, first)), separator);
  const { maxCellBytes } = options.limits ?? DEFAULT_CSV_LIMITS;
  const rows: Row[] = [];
  let line = first;
  let searched = 0;

  function take(record: string[]): void {
    record.forEach((cell, index) => {
      if (cell.length * 3 > maxCellBytes && Buffer.byteLength(cell) > maxCellBytes) {
        const cause = `cell ${index + 1} is larger than the limit of ${maxCellBytes / 1024} KB (MAX_CELL_KB).`;
        throw fileError(file, cause, { code: "cell-too-large", kind: "too-large", line, column: index + 1 });
      }
      // In lenient mode, csv-parse keeps the opening quote of a cell whose quote is not properly closed. If such a cell
      // spans lines and is not in the text in properly quoted form, it has swallowed the following rows.
      if (!cell.startsWith('"') || !cell.includes("\n") || PADDED_QUOTES.test(cell)) return;
      searched = text.indexOf(`"${cell.replaceAll('"', '""')}"`, searched);
      if (searched < 0) throw unclosedQuote(file, line);
    });
    rows.push({ line, cells: record.map(cleanCell) });
    line += lineCount(record);
  }

  const bytes = Buffer.from(text);
  const parser = new Parser(parserOptions(separator));
  const records: string[][] = [];
  parser.on("data", (record: string[]) => records.push(record));
  const finished = new Promise<Error | undefined>((resolve) => parser.on("error", resolve).on("end", resolve));
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    parser.write(bytes.subarray(at, at + CHUNK_BYTES));
    await setImmediate();
    options.signal?.throwIfAborted();
    records.splice(0).forEach(take);
    options.onProgress?.(Math.min(1, (at + CHUNK_BYTES) / bytes.length));
  }
  parser.end();
  const error = await finished;
  records.forEach(take);
  if (error instanceof CsvError && error.code === "CSV_QUOTE_NOT_CLOSED") throw unclosedQuote(file, line);
  if (error)
    throw fileError(file, `this row cannot be read. ${error.message}`, { code: "bad-csv", line, cause: error });
  return rows;
}

function unclosedQuote(file: string, line: number): ExplorerError {
  const hint = 'Close it, or write a quote inside a quoted cell twice: "6\'2""".';
  return fileError(file, "a quote opens in this row and is never closed.", { code: "unclosed-quote", line, hint });
}

/**
 * Converts quotes escaped as `\"` to the standard `""`. The sign of that dialect is `\"` before ordinary text, which
 * standard CSV never has.
 */
function withDoubledQuotes(text: string, separator: string): string {
  for (const [, next] of text.matchAll(/\\"([^"\n])/g)) {
    if (next !== separator) return text.replace(/\\(["\\])/g, (_, escaped) => (escaped === '"' ? '""' : "\\"));
  }
  return text;
}

/** csv-parse leaves the quotes on a cell that has spaces after its closing quote, as in `"a" ,`. */
const PADDED_QUOTES = /^"(.*)"[ \t]+$/s;
/** How a spreadsheet is told to keep `007` as text. */
const TEXT_FORMULA = /^="([^"]*)"$/;

function cleanCell(cell: string): string {
  const wrapped = cell.includes('"') ? (PADDED_QUOTES.exec(cell) ?? TEXT_FORMULA.exec(cell)) : null;
  return (wrapped?.[1] ?? cell).trim();
}

function lineCount(record: readonly string[]): number {
  let lines = 1;
  for (const cell of record) if (cell.includes("\n")) lines += cell.split("\n").length - 1;
  return lines;
}

export function offsetOfLine(text: string, line: number): number {
  let offset = 0;
  for (let passed = 1; passed < line && offset < text.length; passed++) {
    offset = text.indexOf("\n", offset) + 1 || text.length;
  }
  return offset;
}

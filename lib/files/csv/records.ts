// Splits CSV text into records. csv-parse defines what the text means. Most files are regular throughout, though, and
// regular records are cut out directly, several times as fast:
//
//   record = cell {separator cell} "\n"
//   cell   = '"' {any character but '"' | '""'} '"'
//          | text without a separator or "\n", in which a '"' may only follow something that is not white space
//
// At any other record, csv-parse reads the rest of the chunk. A property test holds the two to the same answers.

import { CsvError, type Options } from "csv-parse";
import { parse } from "csv-parse/sync";

/** Lenient, so that `6'2"` is a value. The rows are checked afterwards, when their lines are known. */
export const parserOptions = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: "\n",
  relax_quotes: true,
  relax_column_count: true,
  ltrim: true,
});

export interface RecordSink {
  /** The cells are trimmed. `lineCount` is 1 unless a cell has line ends in it. */
  record(cells: string[], lineCount: number): void;
  /** The next record opens a quote that it never closes. If this returns, reading goes on at the next line. */
  unclosedQuote(): void;
}

const QUOTE = 0x22;
const NEWLINE = 0x0a;

/** What `regularRecord` returns in place of the next record's offset. */
const IRREGULAR = -1;
const UNFINISHED = -2;

export class RecordSplitter {
  private readonly separator: string;
  private readonly sink: RecordSink;
  private readonly longestRecord: number;
  /** The start of a record whose end has not come yet. */
  private pending = "";
  /** A long record is not scanned again until its text has doubled. */
  private retryAt = 0;

  constructor(separator: string, sink: RecordSink, longestRecord = Infinity) {
    this.separator = separator;
    this.sink = sink;
    this.longestRecord = longestRecord;
  }

  /** Takes the next part of the text, which may end anywhere. */
  write(chunk: string): void {
    this.pending += chunk;
    if (this.pending.length < this.retryAt) return;
    this.split();
    while (this.pending.length > this.longestRecord) this.skipLine();
    this.retryAt = Math.min(2 * this.pending.length, this.longestRecord);
  }

  end(): void {
    if (this.pending !== "" && !this.pending.endsWith("\n")) this.pending += "\n";
    this.split();
    while (this.pending !== "") this.skipLine();
  }

  private skipLine(): void {
    this.sink.unclosedQuote();
    this.pending = this.pending.slice(this.pending.indexOf("\n") + 1 || this.pending.length);
    this.split();
  }

  /** Hands over every whole record in the pending text. */
  private split(): void {
    const text = this.pending.slice(0, this.pending.lastIndexOf("\n") + 1);
    let at = 0;
    while (at < text.length) {
      let next = this.regularRecord(text, at);
      if (next === IRREGULAR) next = this.parsedRecords(text, at);
      if (next === UNFINISHED) break;
      at = next;
    }
    this.pending = this.pending.slice(at);
  }

  private regularRecord(text: string, start: number): number {
    const { separator } = this;
    const cells: string[] = [];
    let lineEnd = text.indexOf("\n", start);
    let lineCount = 1;
    for (let at = start; ; at += separator.length) {
      if (text.charCodeAt(at) === QUOTE) {
        let close = text.indexOf('"', at + 1);
        const hasQuotes = close >= 0 && text.charCodeAt(close + 1) === QUOTE;
        while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
        if (close < 0) return UNFINISHED;
        if (text.charCodeAt(close + 1) !== NEWLINE && !text.startsWith(separator, close + 1)) return IRREGULAR;
        const cell = text.slice(at + 1, close);
        cells.push(hasQuotes ? cleanCell(cell.replaceAll('""', '"')) : cell.trim());
        for (at = close + 1; lineEnd < at; lineEnd = text.indexOf("\n", lineEnd + 1)) lineCount++;
      } else {
        const found = text.indexOf(separator, at);
        const end = found < 0 || found > lineEnd ? lineEnd : found;
        const cell = text.slice(at, end).trim();
        if (cell !== "" && cell.charCodeAt(0) === QUOTE) return IRREGULAR;
        cells.push(cell !== "" && cell.charCodeAt(cell.length - 1) === QUOTE ? cleanCell(cell) : cell);
        at = end;
      }
      if (at === lineEnd) break;
    }
    this.sink.record(cells, lineCount);
    return lineEnd + 1;
  }

  private parsedRecords(text: string, start: number): number {
    const records: string[][] = [];
    try {
      parse(text.slice(start), { ...parserOptions(this.separator), on_record: (record) => void records.push(record) });
    } catch (error) {
      if (!(error instanceof CsvError && error.code === "CSV_QUOTE_NOT_CLOSED")) throw error;
    }
    let at = start;
    for (const record of records) {
      const lineCount = record.join("").split("\n").length;
      let end = at;
      for (let line = 0; line < lineCount; line++) end = text.indexOf("\n", end) + 1;
      if (record.some((cell) => swallowsRows(cell, text.slice(at, end)))) {
        this.sink.unclosedQuote();
        return text.indexOf("\n", at) + 1;
      }
      this.sink.record(record.map(cleanCell), lineCount);
      at = end;
    }
    return at === start ? UNFINISHED : at;
  }
}

/** csv-parse leaves the quotes on a cell that has spaces after its closing quote, as in `"a" ,`. */
const PADDED_QUOTES = /^"(.*)"[ \t]+$/s;
/** How a spreadsheet is told to keep `007` as text. */
const TEXT_FORMULA = /^="([^"]*)"$/;

export function cleanCell(cell: string): string {
  const trimmed = cell.trim();
  const wrapped = cell.includes('"') ? (PADDED_QUOTES.exec(cell) ?? TEXT_FORMULA.exec(trimmed)) : null;
  return wrapped ? wrapped[1].trim() : trimmed;
}

/**
 * In lenient mode, csv-parse keeps the opening quote of a cell whose quote is not properly closed. If such a cell spans
 * lines and is not in the text in properly quoted form, it has swallowed the following rows.
 */
function swallowsRows(cell: string, text: string): boolean {
  if (!cell.startsWith('"') || !cell.includes("\n") || PADDED_QUOTES.test(cell)) return false;
  return !text.includes(`"${cell.replaceAll('"', '""')}"`);
}

import type { Row } from "../types.ts";
import { type Escapes, HIDDEN_LINE_END, hideEscapes, restoreCell } from "./escapes.ts";
import { RecordSplitter } from "./records.ts";

export interface Syntax {
  readonly separator: string;
  readonly escapes: Escapes;
}

export interface RowSink {
  /** Blank rows come too. */
  row(row: Row): void;
  /** If this returns, the line is passed over. */
  unclosedQuote(line: number): void;
}

/** Turns CSV text into rows that know their lines. */
export class RowReader {
  /** The line that the next row starts on. */
  line: number;
  private readonly escapes: Escapes;
  private readonly splitter: RecordSplitter;

  constructor({ separator, escapes }: Syntax, firstLine: number, sink: RowSink, longestRow?: number) {
    this.line = firstLine;
    this.escapes = escapes;
    const isEscaped = escapes.kind === "database" || escapes.hasNulls;
    const record = (cells: string[], lineCount: number): void => {
      sink.row({ line: this.line, cells: isEscaped ? cells.map(restoreCell) : cells });
      this.line += lineCount + (isEscaped ? cells.join().split(HIDDEN_LINE_END).length - 1 : 0);
    };
    const unclosedQuote = (): void => sink.unclosedQuote(this.line++);
    this.splitter = new RecordSplitter(separator, { record, unclosedQuote }, longestRow);
  }

  /** Takes whole lines. */
  write(text: string): void {
    this.splitter.write(hideEscapes(text, this.escapes));
  }

  end(): void {
    this.splitter.end();
  }
}

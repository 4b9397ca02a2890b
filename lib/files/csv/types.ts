import { type ErrorDetails, ExplorerError } from "../../support/errors.ts";

export interface CsvFile {
  /** What messages call the file. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface CsvLimits {
  readonly maxFileBytes: number;
  readonly maxCellBytes: number;
}

export const DEFAULT_CSV_LIMITS: CsvLimits = { maxFileBytes: 200 * 2 ** 20, maxCellBytes: 2 ** 20 };

/** What a user may say about a file, in place of what would be detected. */
export interface CsvFormat {
  readonly encoding?: string;
  /** One character, or `comma`, `semicolon`, `tab` or `pipe`. */
  readonly separator?: string;
  /** The line that the header starts on; 0 if there is none. */
  readonly headerRow?: number;
  /**
   * Whether a last row labelled as a total is dropped. By default it is dropped only if it agrees with the other rows.
   */
  readonly totalsRow?: boolean;
}

export interface ReadOptions extends CsvFormat {
  readonly limits?: CsvLimits;
  /** Picks out the header, for a caller that knows what to look for. */
  readonly isHeader?: (cells: readonly string[]) => boolean;
  readonly signal?: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface Row {
  /** The line of the file that the row starts on, counted from 1. */
  readonly line: number;
  readonly cells: string[];
}

/**
 * Something that the reader left out or had to assume. It never quotes a cell, so an eviction has nothing to erase in
 * it.
 */
export interface ReadNote {
  readonly line: number;
  readonly action: "dropped" | "assumed";
  readonly reason: string;
}

export interface TextTable {
  readonly file: string;
  readonly encoding: string;
  readonly separator: string;
  readonly headerRow: number;
  /** As written: a header may be blank or repeated. */
  readonly header: readonly string[];
  /** Each has as many cells as the header, trimmed. None is blank. */
  readonly rows: readonly Row[];
  readonly notes: readonly ReadNote[];
}

/** An error whose message starts with the file and, where known, the line. */
export function fileError(file: string, cause: string, details: ErrorDetails): ExplorerError {
  const place = details.line === undefined ? file : `${file}, line ${details.line}`;
  return new ExplorerError(`${place}: ${cause}`, { ...details, data: { file, ...details.data } });
}

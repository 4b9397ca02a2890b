import { type ErrorDetails, ExplorerError } from "../support/errors.ts";

/** Bytes that stay on disk, and are read a part at a time. */
export interface DiskBytes {
  readonly length: number;
  read(start: number, end: number): Promise<Buffer>;
}

export interface InputFile {
  /** What messages call the file. */
  readonly name: string;
  readonly bytes: Uint8Array | DiskBytes;
}

export interface FileLimits {
  /** Applies to the unpacked size too. */
  readonly maxFileBytes: number;
  readonly maxCellBytes: number;
}

export const TABLE_FILE_FORMATS = ["csv", "xlsx", "json", "parquet"] as const;
export type TableFileFormat = (typeof TABLE_FILE_FORMATS)[number];

/** What a user may say about a file, in place of what would be detected. */
export interface FormatOptions {
  readonly encoding?: string;
  /** One character, or `comma`, `semicolon`, `tab` or `pipe`. */
  readonly separator?: string;
  /** A workbook's sheet, or the property of a JSON object that holds the rows. */
  readonly sheet?: string;
  /** The line that the header starts on; 0 if there is none. */
  readonly headerRow?: number;
  /**
   * Whether a last row labelled as a total is dropped. By default it is dropped only if it agrees with the other rows.
   */
  readonly totalsRow?: boolean;
  /** Leaves out each row that cannot be read, with a note, instead of stopping at it. */
  readonly skipBadRows?: boolean;
}

export interface ReadOptions extends FormatOptions {
  readonly limits?: FileLimits;
  /** Picks out the header, for a caller that knows what to look for. */
  readonly isHeader?: (cells: readonly string[]) => boolean;
  /** From 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

export interface Row {
  /** The line of the file that the row starts on, counted from 1. */
  readonly line: number;
  readonly cells: string[];
  /** In a format with types of its own, each cell's `CellKind`. */
  readonly kinds?: number[];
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

/** An error whose message starts with the file and, where known, the line. */
export function fileError(file: string, cause: string, details: ErrorDetails): ExplorerError {
  const place = details.line === undefined ? file : `${file}, line ${details.line}`;
  return new ExplorerError(`${place}: ${cause}`, { ...details, data: { file, ...details.data } });
}

/** Turns what a format's library threw into our own error. Ours pass through, as does a cancellation. */
export function damaged(file: string, what: string, thrown: unknown): unknown {
  if (thrown instanceof ExplorerError || !(thrown instanceof Error) || thrown.name === "AbortError") return thrown;
  return fileError(file, `this ${what} is damaged or cut short (${thrown.message.replace(/\.$/, "")}).`, {
    code: "damaged-file",
    hint: "Save or download it again.",
    cause: thrown,
  });
}

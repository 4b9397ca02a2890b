import { DEFAULT_LIMITS } from "./limits.ts";
import type { Pacer } from "./pacer.ts";
import { fileError, type FileLimits, type InputFile, type ReadNote, type ReadOptions } from "./types.ts";

/** Why a row cannot be read. `cause` is a sentence that starts in lower case. */
export interface RowFault {
  readonly line: number;
  readonly cause: string;
  readonly code: string;
  readonly kind?: "too-large";
  readonly column?: number;
  readonly hint?: string;
}

export const skippedRow = ({ line, cause }: Pick<RowFault, "line" | "cause">): ReadNote => ({
  line,
  action: "dropped",
  reason: `The row is skipped, as ${cause.replace(/^this row/, "it")}`,
});

/** One file while it is being read: what every format's reader is given, and where it reports. */
export class Reading {
  readonly file: InputFile;
  readonly options: ReadOptions;
  readonly limits: FileLimits;
  readonly pacer: Pacer;
  readonly notes: ReadNote[] = [];

  constructor(file: InputFile, options: ReadOptions, pacer: Pacer) {
    this.file = file;
    this.options = options;
    this.limits = options.limits ?? DEFAULT_LIMITS;
    this.pacer = pacer;
  }

  assume(line: number, reason: string): void {
    this.notes.push({ line, action: "assumed", reason });
  }

  drop(line: number, reason: string): void {
    this.notes.push({ line, action: "dropped", reason });
  }

  /** Throws, unless bad rows are to be skipped. Then it makes a note, and the caller leaves the row out. */
  badRow({ cause, ...details }: RowFault): void {
    if (!this.options.skipBadRows) throw fileError(this.file.name, cause, details);
    this.notes.push(skippedRow({ line: details.line, cause }));
  }

  cellTooLarge(line: number, column: number): void {
    const cause = `cell ${column} is larger than the limit of ${this.limits.maxCellBytes / 1024} KB (MAX_CELL_KB).`;
    this.badRow({ line, column, cause, code: "cell-too-large", kind: "too-large" });
  }
}

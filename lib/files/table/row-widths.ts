import type { Reading, RowFault } from "../reading.ts";
import type { Row } from "../types.ts";
import { filledWidth } from "./figures.ts";

/** Decides about the rows of a CSV file that have more or fewer cells than its header. */
export class RowWidths {
  private readonly reading: Reading;
  private readonly width: number;
  /** The header's width without its blank names at the end. It is 0 if there is no header. */
  private readonly named: number;
  /** The indexes of the short rows, and how many cells each has. */
  private readonly short = { rows: [] as number[], widths: [] as number[] };
  /** The line of the first short row that starts with an empty cell, and so continues the row above. */
  private continuedLine = 0;
  private keepsEmptyCells = false;

  constructor(reading: Reading, header: readonly string[]) {
    this.reading = reading;
    this.width = header.length;
    this.named = filledWidth(header);
  }

  /** Whether the row goes into the table, as row number `index`. A short one does, until `damagedRows` decides. */
  admit({ line, cells }: Row, index: number): boolean {
    const { width, named } = this;
    if (cells.length !== width && cells[0].startsWith(cells.length === 1 ? "#" : "# ")) {
      this.reading.drop(line, "A comment is not data.");
      return false;
    }
    if (cells.length > width && filledWidth(cells) > width) {
      this.reading.badRow(this.fault(line, cells.length, "Put a value that contains the separator in double quotes."));
      return false;
    }
    if (cells.length >= named) this.keepsEmptyCells ||= cells.length === named && cells[named - 1] === "";
    else if (cells[0] === "" && index > 0) this.continuedLine ||= line;
    else {
      this.short.rows.push(index);
      this.short.widths.push(cells.length);
    }
    return true;
  }

  /** The short rows that have lost cells, to be left out. Unless bad rows are skipped, it throws at the first. */
  damagedRows(lines: Int32Array, endsMidLine: boolean): number[] {
    const { reading, short } = this;
    if (this.continuedLine > 0) {
      const reason = "Short rows that start with an empty cell, as this one does, are kept as rows of their own.";
      reading.assume(this.continuedLine, reason);
    }
    const [first] = short.rows;
    if (first === undefined) return [];
    const isCut =
      short.rows.length === 1 && (short.widths[0] <= this.width / 2 || (endsMidLine && first === lines.length - 1));
    // Some programs omit empty cells at the end of a row. If other rows do end in an empty cell, these are damaged.
    if (!this.keepsEmptyCells && !isCut) {
      const reason = `Rows shorter than the header (${short.rows.length}, from this line on) are read as ending in empty cells.`;
      reading.assume(lines[first], reason);
      return [];
    }
    const hint = "Is the file cut short, or is a separator missing?";
    short.rows.forEach((row, at) => reading.badRow(this.fault(lines[row], short.widths[at], hint)));
    return [...short.rows];
  }

  private fault(line: number, count: number, hint: string): RowFault {
    const cause = `this row has ${count} ${count === 1 ? "cell" : "cells"}, but the ${this.named > 0 ? "header" : "first"} has ${this.width}.`;
    return { line, cause, code: "wrong-cell-count", hint };
  }
}

// Finds the table within a stream of rows, and collects it into columns. Only the first and the last few rows are ever
// held as strings: the first show where the header is, and the last may turn out to be notes.

import { isCellTooLarge } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { fileError, type Row } from "../types.ts";
import { ColumnsBuilder } from "./columns.ts";
import { copied } from "./dictionary.ts";
import { type FilledRow, filledWidth } from "./figures.ts";
import { countNotes, isLabelledTotal, totalsMatch } from "./footer.ts";
import { type Heading, type HeadingHints, readHeading } from "./heading.ts";
import { RowWidths } from "./row-widths.ts";
import { type TextRows, withoutRows } from "./text-table.ts";

export const FIRST_ROWS = 100;
const LAST_ROWS = 50;

export interface GridHints extends Pick<HeadingHints, "rowNames" | "merges"> {
  /** In a sheet each cell has a place of its own, so no row is too short or too long, and `#` starts no comment. */
  readonly isSheet?: boolean;
}

export class TableBuilder {
  private readonly reading: Reading;
  private readonly hints: GridHints;
  private readonly columns: ColumnsBuilder;
  private first: FilledRow[] = [];
  private readonly last: FilledRow[] = [];
  private table?: { readonly heading: Heading; readonly header: string[]; readonly widths?: RowWidths };
  private followsBlank = false;
  /** The empty columns to the left of a sheet's table. */
  private margin = 0;

  constructor(reading: Reading, hints: GridHints) {
    this.reading = reading;
    this.hints = hints;
    this.columns = new ColumnsBuilder(reading.pacer);
  }

  /** Takes every row in order, blank ones included. */
  add(row: Row): void {
    if (filledWidth(row.cells) === 0) return void (this.followsBlank = true);
    const filled = this.followsBlank ? { ...row, followsBlank: true } : row;
    this.followsBlank = false;
    if (this.table) this.hold(filled);
    else if (this.first.push(filled) === FIRST_ROWS) this.start();
  }

  /** To be called after each chunk of the file. */
  async pause(): Promise<void> {
    this.columns.detach();
    await this.reading.pacer.pause();
  }

  get isEmpty(): boolean {
    return !this.table && this.first.length === 0;
  }

  /** `endsMidLine` says that the file's last line has no line end. */
  async finish(endsMidLine = false): Promise<TextRows & { headerRow: number }> {
    const { reading, last } = this;
    const { totalsRow, headerRow } = reading.options;
    if (this.isEmpty) {
      const cause = headerRow ? `there is no header on line ${headerRow} or after.` : "the file is empty.";
      throw fileError(reading.file.name, cause, { code: "empty-file" });
    }
    const { heading, header, widths } = this.table ?? this.start();
    const withoutMargin = (row: FilledRow): FilledRow => this.withoutMargin(row);
    const noteCount =
      header.length - this.margin > 1 ? countNotes(this.first.map(withoutMargin), last.map(withoutMargin)) : 0;
    for (const { line } of last.splice(last.length - noteCount))
      reading.drop(line, "A note under the table is not data.");

    const final = last.at(-1);
    const isTotal = final && this.columns.rowCount + last.length > 1 && totalsRow !== false && isLabelledTotal(final);
    if (isTotal) last.pop();
    for (const row of last) this.store(row);
    // A totals row often leaves off its empty cells, so its width is not checked.
    if (isTotal) this.addCells(final);

    const table = { header, headerRow: heading.row?.line ?? 0, ...this.columns.finish() };
    const dropped = widths?.damagedRows(table.lines, endsMidLine) ?? [];
    if (isTotal && (totalsRow ?? (await totalsMatch(table.columns, reading.pacer)))) {
      reading.drop(final.line, "A totals row is not data.");
      dropped.push(table.lines.length - 1);
    } else if (isTotal && widths?.admit(final, table.lines.length - 1) === false) dropped.push(table.lines.length - 1);
    else if (isTotal) {
      reading.assume(
        final.line,
        "This row is labelled as a total, but is not the sum of the others, so it is kept as data.",
      );
    }
    return withoutRows(table, dropped, reading.pacer);
  }

  private start(): NonNullable<TableBuilder["table"]> {
    const { first: rows, hints, reading } = this;
    if (hints.isSheet) {
      const width = Math.max(...rows.map(({ cells }) => cells.length));
      for (const { cells } of rows) while (cells.length < width) cells.push("");
      this.margin = Math.min(...rows.map(({ cells }) => cells.findIndex(Boolean)));
    }
    const { margin } = this;
    const merges = hints.merges?.map((range) => ({ ...range, left: range.left - margin, right: range.right - margin }));
    const heading = readHeading(
      rows.map((row) => this.withoutMargin(row)),
      { ...reading.options, ...hints, merges },
    );
    reading.notes.push(...heading.notes);
    const header = [...Array<string>(margin).fill(""), ...copied(heading.names)];
    header.forEach(() => this.columns.addColumn());
    this.table = { heading, header, widths: hints.isSheet ? undefined : new RowWidths(reading, header) };
    this.first = rows.slice(heading.end);
    for (const row of this.first) this.hold(row);
    return this.table;
  }

  private withoutMargin(row: FilledRow): FilledRow {
    return this.margin === 0 ? row : { ...row, cells: row.cells.slice(this.margin) };
  }

  private hold(row: FilledRow): void {
    if (this.repeatsHeader(row)) return this.reading.drop(row.line, "The header is repeated here.");
    const oldest = this.last.push(row) > LAST_ROWS && this.last.shift();
    if (oldest) this.store(oldest);
  }

  private repeatsHeader({ cells }: Row): boolean {
    const names = this.table?.heading.row?.cells;
    if (names?.[0] !== cells[this.margin] || filledWidth(names) < 2) return false;
    return names.every((name, index) => name === (cells[this.margin + index] ?? ""));
  }

  private store(row: Row): void {
    const { reading } = this;
    const large = row.cells.findIndex((cell) => isCellTooLarge(cell, reading.limits));
    if (large >= 0) reading.cellTooLarge(row.line, large + 1);
    else if (this.table?.widths?.admit(row, this.columns.rowCount) !== false) this.addCells(row);
  }

  private addCells({ line, cells, kinds }: Row): void {
    const { columns } = this;
    const header = this.table?.header ?? [];
    while (this.hints.isSheet && header.length < filledWidth(cells)) header[columns.addColumn()] = "";
    const row = columns.addRow(line);
    const width = Math.min(cells.length, header.length);
    for (let index = 0; index < width; index++) columns.set(row, index, cells[index], kinds?.[index]);
  }
}

// A figure is a cell that no one would use as a column's name: a number, a date, a time or an e-mail address. Where
// the figures start and end shows where the table does.

import { isCurrency, splitAmount, splitFlag } from "../cells/amounts.ts";
import { looksNumeric } from "../cells/numbers.ts";
import { isPlaceholder } from "../cells/placeholders.ts";
import { readTimeOfDay } from "../cells/times.ts";
import { isWrittenDate } from "../cells/written-dates.ts";
import type { Row } from "../types.ts";

/** A measure, such as `5 km`, is set apart from a number, as it may well name a column of numbers. */
export type Figure = "number" | "measure" | "date" | "time" | "address";
/** A placeholder such as `n/a` counts as empty. */
export type Content = Figure | "words" | "empty";

const LONGEST_FIGURE = 64;
const ROWS_LOOKED_AT = 20;

function contentOf(text: string): Content {
  if (text === "" || isPlaceholder(text)) return "empty";
  if (text.length > LONGEST_FIGURE) return "words";
  if (/^[^\s@]+@[^\s@]+\.\w+$/.test(text)) return "address";
  if (!/\p{Nd}/u.test(text)) return "words";
  if (looksNumeric(text)) return "number";
  const { figure, unit, scale } = splitAmount(text);
  if (looksNumeric(figure))
    return (unit === undefined ? scale === undefined : unit === "%" || isCurrency(unit)) ? "number" : "measure";
  if (splitFlag(text)) return "number";
  return isWrittenDate(text) ? "date" : readTimeOfDay(text) ? "time" : "words";
}

const known = new WeakMap<Row, Content[]>();

export function contentsOf(row: Row): Content[] {
  const contents = known.get(row) ?? row.cells.map(contentOf);
  known.set(row, contents);
  return contents;
}

export const isFigure = (content: Content | undefined): content is Figure =>
  content !== undefined && content !== "words" && content !== "empty";

/** For each column, the figure that at least three quarters of its first filled cells are, if there is one. */
export function figureColumns(rows: readonly Row[]): (Figure | undefined)[] {
  const sample = rows.slice(0, ROWS_LOOKED_AT).map(contentsOf);
  return Array.from({ length: Math.max(0, ...sample.map(({ length }) => length)) }, (_, index) => {
    const filled = sample.map((contents) => contents[index] ?? "empty").filter((content) => content !== "empty");
    const figure = filled.find(isFigure);
    return filled.filter((content) => content === figure).length >= filled.length * 0.75 ? figure : undefined;
  });
}

export const isYear = (text: string): boolean => /^(19|20)\d\d$/.test(text);

/** Whether a row has figures, which a header does not. Several years are allowed, as they may name columns. */
export function looksLikeData(row: Row): boolean {
  const figures = row.cells.filter((_, index) => isFigure(contentsOf(row)[index]));
  return figures.length === 1 || figures.some((cell) => !isYear(cell));
}

/** The number of cells up to the last one that is filled. */
export function filledWidth(cells: readonly string[]): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === "") width--;
  return width;
}

export const filledCount = (cells: readonly string[]): number => cells.filter((cell) => cell !== "").length;

/** A row that is not blank, and whether a blank one came just before it. */
export interface FilledRow extends Row {
  readonly followsBlank?: boolean;
}

// Reads a workbook's header through its merged cells.
//
//   | Region |    Sales    |
//   |        |  Q1  |  Q2  |        Region, Sales Q1, Sales Q2

import { contentsOf, figureColumns, filledCount, type FilledRow, isFigure, isYear } from "./figures.ts";

/** The first and last line, and the indexes of the first and last column. */
export interface MergedRange {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

interface MergedHeader {
  readonly names: string[];
  /** The indexes of the header's first row, and of the row after its last. */
  readonly start: number;
  readonly end: number;
}

/** Widens the header at `rows[found]` to the rows that merged cells tie to it. Undefined if it has no merged cell. */
export function mergedHeader(
  rows: readonly FilledRow[],
  found: number,
  merges: readonly MergedRange[],
): MergedHeader | undefined {
  if (merges.length === 0) return undefined;
  const isTiedToNext = (index: number): boolean => {
    const [upper, lower] = [rows[index], rows[index + 1]];
    if (!upper || lower?.line !== upper.line + 1) return false;
    const hasFigures = contentsOf(lower).some((content, at) => content === "number" && !isYear(lower.cells[at]));
    const here = merges.filter(({ top, bottom }) => top <= upper.line && upper.line <= bottom);
    if (here.some(({ bottom }) => bottom > upper.line) && !hasFigures) return true;
    const groups = here.filter(({ left, right }) => filledCount(lower.cells.slice(left, right + 1)) > 1);
    // One text that starts above the table's first column is its title.
    const isTitle = filledCount(upper.cells) === 1 && upper.cells[lower.cells.findIndex(Boolean)] !== "";
    const figures = figureColumns(rows.slice(index + 2));
    const namesFigures = contentsOf(lower).some(
      (content, at) => figures[at] && (content !== figures[at] || isYear(lower.cells[at])),
    );
    return (
      groups.length > 0 &&
      !isTitle &&
      !hasFigures &&
      (namesFigures || (index < found && !contentsOf(lower).some(isFigure)))
    );
  };
  let [start, end] = [found, found + 1];
  while (isTiedToNext(start - 1)) start--;
  while (isTiedToNext(end - 1)) end++;

  const header = rows.slice(start, end);
  const within = merges.filter(({ top }) => top >= rows[start].line && top <= rows[end - 1].line);
  if (within.length === 0) return undefined;
  const nameAt = ({ line, cells }: FilledRow, column: number): string => {
    const range = within.find(
      ({ top, bottom, left, right }) => top <= line && line <= bottom && left <= column && column <= right,
    );
    return (range ? header.find((row) => row.line === range.top)?.cells[range.left] : cells[column]) ?? "";
  };
  const names = Array.from({ length: Math.max(...header.map(({ cells }) => cells.length)) }, (_, column) =>
    [...new Set(header.map((row) => nameAt(row, column)))].filter(Boolean).join(" "),
  );
  return { names, start, end };
}

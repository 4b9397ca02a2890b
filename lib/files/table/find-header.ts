// Finds the header among a file's first rows.
//
//   # exported nightly         a comment
//   Savings account            a title: narrower than the table
//   Currency,EUR               labels: as wide as the table, but a blank line parts them from it
//
//   Date,Amount                the header: words, above columns of figures
//   2024-01-15,12.50

import {
  contentsOf,
  figureColumns,
  filledCount,
  type FilledRow,
  filledWidth,
  isFigure,
  isYear,
  looksLikeData,
} from "./figures.ts";

type Rows = readonly FilledRow[];

/** The most lines of labels that are looked past. */
const LONGEST_PREAMBLE = 30;

/** The index of the row that starts the table. It is the header, unless `isDataRow` says that there is none. */
export function findTableStart(rows: Rows): number {
  const afterComments = countComments(rows);
  const afterLabels = afterComments + countLabels(rows.slice(afterComments));
  return afterLabels + countTitles(rows.slice(afterLabels));
}

/** Lines that start with `#` are comments, but the last may be a header such as `#,Name` or `# x,y`. */
function countComments(rows: Rows): number {
  const count = rows.findIndex(({ cells }) => !cells[0].startsWith("#"));
  if (count <= 0) return 0;
  const [last, next, below] = [rows[count - 1], rows[count], rows.slice(count + 1)];
  if (last.cells.length !== next.cells.length || next.followsBlank) return count;
  const isHeader = /^#\s/.test(last.cells[0]) ? isDataRow(next, below) : !namesFigures(next, below);
  if (!isHeader) return count;
  // Rows such as `#1,Ann,12` may lie between that header and the first row without a `#`.
  const firstData = rows.findIndex((row, index) => index === count || isDataRow(row, rows.slice(count)));
  return Math.max(0, firstData - 1);
}

/** Whether a row has a name of its own for each column of figures below it, and there is such a column. */
function namesFigures(row: FilledRow, below: Rows): boolean {
  const [contents, figures] = [contentsOf(row), figureColumns(below)];
  const names = row.cells.filter((cell) => cell !== "");
  return (
    figures.some(isFigure) &&
    figures.every((figure, index) => !figure || (contents[index] ?? "empty") !== "empty" || index === 0) &&
    !looksLikeData(row) &&
    new Set(names).size === names.length &&
    contents.some((content, index) => content === "words" && figures[index] !== undefined)
  );
}

/** The rows before a blank line are labels if a header follows that line, and they are no table themselves. */
function countLabels(rows: Rows): number {
  const starts = [...rows.keys()].filter((index) => index > 0 && rows[index].followsBlank);
  const start = starts.find((index, at) => {
    const [above, block] = [rows.slice(0, index), rows.slice(index, starts[at + 1])];
    if (index > LONGEST_PREAMBLE || block.length < 2 || filledCount(block[0].cells) < 2) return false;
    if (above.some(({ cells }) => cells.join() === block[0].cells.join())) return false;
    const first = countTitles(above);
    const isTable = above.length - first > 2 && namesFigures(above[first], above.slice(first + 1));
    return !isTable && namesFigures(block[0], block.slice(1));
  });
  if (start !== undefined) return start;
  // Without a blank line, labels are known by their colons: `Account:,Savings`.
  const unlabelled = rows.findIndex(({ cells }) => !cells[0].endsWith(":"));
  return unlabelled > 0 && namesFigures(rows[unlabelled], rows.slice(unlabelled + 1)) ? unlabelled : 0;
}

/** Rows that are narrower than the table are titles. So is a row that only groups the columns of the next. */
function countTitles(rows: Rows): number {
  const width = usualWidth(rows);
  const isTitle = ({ cells }: FilledRow): boolean =>
    filledWidth(cells) < width && (cells.length < width || filledWidth(cells) <= width / 2);
  const index = rows.findIndex((row, at) => !isTitle(row) && !groupsColumns(rows.slice(at)));
  const [above, header] = [rows[index - 1], rows[index]];
  if (!above || !header) return 0;

  const below = rows.slice(index + 1);
  const isOneColumn = below.filter(({ cells }) => cells.length === 1).length >= below.length / 2;
  if (isOneColumn) return 0;
  // If the row found is data and directly follows a narrow row, the narrow row is the header, with blank names.
  const isOnlyTitle = above.cells.length === 1 && width > 2;
  return !header.followsBlank && !isOnlyTitle && looksLikeData(header) && !namesSeries(header, below)
    ? index - 1
    : index;
}

/**
 * Whether the first row is the upper half of a two-row header with merged cells: it has gaps, the next row is full of
 * names, and figures follow.
 */
export function groupsColumns([upper, lower, ...data]: Rows): boolean {
  if (!upper || !lower || data.length === 0) return false;
  const hasGaps = upper.cells.filter((cell) => cell === "").length >= Math.max(2, upper.cells.length / 2);
  return hasGaps && !lower.cells.includes("") && !looksLikeData(lower) && figureColumns(data).some(isFigure);
}

function usualWidth(rows: Rows): number {
  const counts = new Map<number, number>();
  for (const width of rows.map(({ cells }) => filledWidth(cells))) {
    if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  }
  const [usual] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return usual?.[0] ?? 1;
}

/** Whether a row is like those below it: it has figures, and no words above any column of figures. */
export function isDataRow(row: FilledRow, below: Rows): boolean {
  const [contents, figures] = [contentsOf(row), figureColumns(below)];
  const compared = [...contents.keys()].filter((index) => figures[index] && contents[index] !== "empty");
  return (
    compared.length > 0 && compared.every((index) => contents[index] === figures[index]) && !namesSeries(row, below)
  );
}

/** Whether the numbers in a row name its columns: years, or steps such as `0,1,2` or `36,38,40`. */
function namesSeries(row: FilledRow, below: Rows): boolean {
  const columns = [...row.cells.keys()].filter((index) => contentsOf(row)[index] === "number");
  const numbersIn = ({ cells }: FilledRow): number[] => columns.map((index) => Number(cells[index]));
  const hasYears = ({ cells }: FilledRow): boolean => columns.every((index) => isYear(cells[index] ?? ""));
  const hasSteps = (other: FilledRow): boolean => {
    const numbers = numbersIn(other);
    const steps = numbers.slice(1).map((number, index) => number - numbers[index]);
    if (steps.length < 2) return numbers.join() === "0,1" && row.cells.every((cell) => cell.length < 2);
    return steps.every((step) => step > 0 && (steps.length > 3 || step === steps[0]));
  };
  const isRare = (test: (other: FilledRow) => boolean): boolean => below.filter(test).length < below.length / 2;
  return columns.length > 0 && [hasYears, hasSteps].some((test) => test(row) && isRare(test));
}

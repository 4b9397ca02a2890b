import { looksNumeric } from "./numbers.ts";
import { offsetOfLine, sampleRows } from "./records.ts";
import { fileError, type ReadOptions, type Row } from "./types.ts";

/** The first wins a tie: a comma is the likeliest to be part of a value. */
const SEPARATORS = new Map([
  ["tab", "\t"],
  ["semicolon", ";"],
  ["pipe", "|"],
  ["comma", ","],
]);

interface Dialect {
  readonly separator: string;
  /** The header's line or, without a header, the first row's. */
  readonly firstLine: number;
  /** The first line that is neither blank nor a `sep=` line. */
  readonly firstContent: number;
}

/** The number of cells up to the last one that is filled. */
export const extent = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;

export function detectDialect(file: string, text: string, options: ReadOptions): Dialect {
  const declared = /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(text)?.[1];
  const given = options.separator === undefined ? declared : separatorNamed(file, options.separator);
  const from = options.headerRow || (declared ? 2 : 1);
  const rest = text.slice(offsetOfLine(text, from));

  const possible = [...SEPARATORS.values()].filter((separator) => separator === "," || rest.includes(separator));
  const readings = (given ? [given] : possible).map((separator) => {
    const rows = sampleRows(rest, separator).filter(({ cells }) => extent(cells) > 0);
    const known = options.isHeader ? rows.findIndex(({ cells }) => options.isHeader?.(cells)) : -1;
    const header = options.headerRow === undefined ? (known < 0 ? findHeader(rows) : known) : 0;
    return { separator, rows, header, fit: known < 0 ? fit(rows.slice(header)) : Infinity };
  });
  const best = readings.reduce((a, b) => (b.fit > a.fit || (a.fit === 0 && b.fit === 0) ? b : a));
  const lineOf = (index: number): number => from - 1 + (best.rows[index]?.line ?? 1);
  return { separator: best.separator, firstLine: lineOf(best.header), firstContent: lineOf(0) };
}

function separatorNamed(file: string, name: string): string {
  const separator = name === "\\t" ? "\t" : (SEPARATORS.get(name.toLowerCase()) ?? name);
  if (/^[^"\r\n]$/u.test(separator)) return separator;
  const hint = "Give one character, or comma, semicolon, tab or pipe.";
  throw fileError(file, `${JSON.stringify(name)} cannot be a separator.`, { code: "bad-separator", hint });
}

/** How many rows a separator splits into columns that the header has. A row of just the right width counts a little more. */
function fit(rows: readonly Row[]): number {
  const width = rows[0]?.cells.length ?? 0;
  if (width < 2) return 0;
  const split = rows.filter(({ cells }) => cells.length > 1 && extent(cells) <= width);
  return split.length + split.filter(({ cells }) => cells.length === width).length / (rows.length + 1);
}

/** Passes over titles and comments: rows above the table that are narrower than it. */
function findHeader(rows: readonly Row[]): number {
  const width = usualWidth(rows);
  const isTitle = ({ cells }: Row): boolean =>
    extent(cells) < width && (cells.length < width || extent(cells) <= width / 2);
  const index = rows.findIndex((row, at) => !isTitle(row) && !groupsColumns(rows.slice(at)));
  const [above, header] = [rows[index - 1], rows[index]];
  if (!above || !header) return 0;

  const below = rows.slice(index + 1);
  const isOneColumn = below.filter(({ cells }) => cells.length === 1).length >= below.length / 2;
  if (isOneColumn) return 0;
  // Figures right under a narrow row are data under a header with gaps.
  return header.line === above.line + 1 && looksLikeData(header.cells) ? index - 1 : index;
}

/** A row with gaps, over a full row of names, over figures: the upper half of a header with merged cells. */
function groupsColumns([upper, lower, ...data]: readonly Row[]): boolean {
  if (!upper || !lower || data.length === 0) return false;
  const hasGaps = upper.cells.filter((cell) => cell === "").length >= Math.max(2, upper.cells.length / 2);
  const isOverFigures = (_: string, index: number): boolean =>
    data.every(({ cells }) => looksNumeric(cells[index] ?? ""));
  return hasGaps && !lower.cells.includes("") && !looksLikeData(lower.cells) && lower.cells.some(isOverFigures);
}

function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const width of rows.map(({ cells }) => extent(cells))) {
    if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  }
  const [usual] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return usual?.[0] ?? 1;
}

/** A header has no figures, unless its columns are years. */
export function looksLikeData(cells: readonly string[]): boolean {
  const figures = cells.filter(looksNumeric);
  return figures.length === 1 || figures.some((cell) => !/^(19|20)\d\d$/.test(cell));
}

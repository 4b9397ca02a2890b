import { looksNumeric } from "../cells/numbers.ts";
import { offsetOfLine, sampleRows } from "./records.ts";
import { fileError, type ReadOptions, type Row } from "./types.ts";

/**
 * If two separators fit equally well, the earlier is chosen. The comma is last, as it is the likeliest to be part of a
 * value.
 */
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
export const filledWidth = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;

export function detectDialect(file: string, text: string, options: ReadOptions): Dialect {
  const declared = /^"?sep=([^"\n])"?[,;\t]*\n/i.exec(text)?.[1];
  const given = options.separator === undefined ? declared : separatorNamed(file, options.separator);
  const from = options.headerRow || (declared ? 2 : 1);
  const rest = text.slice(offsetOfLine(text, from));

  const possible = [...SEPARATORS.values()].filter((separator) => separator === "," || rest.includes(separator));
  const candidates = (given ? [given] : possible).map((separator) => {
    const rows = sampleRows(rest, separator).filter(({ cells }) => filledWidth(cells) > 0);
    const known = options.isHeader ? rows.findIndex(({ cells }) => options.isHeader?.(cells)) : -1;
    const header = options.headerRow === undefined ? (known < 0 ? findHeader(rows) : known) : 0;
    return { separator, rows, header, fit: known < 0 ? fit(rows.slice(header)) : Infinity };
  });
  const best = candidates.reduce((a, b) => (b.fit > a.fit || (a.fit === 0 && b.fit === 0) ? b : a));
  const lineOf = (index: number): number => from - 1 + (best.rows[index]?.line ?? 1);
  return { separator: best.separator, firstLine: lineOf(best.header), firstContent: lineOf(0) };
}

function separatorNamed(file: string, name: string): string {
  const separator = name === "\\t" ? "\t" : (SEPARATORS.get(name.toLowerCase()) ?? name);
  if (/^[^"\r\n]$/u.test(separator)) return separator;
  const hint = "Give one character, or comma, semicolon, tab or pipe.";
  throw fileError(file, `${JSON.stringify(name)} cannot be a separator.`, { code: "bad-separator", hint });
}

/**
 * Scores a separator by how many rows it splits into no more cells than the header has. Rows of exactly the header's
 * width break ties.
 */
function fit(rows: readonly Row[]): number {
  const width = rows[0]?.cells.length ?? 0;
  if (width < 2) return 0;
  const split = rows.filter(({ cells }) => cells.length > 1 && filledWidth(cells) <= width);
  return split.length + split.filter(({ cells }) => cells.length === width).length / (rows.length + 1);
}

/** The index of the header. Rows above it that are narrower than the table are titles or comments. */
function findHeader(rows: readonly Row[]): number {
  const width = usualWidth(rows);
  const isTitle = ({ cells }: Row): boolean =>
    filledWidth(cells) < width && (cells.length < width || filledWidth(cells) <= width / 2);
  const index = rows.findIndex((row, at) => !isTitle(row) && !groupsColumns(rows.slice(at)));
  const [above, header] = [rows[index - 1], rows[index]];
  if (!above || !header) return 0;

  const below = rows.slice(index + 1);
  const isOneColumn = below.filter(({ cells }) => cells.length === 1).length >= below.length / 2;
  if (isOneColumn) return 0;
  // If the row found has numbers and directly follows a narrow row, the narrow row is the header, with blank names.
  return header.line === above.line + 1 && looksLikeData(header.cells) ? index - 1 : index;
}

/**
 * Whether the first row is the upper half of a two-row header with merged cells: it has gaps, the next row is full of
 * names, and numbers follow.
 */
function groupsColumns([upper, lower, ...data]: readonly Row[]): boolean {
  if (!upper || !lower || data.length === 0) return false;
  const hasGaps = upper.cells.filter((cell) => cell === "").length >= Math.max(2, upper.cells.length / 2);
  const isOverFigures = (_: string, index: number): boolean =>
    data.every(({ cells }) => looksNumeric(cells[index] ?? ""));
  return hasGaps && !lower.cells.includes("") && !looksLikeData(lower.cells) && lower.cells.some(isOverFigures);
}

function usualWidth(rows: readonly Row[]): number {
  const counts = new Map<number, number>();
  for (const width of rows.map(({ cells }) => filledWidth(cells))) {
    if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
  }
  const [usual] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0]);
  return usual?.[0] ?? 1;
}

/** Whether a row has numbers, which a header does not. Several years are allowed, as they may name columns. */
export function looksLikeData(cells: readonly string[]): boolean {
  const figures = cells.filter(looksNumeric);
  return figures.length === 1 || figures.some((cell) => !/^(19|20)\d\d$/.test(cell));
}

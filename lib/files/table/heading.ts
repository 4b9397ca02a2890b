import { readBoolean } from "../cells/booleans.ts";
import type { ReadNote, ReadOptions } from "../types.ts";
import { contentsOf, figureColumns, type FilledRow, filledWidth, isFigure, looksLikeData } from "./figures.ts";
import { findTableStart, groupsColumns, isDataRow } from "./find-header.ts";
import { type MergedRange, mergedHeader } from "./merged-header.ts";

/** What a format's reader knows about its rows, beyond their cells. */
export interface HeadingHints extends Pick<ReadOptions, "headerRow" | "isHeader"> {
  /** Whether rows may start with a name that the header has no cell for. R quotes its header when it writes such. */
  readonly rowNames?: "likely" | "possible";
  readonly merges?: readonly MergedRange[];
}

/** Everything in a file that comes before its first row of data. */
export interface Heading {
  /** A name for each column. They are blank if the file has no header. */
  readonly names: string[];
  /** The header's row, if there is one. */
  readonly row?: FilledRow;
  /** The index of the first row of data. */
  readonly end: number;
  readonly notes: ReadNote[];
}

const UNIT = /^(?:[-%\p{Sc}]|°[CF]?|[kcm]?[gm]|lbs?|[([].{1,12}[)\]])?$/u;
const MOST_SUBHEADERS = 2;

/** `rows` are a file's first, and there is at least one. */
export function readHeading(rows: readonly FilledRow[], hints: HeadingHints): Heading {
  const notes: ReadNote[] = [];
  const note = (index: number, action: ReadNote["action"], reason: string): void =>
    void notes.push({ line: rows[index].line, action, reason });
  const known = hints.headerRow === undefined ? rows.findIndex(({ cells }) => hints.isHeader?.(cells)) : 0;
  const found = known >= 0 ? known : findTableStart(rows);
  const merged = hints.headerRow === 0 ? undefined : mergedHeader(rows, found, hints.merges ?? []);
  const start =
    merged?.start ??
    (known < 0 && hasRowNames(rows.slice(Math.max(0, found - 1)), hints) ? Math.max(0, found - 1) : found);
  const [row, below] = [rows[start], rows.slice(start + 1)];
  if (start > 0) note(0, "dropped", "Text above the header is not data.");

  if (hints.headerRow === 0 || (known < 0 && !merged && isDataRow(row, below))) {
    const reason = `This row is like those below it, so the file is read as having no header. Header row ${row.line} makes it the header.`;
    if (known < 0) note(start, "assumed", reason);
    return { names: row.cells.map(() => ""), end: start, notes };
  }
  if (known < 0 && looksLikeData(row)) {
    const reason =
      "This row is read as the header, though it has figures in it. Header row 0 means that there is none.";
    note(start, "assumed", reason);
  }

  let names = merged?.names ?? withGroups(rows, start);
  let end = merged?.end ?? start + 1;
  if (end > start + 1) note(start, "assumed", `The header is read from ${end - start} rows, as it has merged cells.`);
  if (hasRowNames([row, ...below], hints)) {
    note(start, "assumed", "Every row has one cell more than the header, so the first is read as the row's name.");
    names = ["row name", ...names];
  }
  for (const last = end + MOST_SUBHEADERS; end < Math.min(last, rows.length - 1); end++) {
    if (givesUnits(rows[end], rows[end + 1])) note(end, "dropped", "A row of units is not data.");
    else if (isSubheader(names, rows.slice(end))) {
      note(end, "dropped", "This row is a further line of the header.");
      names = withSubheader(names, rows[end].cells);
    } else break;
  }
  return { names, row, end, notes };
}

/** Whether each row has one cell more than the header, and not because a value with a comma was left unquoted. */
function hasRowNames([header, ...rows]: readonly FilledRow[], { rowNames }: HeadingHints): boolean {
  const width = header.cells.length;
  if (!rowNames || rows.length < 2 || rows.some(({ cells }) => cells.length !== width + 1)) return false;
  const names = new Set(rows.map(({ cells }) => cells[0]));
  if (names.size < rows.length || rows.every(({ cells }) => cells[width] === "")) return false;
  if (rowNames === "likely") return true;
  const splitsNumber = (_: string, index: number): boolean =>
    rows.every(
      ({ cells }) =>
        /^-?[\d.]*\d$/.test(cells[index]) && /^\d+$/.test(cells[index + 1]) && !/\.\d\d?$/.test(cells[index]),
    );
  return width > 1 && !looksLikeData(header) && looksLikeData(rows[0]) && !header.cells.some(splitsNumber);
}

/** Under `,2023,,2024,` the names `shop,Q1,Q2,Q1,Q2` repeat, so they become `shop,2023 Q1,2023 Q2,2024 Q1,2024 Q2`. */
function withGroups(rows: readonly FilledRow[], start: number): string[] {
  const { cells } = rows[start];
  if (start === 0 || new Set(cells).size === cells.length || !groupsColumns(rows.slice(start - 1))) return cells;
  let group = "";
  return cells.map((name, index) => `${(group = rows[start - 1].cells[index] || group)} ${name}`.trim());
}

function givesUnits({ cells }: FilledRow, below: FilledRow): boolean {
  const isOverFigure = (cell: string, index: number): boolean =>
    cell !== "" && cell !== "-" && contentsOf(below)[index] === "number";
  return cells.length > 1 && cells.every((cell) => UNIT.test(cell)) && cells.some(isOverFigure);
}

/**
 * Whether the row under the header continues it, as in a survey's export. It has no figure and has words above figures.
 * And its first cell cannot be a row's: it is blank though no other row's is, or is itself words above figures.
 */
function isSubheader(names: readonly string[], [row, ...rest]: readonly FilledRow[]): boolean {
  // A third line of the header would hide that the columns are figures.
  const below = rest.length > 1 && !contentsOf(rest[0]).some(isFigure) ? rest.slice(1) : rest;
  const [contents, figures] = [contentsOf(row), figureColumns(below)];
  if (names.length < 2 || contents.some(isFigure)) return false;
  const overFigures = row.cells.filter(
    (cell, index) => contents[index] === "words" && figures[index] && readBoolean(cell) === undefined,
  ).length;
  const namesBlank = row.cells.some((cell, index) => cell !== "" && names[index] === "");
  if (row.cells[0] !== "") return figures[0] !== undefined && contents[0] === "words" && overFigures > 1;
  return (
    below.every(({ cells }) => cells[0] !== "") &&
    (overFigures > 0 || namesBlank) &&
    row.cells.length >= filledWidth(names)
  );
}

/** A name that is followed by blanks spans them: `Days,` over `Monday,Friday` gives `Days Monday,Days Friday`. */
function withSubheader(names: readonly string[], lower: readonly string[]): string[] {
  let group = "";
  return names.map((name, index) => {
    group = name || group;
    const isSpanned = name === "" || (names[index + 1] === "" && Boolean(lower[index + 1]));
    return isSpanned && lower[index] ? `${group} ${lower[index]}`.trim() : name;
  });
}

import { looksNumeric, readNumber } from "../cells/numbers.ts";
import { filledWidth } from "./dialect.ts";
import { fileError, type ReadNote, type Row } from "./types.ts";

const TOTAL_LABEL =
  /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|totaal|totale|total général|итого|合計|合计)\s*(?:\(.*\))?:?$/i;
const FOOTNOTE =
  /^(?:```|#|\*|©|\(?\d+ (?:rows?|records?)\b|(?:sources?|notes?):|(?:generated|exported|printed) (?:on|at|by|from)\b)/i;

const UNIT = /^(?:[-%\p{Sc}]|°[CF]?|[kcm]?[gm]|lbs?|[([].{1,12}[)\]])?$/u;

export interface TableBody {
  readonly file: string;
  readonly header: readonly string[];
  /** The rows under the header, without blank ones. */
  readonly rows: Row[];
  readonly notes: ReadNote[];
}

/** Drops the rows under the header that are not data: the header again, units, footnotes and a totals row. */
export function dropNonData(body: TableBody, totalsRow: boolean | undefined): TableBody {
  const { header, notes } = body;
  const drop = (row: Row, reason: string): void => void notes.push({ line: row.line, action: "dropped", reason });
  const rows = body.rows.filter((row) => {
    const repeats = filledWidth(header) > 1 && header.every((name, index) => name === (row.cells[index] ?? ""));
    if (repeats) drop(row, "The header is repeated here.");
    return !repeats;
  });

  const [first, second] = rows;
  if (first && second && givesUnits(first, second)) {
    drop(first, "A row of units is not data.");
    rows.shift();
  }

  for (let last = rows.at(-1); last && header.length > 1 && isFootnote(last, rows.at(-2)); last = rows.at(-1)) {
    drop(last, "A note under the table is not data.");
    rows.pop();
  }

  const last = rows.at(-1);
  if (last && rows.length > 1 && totalsRow !== false && isLabelledTotal(last)) {
    if (totalsRow ?? totalsMatch(last, rows.slice(0, -1))) {
      drop(last, "A totals row is not data.");
      rows.pop();
    } else {
      const reason = "This row is labelled as a total, but is not the sum of the others, so it is kept as data.";
      notes.push({ line: last.line, action: "assumed", reason });
    }
  }
  return { ...body, rows };
}

function givesUnits({ cells }: Row, below: Row): boolean {
  const isOverFigure = (cell: string, index: number): boolean =>
    cell !== "" && cell !== "-" && looksNumeric(below.cells[index] ?? "");
  return cells.length > 1 && cells.every((cell) => UNIT.test(cell)) && cells.some(isOverFigure);
}

function isFootnote({ cells, line }: Row, above: Row | undefined): boolean {
  if (!above || filledWidth(cells) > 1) return false;
  return FOOTNOTE.test(cells[0] ?? "") || (cells.length === 1 && line > above.line + 1 && cells.join().includes(" "));
}

function isLabelledTotal({ cells }: Row): boolean {
  const words = cells.filter((cell) => /\p{L}/u.test(cell) && !looksNumeric(cell));
  return words.length > 0 && words.every((word) => TOTAL_LABEL.test(word));
}

/**
 * Whether a row labelled "Total" really is one, as Total is also a company. It must sum a column, or be blank where no
 * other row is.
 */
function totalsMatch(total: Row, rows: readonly Row[]): boolean {
  return total.cells.some((cell, index) => {
    if (cell === "") return rows.every(({ cells }) => cells[index]);
    return ([".", ","] as const).some((mark) => {
      const figure = (text = ""): number | undefined => readNumber(text.replace(/[\p{Sc}%]/gu, "").trim(), mark);
      const stated = figure(cell);
      if (stated === undefined) return false;
      const sum = rows.reduce((sum, { cells }) => sum + (figure(cells[index]) ?? 0), 0);
      return Math.abs(sum - stated) <= Math.abs(stated) / 1000;
    });
  });
}

/** Pads or trims each row to the header's width. Throws if a row has too many cells or seems to be cut short. */
export function alignRows({ file, header, rows, notes }: TableBody, endsMidLine: boolean): void {
  const width = header.length;
  const wrongWidth = ({ line, cells }: Row, hint: string): Error =>
    fileError(
      file,
      `this row has ${cells.length} ${cells.length === 1 ? "cell" : "cells"}, but the ${filledWidth(header) > 0 ? "header" : "first"} has ${width}.`,
      { code: "wrong-cell-count", line, hint },
    );

  const long = rows.find(({ cells }) => cells.length > width && filledWidth(cells) > width);
  if (long) throw wrongWidth(long, "Put a value that contains the separator in double quotes.");

  const short = rows.filter(({ cells }) => cells.length < filledWidth(header));
  const [first] = short;
  if (first) {
    // Some programs omit empty cells at the end of a row. If other rows do end in an empty cell, this one is damaged.
    const keepsEmptyCells = rows.some(({ cells }) => cells.length === filledWidth(header) && cells.at(-1) === "");
    const isCut = short.length === 1 && (first.cells.length <= width / 2 || (endsMidLine && first === rows.at(-1)));
    if (keepsEmptyCells || isCut) throw wrongWidth(first, "Is the file cut short, or is a separator missing?");
    const reason = `Rows shorter than the header (${short.length}, from this line on) are read as ending in empty cells.`;
    notes.push({ line: first.line, action: "assumed", reason });
  }

  for (const { cells } of rows) {
    while (cells.length < width) cells.push("");
    cells.length = width;
  }
}

// Finds what follows a table's last row: notes, and a row of totals.

import { NO_CODE } from "../../datalog/host.ts";
import { looksNumeric, readNumber } from "../cells/numbers.ts";
import type { Pacer } from "../pacer.ts";
import type { Row } from "../types.ts";
import { contentsOf, figureColumns, filledCount, type FilledRow, filledWidth, isFigure } from "./figures.ts";
import type { TextColumn } from "./text-table.ts";

const TOTAL_LABEL =
  /^(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|totaal|totale|total général|итого|合計|合计)\s*(?:\(.*\))?:?$/i;
const FOOTNOTE =
  /^(?:```|#|\*|©|\(?\d+ (?:rows?|records?)\b|(?:sources?|notes?):|(?:generated|exported|printed) (?:on|at|by|from)\b)/i;
const CAPTION = /^(?:(?:foot)?notes?|sources?|legend|key|definitions|abbreviations|flags|special values?)$|:$/i;

/** How many of the rows in `last` are notes. `first` are the table's first rows, which show what a row is like. */
export function countNotes(first: readonly FilledRow[], last: readonly FilledRow[]): number {
  const start = last.findIndex((row, index) => row.followsBlank && areNotes(last.slice(index), first));
  let end = start < 0 ? last.length : start;
  while (end > 0 && last[end - 1].line !== first[0].line && isFootnote(last[end - 1])) end--;
  return last.length - end;
}

/** The rows after a blank line are notes if they start unlike a row, and none has most of the table's figures. */
function areNotes(block: readonly FilledRow[], first: readonly FilledRow[]): boolean {
  const [opening] = block;
  const above = first.filter(({ line }) => line < opening.line);
  if (above.length === 0 || isLabelledTotal(opening)) return false;
  const figures = figureColumns(above);
  const figureCount = figures.filter(isFigure).length;
  const isRow = (row: Row): boolean =>
    contentsOf(row).filter((content, index) => content === figures[index]).length > figureCount / 2;
  const at = opening.cells.findIndex(Boolean);
  const text = opening.cells[at];
  const isCaption =
    filledCount(opening.cells) === 1 &&
    (FOOTNOTE.test(text) || CAPTION.test(text) || (figureCount > 0 && text.split(" ").length > 3));
  const isUnlikeRow = isCaption || CAPTION.test(text) || (figures[at] && contentsOf(opening)[at] === "words");
  return Boolean(isUnlikeRow) && !block.some(isRow);
}

function isFootnote({ cells, followsBlank }: FilledRow): boolean {
  if (filledWidth(cells) > 1) return false;
  return FOOTNOTE.test(cells[0]) || (cells.length === 1 && followsBlank === true && cells[0].includes(" "));
}

export function isLabelledTotal({ cells }: Row): boolean {
  const words = cells.filter((cell) => /\p{L}/u.test(cell) && !looksNumeric(cell));
  return words.length > 0 && words.every((word) => TOTAL_LABEL.test(word));
}

/**
 * Whether the last row of `columns`, which is labelled "Total", really is one, as Total is also a company. It must sum
 * a column, or be blank where no other row is.
 */
export async function totalsMatch(columns: readonly TextColumn[], pacer: Pacer): Promise<boolean> {
  for (const { texts, codes } of columns) {
    const last = codes.length - 1;
    if (codes.indexOf(NO_CODE) === last) return true;
    for (const mark of [".", ","] as const) {
      const figure = (text = ""): number | undefined => readNumber(text.replace(/[\p{Sc}%]/gu, "").trim(), mark);
      const stated = figure(texts[codes[last]]);
      if (stated === undefined) continue;
      const figures = new Float64Array(texts.length);
      await pacer.each(texts.length, (code) => (figures[code] = figure(texts[code]) ?? 0));
      let sum = 0;
      await pacer.each(last, (row) => (sum += codes[row] === NO_CODE ? 0 : figures[codes[row]]));
      if (Math.abs(sum - stated) <= Math.abs(stated) / 1000) return true;
    }
  }
  return false;
}

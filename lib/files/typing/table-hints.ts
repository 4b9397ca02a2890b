import type { DecimalMark } from "../cells/numbers.ts";
import type { TextTable } from "../csv/index.ts";
import type { TableHints } from "./choose-parser.ts";
import { markOfColumn } from "./number-columns.ts";
import { mostlyFit } from "./odd-values.ts";
import type { Cell, Declarations } from "./types.ts";

/** A column is scanned in full only if one of its first filled cells, up to this many, looks relevant. */
const SAMPLE_CELLS = 200;

/** A column's filled cells or, with a list's separator, their items. */
export function cellsOf({ rows }: TextTable, index: number, list?: string): Cell[] {
  const filled: Cell[] = [];
  rows.forEach(({ line, cells }, row) => {
    const whole = cells[index] ?? "";
    for (const text of list ? new Set(whole.split(list).map((item) => item.trim())) : [whole]) {
      if (text !== "") filled.push({ row, line, text });
    }
  });
  return filled;
}

const isYear = (text = ""): boolean => /^[12]\d{3}([.,]0)?$/.test(text);

/** The hints that a table gives about its columns. Each is computed at most once, and only if a column asks for it. */
export function tableHints(table: TextTable, defaults: Declarations): TableHints {
  const { header, rows, separator } = table;
  const columnsWith = (test: (text: string) => boolean): number[] =>
    [...header.keys()].filter((index) => sampleHas(table, index, test));
  let marks: Set<DecimalMark | undefined> | undefined;
  let years: (number | undefined)[][] | undefined;
  return {
    defaults,
    separator,
    decimalMark() {
      marks ??= new Set(
        columnsWith((text) => /^\P{L}+$/u.test(text)).map((index) => markOfColumn(cellsOf(table, index))),
      );
      return marks.has(".") === marks.has(",") ? undefined : marks.has(".") ? "." : ",";
    },
    yearColumns: () =>
      (years ??= columnsWith(isYear)
        .filter((index) => mostlyFit(cellsOf(table, index), isYear))
        .map((index) => rows.map(({ cells }) => (isYear(cells[index]) ? parseInt(cells[index] ?? "") : undefined)))),
  };
}

function sampleHas({ rows }: TextTable, index: number, test: (text: string) => boolean): boolean {
  let seen = 0;
  for (const { cells } of rows) {
    const text = cells[index];
    if (text && test(text)) return true;
    if (text && ++seen === SAMPLE_CELLS) break;
  }
  return false;
}

import type { DecimalMark, TextTable } from "../../../files/csv/index.ts";
import { markOfColumn } from "./number-columns.ts";
import type { Surroundings } from "./readings.ts";
import { mostlyFit } from "./tolerance.ts";
import type { Cell, Declarations } from "../types.ts";

/** So many cells at the top of a column show whether the rest is worth a look. */
const GLANCE = 200;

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

/** Looks across the columns only if one of them needs it, and then once. */
export function surroundings(table: TextTable, general: Declarations): Surroundings {
  const { header, rows, separator } = table;
  const columnsWith = (sign: (text: string) => boolean): number[] =>
    [...header.keys()].filter((index) => startsWith(table, index, sign));
  let marks: Set<DecimalMark | undefined> | undefined;
  let years: (number | undefined)[][] | undefined;
  return {
    general,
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

function startsWith({ rows }: TextTable, index: number, sign: (text: string) => boolean): boolean {
  let seen = 0;
  for (const { cells } of rows) {
    const text = cells[index];
    if (text && sign(text)) return true;
    if (text && ++seen === GLANCE) break;
  }
  return false;
}

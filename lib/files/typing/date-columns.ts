import { extent } from "d3-array";
import { startOfDay } from "../../support/dates.ts";
import {
  DATE_ORDERS,
  type DateOrder,
  type DateParts,
  readWrittenDate,
  type WrittenDate,
} from "../cells/written-dates.ts";
import { isFew, memoizeByText, mostlyFit } from "./odd-values.ts";
import type { Cell, ColumnParser, Declarations } from "./types.ts";

type DateType = "date" | "month" | "instant";
type ColumnQuestion = ColumnParser["question"];

export interface DateHints {
  readonly type?: DateType;
  readonly declared: Declarations;
  /** Options that the user gave for all columns. They apply only where a column's own values are ambiguous. */
  readonly defaults: Declarations;
  /** The file's columns of four-digit years, each indexed by row. They can supply the century of a two-digit year. */
  readonly yearColumns: () => readonly (readonly (number | undefined)[])[];
}

/** A parser for a column of dates, or undefined if too few of its cells are dates. */
export function dateParser(cells: readonly Cell[], hints: DateHints): ColumnParser | undefined {
  const written = memoizeByText(readWrittenDate);
  if (!hints.type && !mostlyFit(cells, (text) => written(text) !== undefined)) return undefined;

  const { order, question: orderQuestion } = settleOrder(cells, written, hints);
  const partsOf = ({ text }: Cell): DateParts | undefined => written(text)?.parts[order];
  const { yearOf, question } = settleCentury(cells, partsOf, hints);
  const timed = cells.filter(({ text }) => written(text)?.time);
  const months = cells.filter((cell) => partsOf(cell) && partsOf(cell)?.day === undefined);
  const type = hints.type ?? (timed.length > 0 ? "instant" : months.length > cells.length / 2 ? "month" : "date");

  const read = (cell: Cell): Date | undefined => {
    const [parts, year, time = 0] = [partsOf(cell), yearOf(cell), written(cell.text)?.time];
    if (!parts || year === undefined) return undefined;
    // `May 2024` is not read as a date, and `3 May 2024` is read as a month only if the column's type was set to month.
    const fits = type === "month" ? parts.day === undefined || hints.type : parts.day !== undefined;
    const midnight = fits ? startOfDay(year, parts.month, type === "month" ? 1 : parts.day) : undefined;
    return midnight === undefined ? undefined : new Date(midnight + (type === "instant" ? time : 0));
  };
  const unzoned = type === "instant" ? timed.find(({ text }) => !written(text)?.hasZone) : undefined;
  const assumption = unzoned && { line: unzoned.line, reason: "A time without a zone is read as UTC." };
  return { type, read, question: orderQuestion ?? question, assumption };
}

/**
 * Finds whether the day or the month comes first. `25/12/2024` rules out month-first; if no cell does, the user is
 * asked.
 */
function settleOrder(
  cells: readonly Cell[],
  written: (text: string) => WrittenDate | undefined,
  { declared, defaults }: DateHints,
): { order: DateOrder; question?: ColumnQuestion } {
  if (declared["date-order"]) return { order: declared["date-order"] };
  const dated = cells.filter(({ text }) => written(text));
  const failures = (order: DateOrder): number => dated.filter(({ text }) => !written(text)?.parts[order]).length;
  const [dmy = 0, mdy = 0, ymd = 0] = DATE_ORDERS.map(failures);
  // Year-first with a two-digit year is so rare that only the failure of both other orders suggests it.
  if (ymd === 0 && Math.min(dmy, mdy) > 0) return { order: "ymd" };
  const [fewer, more] = [Math.min(dmy, mdy), Math.max(dmy, mdy)];
  if (more > fewer && isFew(fewer, fewer + more)) return { order: dmy < mdy ? "dmy" : "mdy" };

  const unclear = dated.find(({ text }) => {
    const { dmy, mdy } = written(text)?.parts ?? {};
    return dmy?.month !== mdy?.month;
  });
  if (!unclear || defaults["date-order"]) return { order: defaults["date-order"] ?? "dmy" };
  const message =
    more === 0
      ? `"${unclear.text}" may have the day or the month first, and no date in the column tells which.`
      : "Some dates in the column have the day first, and others the month.";
  return { order: "dmy", question: { line: unclear.line, message, option: "date-order", choices: ["dmy", "mdy"] } };
}

/**
 * Finds the full year of each two-digit year: from the column's declared century, a year column in the same row, the
 * range of the known years, or the century given for all columns, in that order. Failing all, the user is asked.
 */
function settleCentury(
  cells: readonly Cell[],
  partsOf: (cell: Cell) => DateParts | undefined,
  { declared, defaults, yearColumns }: DateHints,
): { yearOf: (cell: Cell) => number | undefined; question?: ColumnQuestion } {
  const digitsOf = (cell: Cell): number => Number(partsOf(cell)?.year);
  const short = cells.filter((cell) => partsOf(cell)?.year.length === 2);
  const full = cells.filter((cell) => partsOf(cell)?.year.length === 4).map(digitsOf);
  const from = (first: number, digits: number): number => first + ((((digits - first) % 100) + 100) % 100);

  const agrees = (years: readonly (number | undefined)[], cell: Cell): boolean =>
    (years[cell.row] ?? NaN) % 100 === digitsOf(cell);
  const sibling = (short.length === 0 ? [] : yearColumns()).find((years) => {
    const both = short.filter(({ row }) => years[row] !== undefined);
    return both.length > 0 && isFew(both.filter((cell) => !agrees(years, cell)).length, both.length);
  });

  // If the known years run from 1950 to 2010, `85` can only be 1985. If two centuries fit, or none, it stays unclear.
  const certain = [...full, ...(sibling?.filter((year) => year !== undefined) ?? [])];
  const [earliest = Infinity, latest = 0] = extent(certain);
  const yearOf = (cell: Cell): number | undefined => {
    const digits = digitsOf(cell);
    if (partsOf(cell)?.year.length === 4) return digits;
    if (declared.century !== undefined) return from(declared.century, digits);
    if (sibling && agrees(sibling, cell)) return sibling[cell.row];
    const year = from(earliest, digits);
    if (year <= latest && year + 100 > latest) return year;
    return defaults.century === undefined ? undefined : from(defaults.century, digits);
  };

  const unclear = short.find((cell) => yearOf(cell) === undefined);
  if (!unclear) return { yearOf };
  const message = `"${unclear.text}" has a year of two digits, and nothing in the file tells the century. Name the first of the hundred years that such years fall in.`;
  return {
    yearOf,
    question: { line: unclear.line, message, option: "century", choices: ["1900", "1930", "1970", "2000"] },
  };
}

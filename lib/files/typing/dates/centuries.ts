// Finds the full year of each two-digit year: from the column's declared century, a year column in the same row, the
// range of the known years, or the century given for all columns, in that order. Failing all, the user is asked.

import { NO_CODE } from "../../../datalog/host.ts";
import type { DateParts } from "../../cells/written-dates.ts";
import type { Cells } from "../cells.ts";
import { type DateSurvey, NO_DAY } from "./survey.ts";
import { isFew } from "../odd-values.ts";
import type { ColumnParser } from "../types.ts";

export interface CenturyHints {
  readonly declared?: number;
  readonly fallback?: number;
  /** The file's columns of four-digit years, by row. A row without a year has 0. */
  readonly yearColumns: () => Promise<readonly Int16Array[]>;
}

interface SettledCentury {
  readonly yearOf: (parts: DateParts, row: number) => number | undefined;
  readonly question?: ColumnParser["question"];
}

/** The year that ends in `digits`, among the hundred years from `first` on. */
const yearFrom = (first: number, digits: number): number => first + ((((digits - first) % 100) + 100) % 100);

/** `parts` has the reading of each of the survey's days. */
export async function settleCentury(
  cells: Cells,
  { dayOf }: DateSurvey,
  parts: readonly (DateParts | undefined)[],
  { declared, fallback, yearColumns }: CenturyHints,
): Promise<SettledCentury> {
  const isShort = (date: DateParts | undefined): date is DateParts => date?.year.length === 2;
  if (!parts.some(isShort)) return { yearOf: ({ year }) => Number(year) };

  const { codes, lists, pacer } = cells;
  /** Finds the index of the first text with a two-digit year that passes the test in some row. */
  async function findShort(test: (date: DateParts, row: number) => boolean): Promise<number | undefined> {
    let found: number | undefined;
    await pacer.find(codes.length, (row) => {
      found = (codes[row] === NO_CODE ? [] : (lists?.[codes[row]] ?? [codes[row]])).find((index) => {
        const date = dayOf[index] === NO_DAY ? undefined : parts[dayOf[index]];
        return isShort(date) && test(date, row);
      });
      return found !== undefined;
    });
    return found;
  }
  const agrees = (years: Int16Array, { year }: DateParts, row: number): boolean =>
    years[row] > 0 && years[row] % 100 === Number(year);

  let sibling: Int16Array | undefined;
  for (const years of declared === undefined ? await yearColumns() : []) {
    let [both, differing] = [0, 0];
    await findShort((date, row) => {
      if (years[row] > 0) both++;
      if (years[row] > 0 && !agrees(years, date, row)) differing++;
      return false;
    });
    if (both > 0 && isFew(differing, both)) sibling ??= years;
  }

  // If the known years run from 1950 to 2010, `85` can only be 1985. If two centuries fit, or none, it stays unclear.
  let [earliest, latest] = [Infinity, 0];
  const widen = (year: number): void => {
    if (year > 0) [earliest, latest] = [Math.min(earliest, year), Math.max(latest, year)];
  };
  for (const date of parts) if (date?.year.length === 4) widen(Number(date.year));
  await pacer.each(sibling?.length ?? 0, (row) => widen(sibling?.[row] ?? 0));

  const yearOf: SettledCentury["yearOf"] = (date, row) => {
    const digits = Number(date.year);
    if (date.year.length === 4) return digits;
    if (declared !== undefined) return yearFrom(declared, digits);
    if (sibling && agrees(sibling, date, row)) return sibling[row];
    const year = yearFrom(earliest, digits);
    if (year <= latest && year + 100 > latest) return year;
    return fallback === undefined ? undefined : yearFrom(fallback, digits);
  };
  const unclear = await findShort((date, row) => yearOf(date, row) === undefined);
  if (unclear === undefined) return { yearOf };
  const message = `"${cells.texts[unclear]}" has a year of two digits, and nothing in the file tells the century. Name the first of the hundred years that such years fall in.`;
  const choices = ["1900", "1930", "1970", "2000"];
  return { yearOf, question: { line: cells.lines[unclear], message, option: "century", choices } };
}

// Finds the date of a debut in free text, such as "Action Comics #1 (June, 1938)".
//
//   date  = month [("-" | "/") month] [day] year      June, 1938; December-January 1976; May 3rd, 1962
//         | year ("-" mm ["-" dd] | month)            1962-08; 1962 August
//         | m "/" year                                8/1962
//         | year
//   year  = 4 digits, from 1800 to a few years from now, that are not an issue's number (#1984)
//
// The date is one part of a longer text here, so the patterns differ from those for a cell that is only a date
// (lib/files/cells/written-dates.ts). The two share the names of the months.

import { MONTH_PATTERN, monthNumber } from "../../../../files/cells/months.ts";

export interface Debut {
  readonly year: number;
  /** From 1 to 12. */
  readonly month?: number;
}

interface DateCandidate extends Debut {
  /**
   * True if the year has a month or is in parentheses. Any other may be part of a title, as in `Marvel 1985`, and is a
   * last resort.
   */
  readonly isReliable: boolean;
}

const YEAR = /(?<![\p{L}\d])(?:1[89]|20)\d\d(?![\p{L}\d])/gu;
const CONTEXT = 40;
/** A first appearance may be announced ahead, but `2099` is a title. */
const YEARS_AHEAD = 5;

const ISSUE_BEFORE = /(?:#|\b(?:no|issue|prog)\b\.?) ?(?:\d+ ?- ?)?$/i;
const ISSUE_AFTER = /^(?: AD)?\)? ?(?:vol\.? ?\d+ ?)?(?:#|no\.) ?(\d+)/i;
const MONTH_BEFORE = new RegExp(
  `\\b(${MONTH_PATTERN})(?: ?[-–/] ?(${MONTH_PATTERN}))?(?: ?\\d\\d?(?:st|nd|rd|th)?,| \\d\\d?| of)?[ ,]*$`,
  "i",
);
const MONTH_AFTER = new RegExp(
  `^(?:-(0[1-9]|1[0-2])(?:-\\d\\d)?(?!\\d)|,? (${MONTH_PATTERN})(?= ?(?:\\)|\\d\\d?\\b|$)))`,
  "i",
);
const NUMBER_BEFORE = /(?:^|[ (])(0?[1-9]|1[0-2])\/$/;

/** The earliest date in a first appearance. A year or a season gives no month. */
export function readDebut(text: string, thisYear: number): Debut | undefined {
  const candidates = [...text.matchAll(YEAR)]
    .filter(([year]) => Number(year) <= thisYear + YEARS_AHEAD)
    .flatMap(({ 0: year, index }) => {
      const [before, after] = [text.slice(Math.max(0, index - CONTEXT), index), text.slice(index + 4, index + CONTEXT)];
      return candidateAt(Number(year), before, after) ?? [];
    });
  const reliable = candidates.filter(({ isReliable }) => isReliable);
  const [earliest] = (reliable.length > 0 ? reliable : candidates).sort(
    (a, b) => a.year - b.year || (a.month && b.month ? a.month - b.month : 0),
  );
  return earliest && { year: earliest.year, month: earliest.month };
}

function candidateAt(year: number, before: string, after: string): DateCandidate | undefined {
  if (ISSUE_BEFORE.test(before)) return undefined;
  const month = monthBeside(before, after);
  if (month) return { year, month, isReliable: true };

  const isInParentheses = before.lastIndexOf("(") > before.lastIndexOf(")");
  const [, issue] = ISSUE_AFTER.exec(after) ?? [];
  if (issue === undefined) return { year, isReliable: isInParentheses };
  // `Daredevil (1964) #131` names a series by the year that it began, which dates its first issue alone.
  return isInParentheses && issue === "1" ? { year, isReliable: false } : undefined;
}

function monthBeside(before: string, after: string): number | undefined {
  const [, first, second] = MONTH_BEFORE.exec(before) ?? [];
  if (first) {
    const [from = 0, to = from] = [first, second ?? first].map(monthNumber);
    // In `December-January 1976`, only the second month is sure to be of that year.
    return Math.min(from, to);
  }
  const [, number = NUMBER_BEFORE.exec(before)?.[1], name] = MONTH_AFTER.exec(after) ?? [];
  return name ? monthNumber(name) : Number(number) || undefined;
}

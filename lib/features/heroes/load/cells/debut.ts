import { MONTH_PATTERN, monthNumber } from "../../../../files/csv/index.ts";

export interface Debut {
  readonly year: number;
  /** From 1 to 12. */
  readonly month?: number;
}

interface Mention extends Debut {
  /** A bare year may be part of a title, as in `Marvel 1985`, so it counts only if there is nothing better. */
  readonly isFirm: boolean;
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
  const mentions = [...text.matchAll(YEAR)]
    .filter(([year]) => Number(year) <= thisYear + YEARS_AHEAD)
    .flatMap(({ 0: year, index }) => {
      const [before, after] = [text.slice(Math.max(0, index - CONTEXT), index), text.slice(index + 4, index + CONTEXT)];
      return mention(Number(year), before, after) ?? [];
    });
  const firm = mentions.filter(({ isFirm }) => isFirm);
  const [earliest] = (firm.length > 0 ? firm : mentions).sort(
    (a, b) => a.year - b.year || (a.month && b.month ? a.month - b.month : 0),
  );
  return earliest && { year: earliest.year, month: earliest.month };
}

function mention(year: number, before: string, after: string): Mention | undefined {
  if (ISSUE_BEFORE.test(before)) return undefined;
  const month = monthBeside(before, after);
  if (month) return { year, month, isFirm: true };

  const isInParentheses = before.lastIndexOf("(") > before.lastIndexOf(")");
  const [, issue] = ISSUE_AFTER.exec(after) ?? [];
  if (issue === undefined) return { year, isFirm: isInParentheses };
  // `Daredevil (1964) #131` names a series by the year that it began, which dates its first issue alone.
  return isInParentheses && issue === "1" ? { year, isFirm: false } : undefined;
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

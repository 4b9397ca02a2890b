// Reads dates as people write them in tables. Strict ISO 8601 has its own parser, in lib/support/dates.ts.
//
//   written = [weekday] date [time]
//   date    = yyyy "-" m "-" d                     2024-05-03, also with "/" or "."
//           | yyyy "-" mm | m "-" yyyy             2024-05, 5/2024
//           | month year | year month              May 2024, 2024 May, May-24
//           | month day year | day month year      May 3rd, 2024; 3 of May '24
//           | yyyy month day                       2024 May 3
//           | n "/" n "/" year                     01/02/03, also with "-" or "."
//   month   = an English name or its abbreviation
//   year    = yyyy | yy
//   time    = ("T" | " " | " at ") clock [zone]    as in times.ts
//
// The forms of logs are rewritten to these first: `Mon Jan 15 14:05:10 UTC 2024` and `15/Jan/2024:14:05:10 +0100`.
//
// One cell cannot show the order of 01/02/03, or its century. Every possible order is returned, and
// lib/files/typing/dates/order.ts chooses among them from the whole column.

import { startOfDay } from "../../support/dates.ts";
import { DAY_MS, isDayNumber, UNIX_EPOCH } from "./day-numbers.ts";
import { MONTH_PATTERN, monthNumber } from "./months.ts";
import { CLOCK_PATTERN, clockTime } from "./times.ts";

/** The orders that day, month and year may have in a date such as `01/02/03`. */
export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface DateParts {
  /** As written, in two digits or four. */
  readonly year: string;
  readonly month: number;
  /** Absent for a whole month. */
  readonly day?: number;
}

/**
 * A date under each order that makes it valid. A date with a month's name, or a four-digit year first, is the same
 * under all.
 */
export type DateReadings = Partial<Record<DateOrder, DateParts>>;

/** A cell cut into its date, still unread, and what follows it. */
export interface DateAndTime {
  readonly date: string;
  /** Milliseconds after midnight, or NaN for a time such as 25:00. */
  readonly time?: number;
  readonly zone?: string;
}

const LONGEST = 100;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? /i;
/** A browser adds the zone's name in brackets after its offset, as Java does. */
const ZONE =
  "((?:UTC|GMT)?[-+−]\\d\\d?(?::?\\d\\d)?|[A-Z]{1,4}|[A-Z]+(?:/[\\w+-]+){1,2})(?: ?\\(.*\\)|\\[.*\\]| [A-Z]{3,4})?";
const TIME = new RegExp(`(?:T|,?\\s+(?:at )?)${CLOCK_PATTERN}(?:\\s?${ZONE})?$`, "i");
const YEAR_LAST = /^([a-z]{3} [a-z]{3}) +(\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/i;
const WEB_LOG = /^\[?(\d\d\/[a-z]{3}\/\d{4}):([^\]]+)\]?$/i;

const MONTH = `(?<month>${MONTH_PATTERN})`;
const DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
const GAP = "(?:[-/]|[.,]? |,)";
const YEAR = "['’]?(?<year>\\d{4}|\\d\\d)";

const PLAIN_FORMS = [
  "(?<year>[12]\\d{3}|9999)(?<gap>[-/.])(?<month>\\d\\d?)\\k<gap>(?<day>\\d\\d?)",
  "(?<year>[12]\\d{3})[-/](?<month>\\d\\d)",
  "(?<month>\\d\\d?)[-/](?<year>[12]\\d{3})",
  `${MONTH}${GAP}${YEAR}`,
  `${YEAR}${GAP}${MONTH}`,
  `${MONTH}${GAP}${DAY}${GAP}${YEAR}`,
  `${DAY}${GAP}(?:of )?${MONTH}${GAP}${YEAR}`,
  `(?<year>\\d{4})${GAP}${MONTH}${GAP}${DAY}`,
].map((form) => new RegExp(`^${form}$`, "i"));

const NUMBERS = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
/** `1.2.10` is a version. */
const VERSION = /^(?:\d\.\d+|\d+\.\d)\.\d\d$/;

/** Undefined if the text cannot be a date. A column has far fewer dates than times, so each part is read apart. */
export function splitTime(text: string): DateAndTime | undefined {
  if (text.length > LONGEST || !/\d/.test(text)) return undefined;
  if (text.length < 10) return { date: text };
  const usual = /^\d{4}/.test(text) ? text : text.replace(YEAR_LAST, "$1 $2 $4 $3").replace(WEB_LOG, "$1 $2");
  const clock = TIME.exec(usual);
  if (!clock) return { date: text };
  return { date: usual.slice(0, clock.index), time: clockTime(clock[1], clock[2], clock[3], clock[4]), zone: clock[5] };
}

/** `20240130`, `20240130T1405Z` and the day number `45321` in the usual form. Any other text is returned as it is. */
export function expandCompactDate(text: string): string {
  if (isDayNumber(text)) {
    const seconds = Math.round(((Number(text) - UNIX_EPOCH[1900]) * DAY_MS) / 1000);
    return new Date(seconds * 1000).toISOString().slice(0, 19);
  }
  return text.replace(
    /^((?:19|20)\d\d)(\d\d)(?:(\d\d)(?:[T _]?(\d\d):?(\d\d):?(\d\d)?(Z)?)?)?$/,
    (_, year: string, month: string, day?: string, hours?: string, minutes?: string, seconds = "00", zone = "") =>
      `${year}-${month}${day ? `-${day}` : ""}${hours ? `T${hours}:${minutes}:${seconds}${zone}` : ""}`,
  );
}

export const isWrittenDate = (text: string): boolean => Object.keys(readDate(splitTime(text)?.date ?? "")).length > 0;

/** Empty if the text is no date. */
export function readDate(written: string): DateReadings {
  const text = written.replace(WEEKDAY, "");
  const [, first = "", , second = "", third] = (!VERSION.test(text) && NUMBERS.exec(text)) || [];
  if (third) {
    const orders = {
      dmy: { day: Number(first), month: Number(second), year: third },
      mdy: { month: Number(first), day: Number(second), year: third },
      ...(first.length === 2 &&
        third.length === 2 && { ymd: { year: first, month: Number(second), day: Number(third) } }),
    };
    return Object.fromEntries(Object.entries(orders).filter(([, parts]) => isPossible(parts)));
  }
  for (const form of PLAIN_FORMS) {
    const { year, month = "", day } = form.exec(text)?.groups ?? {};
    if (year === undefined) continue;
    const parts = {
      year,
      month: monthNumber(month) ?? Number(month),
      day: day === undefined ? undefined : Number(day),
    };
    return isPossible(parts) ? { dmy: parts, mdy: parts, ymd: parts } : {};
  }
  return {};
}

function isPossible({ year, month, day }: DateParts): boolean {
  return startOfDay(Number(year) + (year.length === 2 ? 2000 : 0), month, day) !== undefined;
}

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
//   time    = ("T" | " " | " at ") h ":" mm [":" ss ["." fraction]] ["am" | "pm"] [zone]
//   zone    = "Z" | "UTC" | "GMT" | ("+" | "-") hh [[":"] mm]
//
// One cell cannot show the order of 01/02/03, or its century. Every possible order is returned, and
// lib/files/typing/date-columns.ts chooses among them from the whole column.

import { startOfDay } from "../../support/dates.ts";
import { MONTH_PATTERN, monthNumber } from "./months.ts";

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

/** A date as people write it, before its order and century are settled. */
export interface WrittenDate {
  /**
   * The date under each order that makes it valid. A date with a month's name, or a four-digit year first, is the same
   * under all.
   */
  readonly parts: Partial<Record<DateOrder, DateParts>>;
  /** Milliseconds after midnight UTC. */
  readonly time?: number;
  readonly hasZone?: boolean;
}

const LONGEST = 64;
const WEEKDAY = /^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? /i;
const TIME =
  /(?:T|,? (?:at )?)(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([ap]m)? ?(Z|UTC|GMT|[-+]\d\d(?::?\d\d)?)?$/i;

const MONTH = `(?<month>${MONTH_PATTERN})`;
const DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
const GAP = "(?:[-/]|[.,]? |,)";
const YEAR = "['’]?(?<year>\\d{4}|\\d\\d)";

const PLAIN_FORMS = [
  "(?<year>[12]\\d{3})(?<gap>[-/.])(?<month>\\d\\d?)\\k<gap>(?<day>\\d\\d?)",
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

export function readWrittenDate(text: string): WrittenDate | undefined {
  if (text.length > LONGEST || !/\d/.test(text)) return undefined;
  const clock = TIME.exec(text);
  const time = clock ? millisecondsOf(clock) : undefined;
  const parts = partsOf(text.slice(0, clock?.index).replace(WEEKDAY, ""));
  if (Object.keys(parts).length === 0 || Number.isNaN(time)) return undefined;
  return { parts, time, hasZone: clock?.[5] !== undefined };
}

function partsOf(text: string): WrittenDate["parts"] {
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

function millisecondsOf([, hours = "", minutes = "", seconds = "0", half, zone = ""]: RegExpExecArray): number {
  if (Number(hours) > (half ? 12 : 23)) return NaN;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  const [, sign, zoneHours = "0", zoneMinutes = "0"] = /^([-+])(\d\d):?(\d\d)?$/.exec(zone) ?? [];
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return Math.round(((hour * 60 + Number(minutes) - offset) * 60 + Number(seconds)) * 1000);
}

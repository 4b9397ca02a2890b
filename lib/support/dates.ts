// The one parser of ISO 8601 text, and the calendar rules that the readers of files share with it.
//
//   instant  = year ["-" month ["-" day ["T" hour [":" minute [":" second ["." fraction]]]]]] [zone]
//   year     = 4 digits | ("+" | "-") 6 digits
//   zone     = "Z" | ("+" | "-") hour ":" minute
//
// `Date.parse` will not do: it turns 2005-02-30 into 2 March, and reads a time without a zone as local time.

const INSTANT =
  /^([+-]\d{6}|\d{4})(?:-(\d\d)(?:-(\d\d)(?:T(\d\d)(?::(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?)?)?)?(Z|[+-]\d\d:\d\d)?$/;

/** An RFC 3339 time or a leading part of one, in UTC unless it has an offset. Undefined if no such time exists. */
export function parseInstant(text: string): Date | undefined {
  const parts = INSTANT.exec(text);
  if (!parts) return undefined;
  const [, year, month = "1", day = "1", hour = "0", minute = "0", second = "0", fraction = "", zone = "Z"] = parts;
  const midnight = startOfDay(+year, +month, +day);
  const [zoneHours, zoneMinutes] = zone === "Z" ? [0, 0] : [+zone.slice(1, 3), +zone.slice(4)];
  if (midnight === undefined || +hour > 23 || +minute > 59 || +second > 59) return undefined;
  if (zoneHours > 23 || zoneMinutes > 59) return undefined;
  const offset = (zone.startsWith("-") ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  const instant = new Date(midnight);
  const time = instant.setUTCHours(+hour, +minute - offset, +second, +fraction.padEnd(3, "0").slice(0, 3));
  return Number.isNaN(time) ? undefined : instant;
}

/** A time in a URL's query, where an offset's plus sign arrives as a space unless the client escaped it. */
export const parseTimeParameter = (text: string): Date | undefined =>
  parseInstant(text.replace(/ (?=\d\d:\d\d$)/, "+"));

/** Midnight UTC in milliseconds since 1970, with January as month 1. Undefined for a day such as 30 February. */
export function startOfDay(year: number, month: number, day = 1): number | undefined {
  const date = new Date(0);
  // Unlike `Date.UTC`, this does not read the years 0 to 99 as 1900 to 1999.
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : undefined;
}

const DAY_MS = 86_400_000;
const MAX_DAYS_KEPT = 20_000;
const twoDigits = (number: number): string => String(number).padStart(2, "0");
const MINUTE_TEXTS = Array.from({ length: 24 * 60 }, (_, at) => `T${twoDigits((at / 60) | 0)}:${twoDigits(at % 60)}:`);
const SECOND_TEXTS = Array.from({ length: 60 }, (_, second) => `${twoDigits(second)}.000Z`);
/** By days since 1970. */
const dayTexts = new Map<number, string>();

/** What `toISOString` gives, in a fraction of its time, which counts when a million rows are exported. */
export function isoText(date: Date): string {
  const ms = timeOfDay(date);
  const seconds =
    ms % 1000 === 0 ? SECOND_TEXTS[(ms / 1000) % 60] : `${((ms % 60_000) / 1000).toFixed(3).padStart(6, "0")}Z`;
  return dayText(date) + MINUTE_TEXTS[(ms / 60_000) | 0] + seconds;
}

/** As `isoText`, but a midnight in UTC is only its day: 2005-02-28. */
export const shortIsoText = (date: Date): string => (timeOfDay(date) === 0 ? dayText(date) : isoText(date));

const dayOf = (date: Date): number => Math.floor(date.getTime() / DAY_MS);
const timeOfDay = (date: Date): number => (date.getTime() - dayOf(date) * DAY_MS) | 0;

function dayText(date: Date): string {
  let text = dayTexts.get(dayOf(date));
  if (text === undefined) {
    if (dayTexts.size === MAX_DAYS_KEPT) dayTexts.clear();
    dayTexts.set(dayOf(date), (text = date.toISOString().slice(0, -"T00:00:00.000Z".length)));
  }
  return text;
}

import { parseInstant } from "../../lib/support/dates.ts";

// The locale and the time zone are fixed, so that the server and every browser print the same text.
const NUMBER = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const SMALL_NUMBER = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });
const BRIEF = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const FIXED = new Map<number, Intl.NumberFormat>();
const LIST = new Intl.ListFormat("en-GB");
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

export function formatNumber(value: number): string {
  return (Math.abs(value) < 1 ? SMALL_NUMBER : NUMBER).format(value);
}

/** Short enough for an axis: 90,000,000 is 90M. */
export function formatCompact(value: number): string {
  return Math.abs(value) < 10_000 ? formatNumber(value) : COMPACT.format(value);
}

/** Three digits at most: 12,345.67 is 12.3K. */
export const formatBrief = (value: number): string => BRIEF.format(value);

export function formatFixed(value: number, places: number): string {
  const format =
    FIXED.get(places) ??
    new Intl.NumberFormat("en-US", { minimumFractionDigits: places, maximumFractionDigits: places });
  FIXED.set(places, format);
  return format.format(value);
}

/** A share from 0 to 1. One that is merely small is not shown as 0%. */
export function formatShare(share: number): string {
  return share > 0 && share < 0.005 ? "<1%" : `${Math.round(share * 100)}%`;
}

export interface Noun {
  readonly one: string;
  readonly many: string;
}

export const HEROES: Noun = { one: "hero", many: "heroes" };
export const ROWS: Noun = { one: "row", many: "rows" };
export const FIELDS: Noun = { one: "field", many: "fields" };
export const NOTES: Noun = { one: "note", many: "notes" };

export function countOf(count: number, noun: Noun): string {
  return `${formatNumber(count)} ${count === 1 ? noun.one : noun.many}`;
}

const monthText = (date: Date): string =>
  `${MONTHS[date.getUTCMonth()]} ${String(date.getUTCFullYear()).padStart(4, "0")}`;
const dayText = (date: Date): string => `${date.getUTCDate()} ${monthText(date)}`;

/** "1963-09", or any instant in that month, is "Sep 1963". A bare year, or text that is no date, is unchanged. */
export function formatMonth(iso: string): string {
  const date = parseInstant(iso);
  return date && iso.length >= "yyyy-mm".length ? monthText(date) : iso;
}

/** "1963-09-10", or any instant on that day, is "10 Sep 1963". Text that names no day is unchanged. */
export function formatDay(iso: string): string {
  const date = parseInstant(iso);
  return date && iso.length >= "yyyy-mm-dd".length ? dayText(date) : iso;
}

/** "1963-09-10T08:30:00Z" is "10 Sep 1963, 08:30:00 UTC". Text without a time of day is left to `formatDay`. */
export function formatInstant(iso: string): string {
  const date = parseInstant(iso);
  if (!date || !iso.includes("T")) return formatDay(iso);
  return `${dayText(date)}, ${date.toISOString().slice(-"hh:mm:ss.sssZ".length, -".sssZ".length)} UTC`;
}

export function capitalised(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** "A, B and C", or past `most` items "A, B and 4 more". */
export function listOf(items: readonly string[], most = Infinity): string {
  return LIST.format(items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items);
}

/** At most `length` characters, the last of them an ellipsis if any were cut. */
export function truncated(text: string, length: number): string {
  const characters = [...text];
  return characters.length <= length
    ? text
    : `${characters
        .slice(0, length - 1)
        .join("")
        .trimEnd()}…`;
}

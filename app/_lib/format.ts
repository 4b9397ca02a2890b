// The locale and the time zone are fixed, so that the server and every browser print the same text.
const NUMBER = new Intl.NumberFormat("en-US", { maximumFractionDigits: 2 });
const SMALL_NUMBER = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });
const LIST = new Intl.ListFormat("en-GB");
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

export function formatNumber(value: number): string {
  return (Math.abs(value) < 1 ? SMALL_NUMBER : NUMBER).format(value);
}

/** Short enough for an axis: 90,000,000 is 90M. */
export function formatCompact(value: number): string {
  return Math.abs(value) < 10_000 ? formatNumber(value) : COMPACT.format(value);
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

/** "1963-09", or any instant in that month, is "Sep 1963". */
export function formatMonth(iso: string): string {
  const [, year, month] = /^(\d{4})-(\d\d)/.exec(iso) ?? [];
  return year === undefined ? iso : `${MONTHS[Number(month) - 1]} ${year}`;
}

export function formatDay(iso: string): string {
  return `${Number(iso.slice(8, 10))} ${formatMonth(iso)}`;
}

export function formatInstant(iso: string): string {
  return `${formatDay(iso)}, ${iso.slice(11, 19)} UTC`;
}

export function capitalised(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** "A, B and C", or past `most` items "A, B and 4 more". */
export function listOf(items: readonly string[], most = Infinity): string {
  return LIST.format(items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items);
}

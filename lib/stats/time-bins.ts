import { type CountableTimeInterval, utcDay, utcMonth, utcYear } from "d3-time";
import { startOfDay } from "../support/dates.ts";
import { type Bin, checkBinCount } from "./bins.ts";

export const INTERVALS = ["day", "month", "year", "decade"] as const;
export type Interval = (typeof INTERVALS)[number];

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const UNITS: Record<Interval, CountableTimeInterval> = { day: utcDay, month: utcMonth, year: utcYear, decade: utcYear };
const stride = (interval: Interval): number => (interval === "decade" ? 10 : 1);

/** Midnight UTC on 1 January, in milliseconds since 1970. */
export const startOfYear = (year: number): number => startOfDay(year, 1) ?? NaN;
export const yearOf = (time: number): number => new Date(time).getUTCFullYear();

function floor(time: number, interval: Interval): Date {
  if (interval === "decade") return new Date(startOfYear(Math.floor(yearOf(time) / 10) * 10));
  return UNITS[interval].floor(new Date(time));
}

function binCount(first: number, last: number, interval: Interval): number {
  return UNITS[interval].count(floor(first, interval), floor(last, interval)) / stride(interval) + 1;
}

/**
 * One bin for each UTC day, month, year or decade from `first` to `last`, both inclusive. Periods without data get a
 * bin too.
 */
export function timeBins(first: number, last: number, interval: Interval, maxBins: number): Bin[] {
  if (first > last) return [];
  const count = binCount(first, last, interval);
  checkBinCount(count, maxBins);
  const start = floor(first, interval);
  const edge = (index: number): Date => UNITS[interval].offset(start, index * stride(interval));
  return Array.from({ length: count }, (_, index) => {
    const from = edge(index);
    return { ...naming(from, interval), from: from.getTime(), to: edge(index + 1).getTime() };
  });
}

/** The narrowest interval, from `finest` up, that covers the span in at most `most` bins. */
export function fittingInterval(first: number, last: number, finest: Interval, most: number): Interval {
  const candidates = INTERVALS.slice(INTERVALS.indexOf(finest));
  return candidates.find((interval) => binCount(first, last, interval) <= most) ?? "decade";
}

function naming(start: Date, interval: Interval): Pick<Bin, "key" | "label"> {
  const year = String(start.getUTCFullYear());
  if (interval === "year") return { key: year, label: year };
  if (interval === "decade") return { key: year, label: `${year}s` };
  const [day] = start.toISOString().split("T");
  const month = `${MONTHS[start.getUTCMonth()]} ${year}`;
  if (interval === "month") return { key: day.slice(0, -3), label: month };
  return { key: day, label: `${start.getUTCDate()} ${month}` };
}

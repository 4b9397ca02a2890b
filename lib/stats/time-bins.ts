import { nextPeriod, periodCount, periodStart } from "../support/calendar.ts";
import { startOfDay } from "../support/dates.ts";
import { UTC } from "../support/time-zones.ts";
import { type Bin, checkBinCount } from "./bins.ts";
import { type Interval, periodName } from "./periods.ts";

/** The intervals that are chosen for a caller who names none. */
const USUAL_INTERVALS: readonly Interval[] = ["day", "month", "year", "decade"];

/** Midnight UTC on 1 January, in milliseconds since 1970. */
export const startOfYear = (year: number): number => startOfDay(year, 1) ?? NaN;
export const yearOf = (time: number): number => new Date(time).getUTCFullYear();

/** One bin for each period from `first` to `last`, both inclusive. Periods without data get a bin too. */
export function timeBins(first: number, last: number, interval: Interval, maxBins: number, zone = UTC): Bin[] {
  if (first > last) return [];
  checkBinCount(periodCount(first, last, interval, zone), maxBins);
  const bins: Bin[] = [];
  for (let from = periodStart(first, interval, zone); from <= last;) {
    const { key, label } = periodName(from, interval, zone);
    const to = nextPeriod(from, interval, zone);
    bins.push({ key: interval === "year" || interval === "decade" ? String(Number(key)) : key, label, from, to });
    from = to;
  }
  return bins;
}

/** The narrowest of the intervals, from `finest` up, that covers the span in at most `most` bins. */
export function fittingInterval(
  first: number,
  last: number,
  finest: Interval,
  most: number,
  intervals = USUAL_INTERVALS,
): Interval {
  const candidates = intervals.slice(intervals.indexOf(finest));
  return candidates.find((interval) => periodCount(first, last, interval) <= most) ?? "decade";
}

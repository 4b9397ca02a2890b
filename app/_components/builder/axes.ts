// The axes of time and of numbers, made from the first value of each bin.

import { bisectRight, ticks, utcTicks } from "d3";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { type Interval, INTERVALS, parsePeriod, type Period, periodName } from "../../../lib/stats/periods.ts";
import { periodCount } from "../../../lib/support/calendar.ts";
import { DAY, type TimeZone, UTC } from "../../../lib/support/time-zones.ts";
import { formatCompact, formatNumber } from "../../_lib/format.ts";
import type { Tick } from "../charts/plot.tsx";

/** Bins are labelled one by one while their labels have no more characters than this in all. */
const LABELLED_CHARACTERS = 64;
const TIME_TICKS = 7;
const NUMBER_TICKS = 6;

function finestInterval({ type }: FieldDescription): Interval {
  return type === "instant" ? "hour" : type === "date" ? "day" : type === "month" ? "month" : "year";
}

/**
 * The intervals that divide a span into at most `most` periods, and the one to use unless told: the narrowest with at
 * most `usual`. Decades are always allowed, as nothing is wider.
 */
export function intervalsFor(
  field: FieldDescription,
  [first, last]: readonly [number, number],
  { usual, most }: { usual: number; most: number },
): { intervals: Interval[]; fitting: Interval } {
  const count = (interval: Interval): number => periodCount(first, last, interval);
  const allowed = INTERVALS.slice(INTERVALS.indexOf(finestInterval(field)));
  const intervals = allowed.filter((interval) => interval === "decade" || count(interval) <= most);
  // People think in months: half a year of them says more than its weeks, and ten years more than their quarters.
  const months = count("month");
  const isMonthly = intervals.includes("month") && months >= 6 && months <= 2 * usual;
  return { intervals, fitting: isMonthly ? "month" : (intervals.find((each) => count(each) <= usual) ?? "decade") };
}

/** How `during:` names the period that has this key in an aggregate. */
export function periodText(key: string, interval: Interval): string {
  return interval === "decade" ? `${key.padStart(4, "0")}s` : key.padStart(4, "0");
}

export const periodOf = (key: string, interval: Interval, zone: TimeZone): Period | undefined =>
  parsePeriod(periodText(key, interval), zone);

/** A period's edge as a filter writes it, as briefly as it can be. */
export function edgeText(time: number, interval: Interval, zone: TimeZone): string {
  const iso = new Date(time).toISOString();
  if (zone !== UTC || interval === "hour") return iso;
  const unit =
    interval === "year" || interval === "decade" ? "year" : interval === "day" || interval === "week" ? "day" : "month";
  return periodName(time, unit).key;
}

const centred = (labels: readonly string[]): Tick[] | undefined =>
  labels.join("").length + 2 * labels.length <= LABELLED_CHARACTERS
    ? labels.map((label, bin) => ({ at: (bin + 0.5) / labels.length, label }))
    : undefined;

/** `edges` has one time more than there are labels. Ticks fall on round times of the zone's clocks. */
export function periodTicks(
  edges: readonly number[],
  labels: readonly string[],
  interval: Interval,
  zone: TimeZone,
): Tick[] {
  const few = centred(labels);
  if (few) return few;
  const walls = edges.map((time) => time + zone.offsetAt(time));
  const round = utcTicks(
    new Date(walls[0]),
    new Date(walls[labels.length] - 1),
    Math.min(TIME_TICKS, labels.length - 1),
  );
  const allAt = (test: (date: Date) => boolean): boolean => round.every(test);
  const unit = !allAt((date) => date.getTime() % DAY === 0)
    ? "hour"
    : !allAt((date) => date.getUTCDate() === 1)
      ? "day"
      : allAt((date) => date.getUTCMonth() === 0)
        ? "year"
        : "month";
  return round.map((date) => {
    const bin = bisectRight(walls, date.getTime()) - 1;
    // A tick that names a whole bin stands under its middle.
    const within = unit === interval ? 0.5 : (date.getTime() - walls[bin]) / (walls[bin + 1] - walls[bin]);
    const { label } = periodName(date.getTime(), unit);
    return {
      at: (bin + within) / labels.length,
      label: unit === "hour" || unit === "day" ? label.replace(/ \d+(?=,|$)/, "") : label,
    };
  });
}

/** `edges` are evenly spaced. Bins that each hold one whole number are labelled at their middles. */
export function numberTicks(edges: readonly number[], areWhole: boolean): Tick[] {
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const few = areWhole && centred(edges.slice(0, -1).map(formatNumber));
  if (few) return few;
  const round = ticks(first, last, NUMBER_TICKS).filter(
    (value) => !areWhole || (Number.isInteger(value) && value < last),
  );
  return round.map((value) => ({
    at: (value + (areWhole ? 0.5 : 0) - first) / (last - first),
    label: formatCompact(value),
  }));
}

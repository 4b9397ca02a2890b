import { RATINGS, TOTAL_POWER } from "../../lib/features/heroes/schema.ts";
import { splitList } from "../../lib/resources/model/filter-syntax.ts";
import { integerParam } from "../_lib/selection.ts";

// The first of each list is the default.
const INTERVALS = ["year", "month", "decade"] as const;
export const SPLITS = ["publisher", "alignment", "gender", "powers", "none"] as const;
const MEASURES = ["count", "percentile-rank", "percentile"] as const;
export const RATED = [TOTAL_POWER, ...RATINGS] as const;

/** What the timeline shows. Its parameters are named as the histogram route's are. */
export interface TimelineView {
  readonly interval: (typeof INTERVALS)[number];
  /** Undefined for one series of all heroes. */
  readonly splitBy?: string;
  /** The series asked for by name; without any, the commonest. */
  readonly series: readonly string[];
  readonly measure: (typeof MEASURES)[number];
  readonly rating: string;
  readonly percentile: number;
  readonly from?: string;
  readonly to?: string;
}

export function readView(params: URLSearchParams): TimelineView {
  const oneOf = <Choice extends string>(name: string, choices: readonly Choice[]): Choice =>
    choices.find((choice) => choice === params.get(name)) ?? choices[0];
  const split = oneOf("split-by", SPLITS);
  const splitBy = split === "none" ? undefined : split;
  const measure = oneOf("measure", MEASURES);
  return {
    interval: oneOf("interval", INTERVALS),
    splitBy,
    series: splitBy === undefined ? [] : splitList(params.get("series") ?? ""),
    // A rank needs several series to compare.
    measure: measure === "percentile-rank" && splitBy === undefined ? "count" : measure,
    rating: oneOf("of", RATED),
    percentile: Math.min(100, integerParam(params, "percentile", 50)),
    from: params.get("from") || undefined,
    to: params.get("to") || undefined,
  };
}

/** From one time up to, but without, another, in epoch milliseconds. */
export type Period = readonly [number, number];

const monthIndex = (time: number): number => new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth();
const monthKey = (index: number): string =>
  `${String(Math.floor(index / 12)).padStart(4, "0")}-${String((index % 12) + 1).padStart(2, "0")}`;

/**
 * The `from` and `to` of the period `shown`, stretched by `zoom` and moved by `pan` of its own length, kept within `whole`.
 * Both are null when that is all of it.
 */
export function zoomPeriod(
  shown: Period,
  whole: Period,
  zoom: number,
  pan: number,
): { from: string | null; to: string | null } {
  const [start, end] = shown.map(monthIndex);
  const [first, last] = whole.map(monthIndex);
  const length = Math.max(1, Math.round((end - start) * zoom));
  if (length >= last - first) return { from: null, to: null };
  const wanted = Math.round((start + end - length) / 2) + Math.sign(pan) * Math.ceil(Math.abs(pan) * length);
  const from = Math.max(first, Math.min(wanted, last - length));
  return { from: monthKey(from), to: monthKey(from + length - 1) };
}

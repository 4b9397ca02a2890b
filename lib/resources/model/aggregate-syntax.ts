// Parses the terms of an aggregate, as in `?group-by=region,placed:month&measure=count,sum:amount`. Pages use it too,
// so it imports nothing.
//
//   group     = field [":" (interval | width)]       a width is a number above zero, for bins of numbers
//   measure   = "count" | statistic ":" field
//   statistic = "count" | "sum" | "mean" | "min" | "max" | "median" | "distinct" | "p" percent

export const STATISTICS = ["count", "sum", "mean", "min", "max", "median", "distinct"] as const;

/** `p90` is the 90th percentile. */
export type Statistic = (typeof STATISTICS)[number] | `p${number}`;

export const MOST_GROUPS = 3;

/** The percent of a statistic such as `p99.9`. Undefined if it is no percentile. */
export function percentOf(statistic: string): number | undefined {
  const percent = /^p\d+(\.\d+)?$/.test(statistic) ? Number(statistic.slice(1)) : NaN;
  return percent <= 100 ? percent : undefined;
}

export const isStatistic = (text: string): text is Statistic =>
  STATISTICS.some((name) => name === text) || percentOf(text) !== undefined;

/** Splits a term at its first colon: `placed:month` into field and interval, `sum:amount` into statistic and field. */
export function splitTerm(term: string): [head: string, tail: string | undefined] {
  const colon = term.indexOf(":");
  return colon < 0 ? [term, undefined] : [term.slice(0, colon), term.slice(colon + 1)];
}

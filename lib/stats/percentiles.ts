import { sum } from "d3-array";
import type { Sample } from "./bins.ts";

export const inOrder = (samples: readonly Sample[]): Sample[] => samples.toSorted((a, b) => a.value - b.value);

/** The value at a place, counted from 0, among samples that are in order. */
export function valueAt(sorted: readonly Sample[], place: number): number {
  let passed = 0;
  for (const { value, count } of sorted) {
    passed += count;
    if (place < passed) return value;
  }
  return NaN;
}

/** `percent` runs from 0 to 100. Interpolates between neighbours, as a spreadsheet does. Null without samples. */
export function percentile(samples: readonly Sample[], percent: number): number | null {
  const size = sum(samples, (sample) => sample.count);
  if (size === 0) return null;
  const sorted = inOrder(samples);
  const place = ((size - 1) * percent) / 100;
  const below = valueAt(sorted, Math.floor(place));
  return below + (valueAt(sorted, Math.ceil(place)) - below) * (place % 1);
}

/** The share of `among` that is below `value`, from 0 to 100, with equal values counting half. Null among none. */
export function percentileRank(value: number, among: readonly number[]): number | null {
  if (among.length === 0) return null;
  return (100 * sum(among, (other) => (other < value ? 1 : other === value ? 0.5 : 0))) / among.length;
}

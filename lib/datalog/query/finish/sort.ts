import type { Task } from "../../../support/task.ts";
import { BATCH, type Budget } from "../limits.ts";

export type RowOrder = (a: number, b: number) => number;

const STEPS_PER_COMPARISON = 8;
const MERGE_BATCH = BATCH / STEPS_PER_COMPARISON;
/** Two runs of this length are only copied if they are in order already, as the rows of a scan often are. */
const MIN_RUN_TO_CHECK = 16;
const SAMPLE_SIZE = 512;
const NO_PIVOT = -1;

/**
 * Returns the row numbers that would be at positions `from` up to `to` if all `count` rows were sorted. For a small
 * page, it first discards most rows by sampling, as Floyd–Rivest selection does. `order` must have no ties.
 */
export function* sortedPage(
  budget: Budget,
  count: number,
  from: number,
  to: number,
  order: RowOrder,
): Task<Int32Array> {
  let rows = budget.ints(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  let before = 0;
  while (rows.length > 4 * (to - from + SAMPLE_SIZE)) {
    const { below, between } = yield* narrow(budget, rows, from - before, to - before, order);
    // The pivots missed part of the page, so try again with a new sample.
    if (before + below > from || before + below + between.length < to) continue;
    before += below;
    rows = between;
  }
  return (yield* mergeSort(budget, rows, order)).subarray(from - before, to - before);
}

/**
 * Picks two pivots from a random sample that very likely enclose the page. Returns the rows between them, and the
 * number of rows below them.
 */
function* narrow(
  budget: Budget,
  rows: Int32Array,
  from: number,
  to: number,
  order: RowOrder,
): Task<{ below: number; between: Int32Array }> {
  const drawn = budget.ints(SAMPLE_SIZE).map(() => rows[Math.floor(Math.random() * rows.length)]);
  const sample = yield* mergeSort(budget, drawn, order);
  const pivot = (place: number, side: 1 | -1): number => {
    const share = place / rows.length;
    const margin = 3 + 3 * Math.sqrt(SAMPLE_SIZE * share * (1 - share));
    return sample[Math.round(share * SAMPLE_SIZE + side * margin)] ?? NO_PIVOT;
  };
  const lower = pivot(from, -1);
  const upper = pivot(to, 1);
  const between = budget.ints(rows.length);
  let size = 0;
  let below = 0;
  const partition = (start: number, end: number): void => {
    for (let at = start; at < end; at++) {
      if (upper !== NO_PIVOT && order(rows[at], upper) > 0) continue;
      if (lower !== NO_PIVOT && order(rows[at], lower) < 0) below++;
      else between[size++] = rows[at];
    }
  };
  yield* budget.batches(rows.length, partition, STEPS_PER_COMPARISON);
  return { below, between: between.subarray(0, size) };
}

/** A merge sort that can pause, which the built-in sort cannot. It overwrites `rows`, and may return another array. */
function* mergeSort(budget: Budget, rows: Int32Array, order: RowOrder): Task<Int32Array> {
  const count = rows.length;
  let from = rows;
  let to = budget.ints(count);
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      if (width >= MIN_RUN_TO_CHECK && (middle === end || order(from[middle - 1], from[middle]) <= 0)) {
        to.set(from.subarray(start, end), start);
        if (budget.shouldYield(width)) yield;
        continue;
      }
      for (let at = start, left = start, right = middle; at < end;) {
        const stop = Math.min(end, at + MERGE_BATCH);
        const steps = (stop - at) * STEPS_PER_COMPARISON;
        for (; at < stop; at++) {
          const takesLeft = right === end || (left < middle && order(from[left], from[right]) <= 0);
          to[at] = takesLeft ? from[left++] : from[right++];
        }
        if (budget.shouldYield(steps)) yield;
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

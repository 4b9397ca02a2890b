import { BATCH, type Budget, type Task } from "../limits.ts";
import { sequence } from "../run/relation.ts";

export type RowOrder = (a: number, b: number) => number;

const STEPS_PER_COMPARISON = 8;
const MERGE_BATCH = BATCH / STEPS_PER_COMPARISON;
const SMALLEST_POOL = 256;

/** The first `wanted` of `count` rows, in order. */
export function* firstInOrder(budget: Budget, count: number, wanted: number, order: RowOrder): Task<Int32Array> {
  const poolSize = Math.max(2 * wanted, SMALLEST_POOL);
  if (count <= 2 * poolSize) return (yield* mergeSort(budget, sequence(budget, count), order)).subarray(0, wanted);
  // Only rows that beat the worst of the best so far enter the pool, which is cut back whenever it fills.
  const pool = budget.ints(poolSize);
  const mark = budget.scratch;
  const stride = scatteringStride(count);
  let size = 0;
  let worst = -1;
  for (let seen = 0, row = 0; seen < count; seen++, row = (row + stride) % count) {
    if (worst < 0 || order(row, worst) < 0) pool[size++] = row;
    if (budget.due(STEPS_PER_COMPARISON)) yield;
    if (size < poolSize) continue;
    pool.set(yield* mergeSort(budget, pool, order));
    budget.scratch = mark;
    size = wanted;
    worst = pool[wanted - 1];
  }
  return (yield* mergeSort(budget, pool.subarray(0, size), order)).subarray(0, wanted);
}

/** Visits every row once, but not in order: in rows sorted the other way round, each would beat all before it. */
function scatteringStride(count: number): number {
  const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));
  let stride = Math.floor(count * 0.618);
  while (commonDivisor(count, stride) !== 1) stride++;
  return stride;
}

/** Unlike the built-in sort, it can pause. It overwrites `rows`, and may return another array. */
function* mergeSort(budget: Budget, rows: Int32Array, order: RowOrder): Task<Int32Array> {
  const count = rows.length;
  let from = rows;
  let to = budget.ints(count);
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = Math.min(start + width, count);
      const end = Math.min(middle + width, count);
      for (let at = start, left = start, right = middle; at < end;) {
        const stop = Math.min(end, at + MERGE_BATCH);
        const steps = (stop - at) * STEPS_PER_COMPARISON;
        for (; at < stop; at++) {
          const takesLeft = right === end || (left < middle && order(from[left], from[right]) <= 0);
          to[at] = takesLeft ? from[left++] : from[right++];
        }
        if (budget.due(steps)) yield;
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

import type { Cursor } from "../../../indexes/cursor.ts";
import { lowerBound } from "../../../indexes/sorted-pairs.ts";
import type { Budget, Task } from "../../limits.ts";
import { NO_IDS } from "../relation.ts";

/** Row i pairs input row `sources[i]`, or input row i if there are no `sources`, with `items[i]`. */
export interface ProbeResult {
  readonly size: number;
  readonly sources?: Int32Array;
  readonly items: Int32Array;
}

function countItems(cursor: Cursor, keys: Int32Array, from: number, to: number): number {
  let count = 0;
  for (let row = from; row < to; row++) count += cursor.seek(keys[row]);
  return count;
}

/** This loop and the two below write their output from position `size` on, and return the new size. */
function copyItems(
  cursor: Cursor,
  keys: Int32Array,
  from: number,
  to: number,
  sources: Int32Array,
  found: Int32Array,
  size: number,
): number {
  for (let row = from; row < to; row++) {
    const count = cursor.seek(keys[row]);
    const { items, start } = cursor;
    for (let at = start; at < start + count; at++) {
      sources[size] = row;
      found[size++] = items[at];
    }
  }
  return size;
}

function selectPresent(
  cursor: Cursor,
  keys: Int32Array,
  from: number,
  to: number,
  sources: Int32Array,
  size: number,
): number {
  for (let row = from; row < to; row++) if (cursor.seek(keys[row]) > 0) sources[size++] = row;
  return size;
}

function selectPairs(
  cursor: Cursor,
  keys: Int32Array,
  wanted: Int32Array | number,
  from: number,
  to: number,
  sources: Int32Array,
  size: number,
): number {
  for (let row = from; row < to; row++) {
    const count = cursor.seek(keys[row]);
    if (count === 0) continue;
    const item = typeof wanted === "number" ? wanted : wanted[row];
    const { items, start } = cursor;
    const at = count === 1 ? start : lowerBound(items, item, start, start + count - 1);
    sources[size] = row;
    size += Number(items[at] === item);
  }
  return size;
}

/** Looks up `count` keys, and returns a row for each item found. `single` promises at most one item for each key. */
export function* expand(
  budget: Budget,
  cursor: Cursor,
  keys: Int32Array,
  count: number,
  single: boolean,
): Task<ProbeResult> {
  let most = single ? count : 0;
  if (!single) yield* budget.batches(count, (from, to) => (most += countItems(cursor, keys, from, to)));
  const sources = budget.ints(most);
  const items = budget.ints(most);
  let size = 0;
  yield* budget.batches(
    count,
    (from, to) => (size = copyItems(cursor, keys, from, to, sources, items, size)),
    1 + most / count,
  );
  return { size, sources: single && size === count ? undefined : sources, items };
}

/** Keeps the rows whose key has the `wanted` item, or has any item if `wanted` is undefined. */
export function* semiJoin(
  budget: Budget,
  cursor: Cursor,
  keys: Int32Array,
  count: number,
  wanted?: Int32Array | number,
): Task<ProbeResult> {
  const sources = budget.ints(count);
  let size = 0;
  yield* budget.batches(count, (from, to) => {
    size =
      wanted === undefined
        ? selectPresent(cursor, keys, from, to, sources, size)
        : selectPairs(cursor, keys, wanted, from, to, sources, size);
  });
  return { size, sources: size === count ? undefined : sources, items: NO_IDS };
}

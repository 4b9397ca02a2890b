import type { Edn } from "../../edn/index.ts";
import { compareIds, compareValues } from "../values/order.ts";
import type { ValueTable } from "../values/table.ts";
import type { Pairs } from "./sorted-pairs.ts";

export interface Bound {
  readonly value: Edn;
  readonly inclusive: boolean;
}

/** In the order of `compareValues`, so across kinds of value. A missing bound leaves that end open. */
export interface ValueRange {
  readonly lower?: Bound;
  readonly upper?: Bound;
}

function isAbove(value: Edn, lower: Bound | undefined): boolean {
  return !lower || compareValues(value, lower.value) >= (lower.inclusive ? 0 : 1);
}

function isBelow(value: Edn, upper: Bound | undefined): boolean {
  return !upper || compareValues(value, upper.value) <= (upper.inclusive ? 0 : -1);
}

export const isInRange = (value: Edn, { lower, upper }: ValueRange): boolean =>
  isAbove(value, lower) && isBelow(value, upper);

/** The first position from `from` on whose value is above `bound`, or with `orEqual` is not below it. */
function firstAbove(values: Int32Array, table: ValueTable, bound: Edn, orEqual: boolean, from: number): number {
  const least = orEqual ? 0 : 1;
  for (let to = values.length; from < to;) {
    const middle = (from + to) >>> 1;
    if (compareValues(table.decode(values[middle]), bound) >= least) to = middle;
    else from = middle + 1;
  }
  return from;
}

/** Of rows that are in value order, those in the range, without copying. */
export function rowsInRange({ entities, values }: Pairs, table: ValueTable, { lower, upper }: ValueRange): Pairs {
  const from = lower ? firstAbove(values, table, lower.value, lower.inclusive, 0) : 0;
  const to = upper ? firstAbove(values, table, upper.value, !upper.inclusive, from) : values.length;
  return { entities: entities.subarray(from, to), values: values.subarray(from, to) };
}

const SLAB_LENGTH = 16_384;
let slab = new Int32Array(0);

/** Short columns are cut from a shared slab, since memory of their own would cost more than a small query does. */
export function newPairs(size: number): Pairs {
  if (size > SLAB_LENGTH / 16) return { entities: new Int32Array(size), values: new Int32Array(size) };
  if (2 * size > slab.length) slab = new Int32Array(SLAB_LENGTH);
  const pairs = { entities: slab.subarray(0, size), values: slab.subarray(size, 2 * size) };
  slab = slab.subarray(2 * size);
  return pairs;
}

/** Merges two lists of rows in value order, leaving out the entities of `older` that `isReplaced`. */
export function mergeRows(
  table: ValueTable,
  older: Pairs,
  isReplaced: (entity: number) => boolean,
  newer: Pairs,
): Pairs {
  const count = older.values.length;
  if (newer.values.length === 0 && !older.entities.some(isReplaced)) return older;
  const { entities, values } = newPairs(count + newer.values.length);
  let read = 0;
  let size = 0;
  for (let at = 0; at <= newer.values.length; at++) {
    const isLast = at === newer.values.length;
    const end = isLast ? count : placeOf(table, older, newer.entities[at], newer.values[at], read);
    for (; read < end; read++) {
      if (isReplaced(older.entities[read])) continue;
      entities[size] = older.entities[read];
      values[size++] = older.values[read];
    }
    if (isLast) break;
    entities[size] = newer.entities[at];
    values[size++] = newer.values[at];
  }
  return { entities: entities.subarray(0, size), values: values.subarray(0, size) };
}

/** The first row from `from` on that sorts after the given one. */
function placeOf(table: ValueTable, { entities, values }: Pairs, entity: number, value: number, from: number): number {
  for (let to = values.length; from < to;) {
    const middle = (from + to) >>> 1;
    if ((compareIds(table, values[middle], value) || entities[middle] - entity) > 0) to = middle;
    else from = middle + 1;
  }
  return from;
}

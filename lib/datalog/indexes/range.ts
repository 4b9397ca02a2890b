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

/** The first position from `from` up to `to` that passes `test`, which all later ones pass too. */
function firstPassing(from: number, to: number, test: (position: number) => boolean): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (test(middle)) to = middle;
    else from = middle + 1;
  }
  return from;
}

/** Of rows that are in value order, those in the range, without copying. */
export function rowsInRange({ entities, values }: Pairs, table: ValueTable, { lower, upper }: ValueRange): Pairs {
  const from = lower ? firstPassing(0, values.length, (row) => isAbove(table.decode(values[row]), lower)) : 0;
  const to = upper ? firstPassing(from, values.length, (row) => !isBelow(table.decode(values[row]), upper)) : undefined;
  return { entities: entities.subarray(from, to), values: values.subarray(from, to) };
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
  const both = new Int32Array(2 * (count + newer.values.length));
  const half = both.length / 2;
  let read = 0;
  let size = 0;
  const copyUpTo = (end: number): void => {
    for (; read < end; read++) {
      if (isReplaced(older.entities[read])) continue;
      both[size] = older.entities[read];
      both[half + size++] = older.values[read];
    }
  };
  for (let at = 0; at < newer.values.length; at++) {
    const follows = (row: number): boolean =>
      (compareIds(table, older.values[row], newer.values[at]) || older.entities[row] - newer.entities[at]) > 0;
    copyUpTo(firstPassing(read, count, follows));
    both[size] = newer.entities[at];
    both[half + size++] = newer.values[at];
  }
  copyUpTo(count);
  return { entities: both.subarray(0, size), values: both.subarray(half, half + size) };
}

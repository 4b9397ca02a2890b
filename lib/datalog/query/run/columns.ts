// Reads a column as ids, as numbers or as values, whichever it holds.

import { type Edn, Keyword } from "../../../edn/index.ts";
import { FIRST_INTERNED, FIRST_LOCAL } from "../../values/ids.ts";
import { compareValues } from "../../values/order.ts";
import { INSTANT, NUMBER, OTHER, TEXT, type ValueTable } from "../../values/table.ts";
import type { Slot } from "../check/program.ts";
import type { Batch, Column, Rows } from "./batch.ts";
import type { Execution } from "./execution.ts";

const STEPS_TO_ENCODE = 8;
/** Comparing this many characters is one step. */
const SHORT_TEXT = 64;
const STEPS_FOR_COLLECTION = 256;

export function toIds(execution: Execution, column: Column, size: number): Int32Array {
  if (column instanceof Int32Array) return column;
  const ids = execution.buffers.ints();
  for (let row = 0; row < size; row++) ids[row] = execution.encode(column[row]);
  execution.spend(size * STEPS_TO_ENCODE);
  return ids;
}

/** The ids of a bound slot. The batch keeps them, so that later steps need not find them again. */
export function idsAt(execution: Execution, batch: Batch, slot: Slot): Int32Array {
  const column = batch.columns[slot];
  return column instanceof Int32Array ? column : (batch.columns[slot] = toIds(execution, column, batch.size));
}

export function rowsAt(execution: Execution, batch: Batch, slots: readonly Slot[]): Rows {
  return { size: batch.size, columns: slots.map((slot) => idsAt(execution, batch, slot)) };
}

export function valueAt(execution: Execution, column: Column, row: number): Edn {
  return column instanceof Int32Array ? execution.values.decode(column[row]) : column[row];
}

/** NUMBER or INSTANT for a value that a double can stand for, and else OTHER. */
export function tagOf(value: unknown): number {
  if (typeof value === "number") return Number.isNaN(value) ? OTHER : NUMBER;
  return value instanceof Date && !Number.isNaN(value.getTime()) ? INSTANT : OTHER;
}

/** The column as doubles, if every value has the tag NUMBER or INSTANT that is asked for. */
export function toNumbers(execution: Execution, column: Column, size: number, tag: number): Float64Array | undefined {
  if (column instanceof Float64Array) return tag === NUMBER ? column : undefined;
  if (!(column instanceof Int32Array)) return undefined;
  const doubles = execution.buffers.floats();
  for (let row = 0; (row = readStored(execution.values.table, column, row, size, tag, doubles)) < size; row++) {
    const value = execution.values.decode(column[row]);
    if (tagOf(value) !== tag) return undefined;
    doubles[row] = Number(value);
  }
  return doubles;
}

/** Reads the rows from `from` on, and returns the first that the table does not hold with that tag. */
function readStored(
  table: ValueTable,
  ids: Int32Array,
  from: number,
  size: number,
  tag: number,
  doubles: Float64Array,
): number {
  const { tags, numbers } = table;
  // V8 does not know that an imported constant is an integer, and would check it for every row.
  const firstInterned = FIRST_INTERNED | 0;
  const inlineEnd = tag === NUMBER ? FIRST_LOCAL | 0 : 0;
  for (let row = from; row < size; row++) {
    const id = ids[row];
    if (id < 0 && tags[id - firstInterned] === tag) doubles[row] = numbers[id - firstInterned];
    else if (id >= 0 && id < inlineEnd) doubles[row] = id;
    else return row;
  }
  return size;
}

/** Negative, zero or positive, in the order of `compareValues`. Numbers and instants are not decoded. */
export function compareIds(execution: Execution, a: number, b: number): number {
  if (a === b || (a | b) >>> 0 < FIRST_LOCAL) return a - b;
  if (a < 0 && b < 0) {
    const { table } = execution.values;
    const { tags, numbers } = table;
    const tag = tags[a - FIRST_INTERNED];
    if (tag !== OTHER && tag === tags[b - FIRST_INTERNED]) {
      if (tag !== TEXT) return numbers[a - FIRST_INTERNED] < numbers[b - FIRST_INTERNED] ? -1 : 1;
      const text = table.decode(a) as string;
      if (text.length > SHORT_TEXT) execution.spend(Math.floor(text.length / SHORT_TEXT));
      return text < (table.decode(b) as string) ? -1 : 1;
    }
  }
  return compareCharged(execution, execution.values.decode(a), execution.values.decode(b));
}

/** `compareValues`, with the work for a long text or a collection charged to the budget. */
export function compareCharged(execution: Execution, a: Edn, b: Edn): number {
  if (typeof a === "string") execution.spend(Math.floor(a.length / SHORT_TEXT));
  else if (typeof a === "object" && !(a instanceof Date || a instanceof Keyword)) execution.spend(STEPS_FOR_COLLECTION);
  return compareValues(a, b);
}

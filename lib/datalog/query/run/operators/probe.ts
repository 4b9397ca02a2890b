// Matches a pattern of which the input has a column for one end or both.

import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import type { Cursor } from "../../../indexes/cursor.ts";
import { lowerBound } from "../../../indexes/sorted-pairs.ts";
import { NONE } from "../../../values/ids.ts";
import type { Slot } from "../../check/program.ts";
import { type Matches, selectEqual, selectId, selection } from "../batch.ts";
import type { Buffers } from "../buffers.ts";
import type { Stream } from "../operator.ts";
import { expand } from "./expand.ts";

/** A column with an id for each input row, one id for all rows, or undefined if that end of the pattern is free. */
export type KnownIds = Int32Array | number | undefined;

/** Looks up the first value of each entity. That is all there is to do if no entity has two, or if any will do. */
export function probeFirst(
  buffers: Buffers,
  index: AttributeIndex,
  entities: Int32Array,
  count: number,
  wanted: KnownIds,
  slots: readonly Slot[],
): Matches {
  const [values, rows] = [buffers.ints(), buffers.ints()];
  const isComplete = index.firstValues(entities, count, values);
  if (typeof wanted === "number") return selection(selectId(values, count, wanted, true, rows), rows, count);
  if (wanted) {
    // A wanted id may be NONE too, where a value has no id in this database.
    for (let row = 0; row < count && !isComplete; row++) if (values[row] === NONE) values[row] = ~wanted[row];
    return selection(selectEqual(values, wanted, count, true, rows), rows, count);
  }
  const size = isComplete ? count : selectId(values, count, NONE, false, rows);
  if (slots.length === 0) return selection(size, rows, count);
  if (size === count) return { size, slots, columns: [values] };
  return { size, sources: rows, slots, columns: [buffers.gatherIds(values, rows, size)] };
}

/** Keeps the rows whose key has the `wanted` item, or has any item if `wanted` is undefined. */
export function semiJoin(buffers: Buffers, cursor: Cursor, keys: Int32Array, count: number, wanted: KnownIds): Matches {
  const rows = buffers.ints();
  let size = 0;
  for (let row = 0; row < count; row++) {
    const length = cursor.seek(keys[row]);
    if (length === 0) continue;
    rows[size] = row;
    if (wanted === undefined) size++;
    else {
      const item = typeof wanted === "number" ? wanted : wanted[row];
      const { items, start } = cursor;
      size += Number(items[lowerBound(items, item, start, start + length - 1)] === item);
    }
  }
  return selection(size, rows, count);
}

/** Gives a row for each item of each key. */
export function* probeAll(
  buffers: Buffers,
  cursor: Cursor,
  keys: Int32Array,
  count: number,
  slots: readonly Slot[],
): Stream {
  for (const { size, sources, items } of expand(buffers, cursor, keys, count)) {
    yield { size, sources, slots, columns: [items] };
  }
}

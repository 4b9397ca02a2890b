import type { Slot } from "../../check/program.ts";
import { NO_IDS, type Rows, sliceRows, ZEROS } from "../batch.ts";
import type { Buffers } from "../buffers.ts";
import type { Stream } from "../operator.ts";

/** From this many rows on, a run makes a batch of its own and is not copied. */
const LONG_RUN = 256;

/** Pairs each of `count` input rows with every one of the rows that `rowsFor` gives for it, in which `rising` may rise. */
export function* crossJoin(
  buffers: Buffers,
  count: number,
  slots: readonly Slot[],
  rowsFor: (row: number) => Rows,
  rising?: Slot,
): Stream {
  let size = 0;
  let sources: Int32Array = NO_IDS;
  let columns: Int32Array[] = [];
  for (let row = 0; row < count; row++) {
    const rows = rowsFor(row);
    for (let from = 0, length: number; from < rows.size; from += length) {
      length = Math.min(rows.size - from, buffers.rows - size);
      if (size === 0 && (count === 1 || length >= LONG_RUN)) {
        const same = row === 0 ? ZEROS : buffers.ints().fill(row, 0, length);
        yield { size: length, sources: same, slots, columns: sliceRows(rows, from, from + length).columns, rising };
        continue;
      }
      if (size === 0) [sources, columns] = [buffers.ints(), slots.map(() => buffers.ints())];
      for (let at = 0; at < length; at++) sources[size + at] = row;
      for (let at = 0; at < columns.length; at++) copy(rows.columns[at], from, length, columns[at], size);
      size += length;
      if (size < buffers.rows) continue;
      yield { size, sources, slots, columns };
      size = 0;
    }
  }
  if (size > 0) yield { size, sources, slots, columns };
}

function copy(source: Int32Array, from: number, length: number, target: Int32Array, start: number): void {
  for (let at = 0; at < length; at++) target[start + at] = source[from + at];
}

import { NO_IDS } from "../batch.ts";
import type { Buffers } from "../buffers.ts";

/** After `count = seek(key)`, the key's items are `items[start]` up to `items[start + count]`. */
export interface Runs {
  readonly items: Int32Array;
  readonly start: number;
  seek(key: number): number;
}

/** Row i pairs input row `sources[i]` with `items[i]`. */
export interface Expansion {
  readonly size: number;
  readonly sources: Int32Array;
  readonly items: Int32Array;
}

/** The input row that is being expanded, and the part of its run that is still to come. */
interface Position {
  row: number;
  items: Int32Array;
  from: number;
  to: number;
}

/** Looks up `count` keys, and gives a row for each item found, a batch at a time. */
export function* expand(buffers: Buffers, runs: Runs, keys: Int32Array, count: number): Iterable<Expansion> {
  const position = { row: -1, items: NO_IDS, from: 0, to: 0 };
  while (position.row < count) {
    const [sources, items] = [buffers.ints(), buffers.ints()];
    const size = fill(position, runs, keys, count, sources, items);
    if (size > 0) yield { size, sources, items };
  }
}

function fill(
  position: Position,
  runs: Runs,
  keys: Int32Array,
  count: number,
  sources: Int32Array,
  found: Int32Array,
): number {
  const capacity = found.length;
  let { row, items, from, to } = position;
  let size = 0;
  for (;;) {
    const end = Math.min(to, from + capacity - size);
    for (; from < end; from++) {
      sources[size] = row;
      found[size++] = items[from];
    }
    if (from < to || ++row === count) break;
    const length = runs.seek(keys[row]);
    items = runs.items;
    from = runs.start;
    to = from + length;
    if (length <= 4 && size + 4 <= capacity && from + 4 <= items.length) {
      // The processor cannot predict how long a short run is, so four items are copied whatever its length.
      sources[size] = sources[size + 1] = sources[size + 2] = sources[size + 3] = row;
      found[size] = items[from];
      found[size + 1] = items[from + 1];
      found[size + 2] = items[from + 2];
      found[size + 3] = items[from + 3];
      size += length;
      from = to;
    }
  }
  position.row = row;
  position.items = items;
  position.from = from;
  position.to = to;
  return size;
}

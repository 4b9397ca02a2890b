import type { Budget } from "../../limits.ts";
import { NO_IDS } from "../batch.ts";
import { RowList } from "./row-list.ts";

/**
 * A multimap from small integer keys, such as a TupleSet's row numbers, to row numbers. It is read like an index's
 * `Cursor`. The rows of a key lie together in a bucket whose room is a power of two; a full bucket moves to the end.
 * After rows 0, 1 and 2 are added with the keys 1, 0 and 1:
 *
 *   keys    start [1, 2], count [1, 2]
 *   items   (0) 1 0 2       the first item is where key 1 was before it moved
 */
export class RowsByKey {
  /** The number of rows added. */
  size = 0;
  items: Int32Array = NO_IDS;
  start = 0;
  private starts: Int32Array = NO_IDS;
  private counts: Int32Array = NO_IDS;
  private readonly keys: RowList;
  private readonly pool: RowList;

  constructor(budget: Budget) {
    this.keys = new RowList(budget, 2);
    this.pool = new RowList(budget, 1);
  }

  /** A key out of range has no rows. */
  seek(key: number): number {
    if (key < 0 || key >= this.counts.length) return 0;
    this.start = this.starts[key];
    return this.counts[key];
  }

  /** Adds the next `count` rows, which have these keys. */
  add(keys: Int32Array, count: number): void {
    let keyCount = this.keys.size;
    for (let row = 0; row < count; row++) if (keys[row] >= keyCount) keyCount = keys[row] + 1;
    this.keys.reserve(keyCount - this.keys.size);
    this.keys.size = keyCount;
    const [starts, counts] = this.keys.columns;
    [this.starts, this.counts] = [starts, counts];
    for (let row = 0; row < count; row++) {
      const key = keys[row];
      const held = counts[key];
      if ((held & (held - 1)) === 0) starts[key] = this.enlarge(starts[key], held);
      this.items[starts[key] + held] = this.size + row;
      counts[key] = held + 1;
    }
    this.size += count;
  }

  clear(): void {
    this.counts.fill(0, 0, this.keys.size);
    this.size = this.keys.size = this.pool.size = 0;
  }

  /** Doubles the room of a full bucket, and returns its start. */
  private enlarge(start: number, count: number): number {
    const { pool } = this;
    const moved = count > 0 && start + count === pool.size ? start : pool.size;
    const end = moved + Math.max(1, 2 * count);
    pool.reserve(end - pool.size);
    pool.size = end;
    const items = (this.items = pool.columns[0]);
    if (moved !== start) for (let at = 0; at < count; at++) items[moved + at] = items[start + at];
    return moved;
  }
}

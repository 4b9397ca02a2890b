import type { Slot } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";
import { gather, type Matches, NO_MATCHES, RowList, type Rows } from "./relation.ts";

/** The result of a join, as row numbers: probing row `left[i]` matches indexed row `right[i]`. */
interface Pairing {
  readonly size: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

/**
 * A multimap from small integer keys, such as a TupleSet's row numbers, to row numbers. The rows of each key form a
 * linked list, newest first. After rows 0, 1 and 2 are added with the keys 1, 0 and 1:
 *
 *   keys: count [1, 2], last row [1, 2]
 *   rows: previous row [-, -, 0]
 */
export class RowsByKey {
  /** For each key: how many rows have it, and the last of them. */
  private readonly keys: RowList;
  /** For each row: the one before it with the same key. */
  private readonly rows: RowList;
  private readonly budget: Budget;

  constructor(budget: Budget, lasting = false) {
    this.keys = new RowList(budget, 2, lasting);
    this.rows = new RowList(budget, 1, lasting);
    this.budget = budget;
  }

  get size(): number {
    return this.rows.size;
  }

  /** Adds `count` rows, whose keys are all below `keyCount`. */
  *add(keys: Int32Array, count: number, keyCount: number): Task<void> {
    this.keys.reserve(keyCount - this.keys.size);
    this.keys.size = keyCount;
    this.rows.reserve(count);
    const [counts, lasts] = this.keys.columns;
    const [previous] = this.rows.columns;
    const first = this.rows.size;
    this.rows.size += count;
    yield* this.budget.batches(count, (from, to) => {
      for (let row = from; row < to; row++) {
        const key = keys[row];
        previous[first + row] = lasts[key];
        lasts[key] = first + row;
        counts[key]++;
      }
    });
  }

  /** Pairs each of `count` keys with every row that has it. A key out of range has none. */
  *pair(keys: Int32Array, count: number): Task<Pairing> {
    const { budget } = this;
    const [counts, lasts] = this.keys.columns;
    const [previous] = this.rows.columns;
    const keyCount = this.keys.size;
    const countOf = (key: number): number => (key >= 0 && key < keyCount ? counts[key] : 0);
    let size = 0;
    for (let row = 0; row < count; row++) size += countOf(keys[row]);
    const left = budget.ints(size);
    const right = budget.ints(size);
    let end = 0;
    const fill = (from: number, to: number): void => {
      for (let row = from; row < to; row++) {
        const start = end;
        end += countOf(keys[row]);
        // A chain runs from its last row back to its first.
        let linked = end > start ? lasts[keys[row]] : 0;
        for (let at = end - 1; at >= start; at--) {
          left[at] = row;
          right[at] = linked;
          linked = previous[linked];
        }
      }
    };
    yield* budget.batches(count, fill, 1 + size / (count + 1));
    return { size, left, right };
  }

  /** Joins each of `count` input rows to the rows of `table` that have its key. */
  *join(keys: Int32Array, count: number, table: Rows["columns"], slots: readonly Slot[]): Task<Matches> {
    const { size, left, right } = yield* this.pair(keys, count);
    if (size === 0) return NO_MATCHES;
    return { size, sources: left, slots, columns: yield* gather(this.budget, table, right, size) };
  }
}

import type { Budget } from "../../limits.ts";
import { NO_IDS, type Rows, ZEROS } from "../batch.ts";

const MIN_CAPACITY = 8;
/** Below this many rows, a loop copies faster than `set` on a subarray. */
const SHORT_COPY = 32;

/** A growable list of rows, stored by column. Entries from `size` on are spare capacity, and zero until first used. */
export class RowList implements Rows {
  size = 0;
  readonly columns: Int32Array[] = [];
  private capacity = 0;
  private readonly budget: Budget;

  constructor(budget: Budget, width: number) {
    for (let at = 0; at < width; at++) this.columns.push(NO_IDS);
    this.budget = budget;
  }

  /** Makes room for that many more rows. It may replace the columns; the old ones keep their rows. */
  reserve(more: number): void {
    if (this.size + more <= this.capacity) return;
    this.capacity = Math.max(this.size + more, this.capacity * 2, MIN_CAPACITY);
    for (let at = 0; at < this.columns.length; at++) {
      const old = this.columns[at];
      this.columns[at] = this.budget.ints(this.capacity);
      if (old.length > 0) this.columns[at].set(old);
      this.budget.free(old);
    }
  }

  push(row: readonly number[]): void {
    this.reserve(1);
    for (let at = 0; at < row.length; at++) this.columns[at][this.size] = row[at];
    this.size++;
  }

  append({ size, columns }: Rows): void {
    this.reserve(size);
    for (let at = 0; at < columns.length; at++) {
      const [from, to] = [columns[at], this.columns[at]];
      if (size >= SHORT_COPY) to.set(from.subarray(0, size), this.size);
      else for (let row = 0; row < size; row++) to[this.size + row] = from[row];
    }
    this.size += size;
  }

  /** Appends the `count` rows of `columns` that are listed, in ascending order, in `rows`. */
  appendListed(columns: readonly Int32Array[], rows: Int32Array, count: number): void {
    if (count === 0 || rows[count - 1] === count - 1) return this.append({ size: count, columns });
    this.reserve(count);
    const { size } = this;
    for (let at = 0; at < columns.length; at++) {
      const [from, to] = [columns[at], this.columns[at]];
      if (from === ZEROS) to.fill(0, size, size + count);
      else for (let row = 0; row < count; row++) to[size + row] = from[rows[row]];
    }
    this.size += count;
  }
}

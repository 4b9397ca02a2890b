import type { Cursor } from "../../../indexes/cursor.ts";
import { lowerBound } from "../../../indexes/sorted-pairs.ts";
import { NONE } from "../../../values/ids.ts";
import type { Budget } from "../../limits.ts";
import { NO_IDS } from "../batch.ts";

/** Searching a run for an item costs about this many looks at the marks. */
const SEARCH_COST = 8;
const MAX_MARKS = 2 ** 21;
/** Marks are not made larger than this many for each item that has been searched for. */
const MARKS_PER_SEARCH = 32;

/**
 * One side of an intersection: the sorted items of one key at a time. It tests candidates by galloping search. Rows
 * arrive grouped by their outer variables, so one key often serves many rows; its items are then marked in a table,
 * and each test is a single look.
 */
export class SortedRun {
  items: Int32Array = NO_IDS;
  from = 0;
  to = 0;
  /** What it costs to take the candidates from this run. A marked run is of more use for testing those of another. */
  costToDrive = 0;
  private cursor: Cursor | undefined;
  private keys: Int32Array = NO_IDS;
  private key: number | undefined;
  /** Where the search for the next candidate starts. */
  private position = 0;
  /** While `isMarked`, `marks[item % marks.length]` is the item for those of the run, and otherwise NONE. */
  private marks: Int32Array = NO_IDS;
  private isMarked = false;
  /** The searches that marks would have saved, for this key and for all keys. */
  private searches = 0;
  private allSearches = 0;
  private readonly budget: Budget;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  open(cursor: Cursor, keys: Int32Array): void {
    this.cursor = cursor;
    this.keys = keys;
  }

  /** Moves to the key of an input row. */
  seek(row: number): void {
    const { cursor } = this;
    const key = this.keys[row];
    if (key !== this.key && cursor) {
      if (this.isMarked) this.setMarks(false);
      const length = cursor.seek(key);
      this.key = key;
      this.items = cursor.items;
      this.from = cursor.start;
      this.to = cursor.start + length;
      this.costToDrive = length;
      this.searches = 0;
    } else if (!this.isMarked && this.searches * SEARCH_COST > 2 * (this.to - this.from)) this.mark();
    this.position = this.from;
  }

  earn(searches: number): void {
    if (this.isMarked) return;
    this.searches += searches;
    this.allSearches += searches;
  }

  /**
   * Copies those of `count` ascending candidates that the run holds to `kept`, from `start` on, and returns how many
   * they are. The two arrays may be the same.
   */
  keepHeld(candidates: Int32Array, first: number, count: number, kept: Int32Array, start: number): number {
    if (!this.isMarked) return this.search(candidates, first, count, kept, start);
    const { marks } = this;
    const mask = marks.length - 1;
    let size = start;
    for (let at = first; at < first + count; at++) {
      const item = candidates[at];
      kept[size] = item;
      size += Number(marks[item & mask] === item);
    }
    return size - start;
  }

  private search(candidates: Int32Array, first: number, count: number, kept: Int32Array, start: number): number {
    const { items, to } = this;
    let { position } = this;
    let size = start;
    for (let at = first; at < first + count && position < to; at++) {
      const item = candidates[at];
      let stride = 1;
      for (; position + stride < to && items[position + stride] < item; stride *= 2) position += stride;
      position = lowerBound(items, item, position, Math.min(position + stride, to));
      if (position < to && items[position] === item) kept[size++] = item;
    }
    this.position = position;
    return size - start;
  }

  private mark(): void {
    // No two items may share a place, so the table must be longer than the distance from the first to the last.
    const span = this.items[this.to - 1] - this.items[this.from] + 1;
    if (span > this.marks.length) {
      if (span > Math.min(MAX_MARKS, this.allSearches * MARKS_PER_SEARCH) || this.budget.isTight) return;
      this.budget.free(this.marks);
      this.marks = this.budget.ints(2 ** (32 - Math.clz32(span))).fill(NONE);
    }
    this.setMarks(true);
    this.costToDrive *= SEARCH_COST;
  }

  private setMarks(isMarked: boolean): void {
    const { items, marks, to } = this;
    const mask = marks.length - 1;
    for (let at = this.from; at < to; at++) marks[items[at] & mask] = isMarked ? items[at] : NONE;
    this.isMarked = isMarked;
  }
}

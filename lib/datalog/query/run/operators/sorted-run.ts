import type { Task } from "../../../../support/task.ts";
import type { Cursor } from "../../../indexes/cursor.ts";
import { lowerBound } from "../../../indexes/sorted-pairs.ts";
import { NO_IDS } from "../batch.ts";
import { RowList } from "../tables/row-list.ts";
import { type Memory, TupleSet } from "../tables/tuple-set.ts";

/** Searching a run for an item costs about as much as entering this many in a bitmap. */
const SEARCH_COST = 8;
/** A run gets a bitmap of at least this many words, or enough for its span of ids if that is less. */
const MIN_WORDS = 8;

/**
 * One side of an intersection: the sorted items of one key at a time. It tests candidates by binary search, until a key
 * has been searched so often that a bitmap of its items pays. A bitmap has a word or two for each item, and an item
 * has the bit of its id modulo the length. If the ids span more than that, a set bit must be confirmed by a search.
 */
export class SortedRun {
  items: Int32Array = NO_IDS;
  from = 0;
  to = 0;
  private cursor: Cursor | undefined;
  private keys: Int32Array = NO_IDS;
  private keyNumbers: Int32Array = NO_IDS;
  private keyNumber = -1;
  private readonly memory: Memory;
  private readonly seen: TupleSet;
  /** For each key seen: where its bitmap ends in `words`, or else the negated number of searches that it has had. */
  private readonly states: RowList;
  private readonly words: RowList;

  constructor(memory: Memory) {
    this.memory = memory;
    this.seen = new TupleSet(memory, 1, true);
    this.states = new RowList(memory.budget, 1);
    this.words = new RowList(memory.budget, 1);
  }

  /** Takes the key of each input row. */
  *open(cursor: Cursor, keys: Int32Array, size: number): Task<void> {
    this.cursor = cursor;
    this.keys = keys;
    this.keyNumbers = yield* this.seen.number({ size, columns: [keys] });
    this.states.reserve(this.seen.size - this.states.size);
    this.states.size = this.seen.size;
  }

  /** Moves to the key of an input row. */
  seek(row: number): void {
    const { cursor } = this;
    if (this.keyNumbers[row] === this.keyNumber || !cursor) return;
    const length = cursor.seek(this.keys[row]);
    this.keyNumber = this.keyNumbers[row];
    this.items = cursor.items;
    this.from = cursor.start;
    this.to = cursor.start + length;
  }

  /**
   * Copies those of `count` ascending candidates that the run holds to `kept`, from `start` on, and returns how many
   * they are. The two arrays may be the same. The run must not be empty.
   */
  keepHeld(candidates: Int32Array, first: number, count: number, kept: Int32Array, start: number): number {
    const states = this.states.columns[0];
    const { items, from, to, keyNumber } = this;
    const lowest = items[from];
    const highest = items[to - 1];
    const wordsToSpan = ((highest - lowest) >> 5) + 1;
    const length = 1 << (32 - Math.clz32(Math.min(wordsToSpan, Math.max(MIN_WORDS, to - from)) - 1));
    if (states[keyNumber] <= 0) {
      const searches = -(states[keyNumber] -= count);
      const isDue = searches * SEARCH_COST > to - from + MIN_WORDS && !this.memory.budget.isTight;
      if (!isDue) return this.search(candidates, first, count, kept, start);
      states[keyNumber] = this.addBitmap(length);
    }
    const bitmap = states[keyNumber] - length;
    const size = keepMarked(this.words.columns[0], bitmap, length - 1, candidates, first, first + count, kept, start);
    const isExact = size === start || (length >= wordsToSpan && kept[start] >= lowest && kept[size - 1] <= highest);
    return isExact ? size - start : this.search(kept, start, size - start, kept, start);
  }

  private search(candidates: Int32Array, first: number, count: number, kept: Int32Array, start: number): number {
    const { items, to } = this;
    let { from } = this;
    let size = start;
    for (let at = first; at < first + count; at++) {
      const item = candidates[at];
      from = lowerBound(items, item, from, to - 1);
      kept[size] = item;
      size += Number(items[from] === item);
    }
    return size - start;
  }

  /** Returns where the bitmap ends. */
  private addBitmap(length: number): number {
    const { items, to } = this;
    this.words.reserve(length);
    const words = this.words.columns[0];
    const bitmap = this.words.size;
    for (let at = this.from; at < to; at++) words[bitmap + ((items[at] >> 5) & (length - 1))] |= 1 << items[at];
    return (this.words.size += length);
  }
}

/** Copies the candidates whose bit is set to `kept`, from `size` on, and returns its new size. */
function keepMarked(
  words: Int32Array,
  bitmap: number,
  mask: number,
  candidates: Int32Array,
  from: number,
  to: number,
  kept: Int32Array,
  size: number,
): number {
  for (let at = from; at < to; at++) {
    const item = candidates[at];
    if (((words[(bitmap + ((item >> 5) & mask)) | 0] >> item) & 1) !== 0) kept[size++] = item;
  }
  return size;
}

import { NONE } from "../values/ids.ts";
import { directoryOf, firstSlot, NO_SLOTS } from "./directory.ts";

/** Row i says that entities[i] has values[i]. The arrays are shared: never write to them. */
export interface Pairs {
  readonly entities: Int32Array;
  readonly values: Int32Array;
}

/** Pairs (keys[i], items[i]), sorted by key and then by item, with the fields of their keys' `Directory`. */
export class SortedPairs {
  readonly keys: Int32Array;
  readonly items: Int32Array;
  readonly keyCount: number;
  readonly starts: Int32Array;
  private readonly lowest: number;
  private readonly emptyGroup: number;
  private readonly slots: Int32Array;
  private readonly hashShift: number;

  constructor(keys: Int32Array, items: Int32Array) {
    const directory = directoryOf(keys);
    this.keys = keys;
    this.items = items;
    this.keyCount = directory.keyCount;
    this.starts = directory.starts;
    this.lowest = directory.lowest;
    this.emptyGroup = directory.emptyGroup;
    this.slots = directory.slots;
    this.hashShift = directory.hashShift;
  }

  /** The key's group; one with no rows if the key is absent. */
  group(key: number): number {
    if (this.slots !== NO_SLOTS) return this.hashedGroup(key);
    const offset = (key - this.lowest) | 0;
    return offset >= 0 && offset < this.emptyGroup ? offset : this.emptyGroup;
  }

  count(key: number): number {
    const group = this.group(key);
    return this.starts[group + 1] - this.starts[group];
  }

  /** Whether the keys are consecutive and have one item each, as in a table's column. Such pairs need no directory. */
  get isColumn(): boolean {
    return this.slots === NO_SLOTS && this.emptyGroup === this.items.length && this.keyCount === this.items.length;
  }

  /** The items of `count` consecutive keys, without copying. Undefined unless the pairs are a column that has them all. */
  slice(firstKey: number, count: number): Int32Array | undefined {
    const row = firstKey - this.lowest;
    return this.isColumn && row >= 0 && row + count <= this.items.length
      ? this.items.subarray(row, row + count)
      : undefined;
  }

  /** Writes the first item of each of `count` keys to `found`, or NONE if it has none. Returns whether all have one. */
  firstItems(keys: Int32Array, count: number, found: Int32Array): boolean {
    const { items, starts } = this;
    let at = 0;
    if (this.isColumn) {
      for (const lowest = this.lowest | 0; at < count; at++) {
        const row = (keys[at] - lowest) >>> 0;
        if (row >= items.length) break;
        found[at] = items[row];
      }
    }
    let isComplete = true;
    for (; at < count; at++) {
      const group = this.group(keys[at]);
      const row = starts[group];
      if (row < starts[group + 1]) found[at] = items[row];
      else {
        found[at] = NONE;
        isComplete = false;
      }
    }
    return isComplete;
  }

  /** The row that holds the pair, or -1. */
  rowOf(key: number, item: number): number {
    const group = this.group(key);
    const end = this.starts[group + 1];
    const row = lowerBound(this.items, item, this.starts[group], end);
    return row < end && this.items[row] === item ? row : -1;
  }

  private hashedGroup(key: number): number {
    const { slots, starts, keys } = this;
    for (let slot = firstSlot(key, this.hashShift); ; slot = (slot + 1) & (slots.length - 1)) {
      const group = slots[slot] - 1;
      if (group < 0) return this.emptyGroup;
      if (keys[starts[group]] === key) return group;
    }
  }
}

/** The first position from `from` up to `to` that holds `wanted` or more; `to` if none does. */
export function lowerBound(sorted: Int32Array, wanted: number, from: number, to: number): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] < wanted) from = middle + 1;
    else to = middle;
  }
  return from;
}

const RADIX_BITS = 11;
const RADIX_MASK = 2 ** RADIX_BITS - 1;

/** The pairs in order of key, by a radix sort. Pairs of equal key keep their order. The arguments are not changed. */
export function sortPairs(keys: Int32Array, items: Int32Array): [keys: Int32Array, items: Int32Array] {
  let lowest = keys.length > 0 ? keys[0] : 0;
  let highest = lowest;
  let sorted = true;
  for (let row = 1; row < keys.length; row++) {
    const key = keys[row];
    if (key < highest) sorted = false;
    else highest = key;
    if (key < lowest) lowest = key;
  }
  const bits = sorted ? 0 : 32 - Math.clz32(highest - lowest);
  for (let shift = 0; shift < bits; shift += RADIX_BITS) [keys, items] = sortByDigit(keys, items, lowest, shift);
  return [keys, items];
}

function sortByDigit(keys: Int32Array, items: Int32Array, lowest: number, shift: number): [Int32Array, Int32Array] {
  const next = new Int32Array(RADIX_MASK + 2);
  for (let row = 0; row < keys.length; row++) next[(((keys[row] - lowest) >>> shift) & RADIX_MASK) + 1]++;
  for (let digit = 1; digit <= RADIX_MASK; digit++) next[digit] += next[digit - 1];
  const sortedKeys = new Int32Array(keys.length);
  const sortedItems = new Int32Array(keys.length);
  for (let row = 0; row < keys.length; row++) {
    const target = next[((keys[row] - lowest) >>> shift) & RADIX_MASK]++;
    sortedKeys[target] = keys[row];
    sortedItems[target] = items[row];
  }
  return [sortedKeys, sortedItems];
}

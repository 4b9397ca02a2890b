import type { SortedPairs } from "./sorted-pairs.ts";

/**
 * Returns a key's items in order of id if patches may have changed them, or undefined if the packed pairs are current.
 */
type PatchLookup = (key: number) => readonly number[] | undefined;

const NO_ITEMS = new Int32Array(0);

/**
 * Probes one direction of an index. After `count = seek(key)`, the key's items are `items[start]` up to
 * `items[start + count]`, in order of id. Both fields hold only until the next `seek`.
 */
export class Cursor {
  items: Int32Array;
  start = 0;
  private readonly pairs: SortedPairs;
  private readonly patchLookup: PatchLookup | undefined;
  private scratch: Int32Array = NO_ITEMS;

  constructor(pairs: SortedPairs, patchLookup: PatchLookup | undefined) {
    this.pairs = pairs;
    this.patchLookup = patchLookup;
    this.items = pairs.items;
  }

  seek(key: number): number {
    const { pairs } = this;
    if (this.patchLookup !== undefined) {
      const patched = this.patchLookup(key);
      if (patched) return this.useScratch(patched);
      this.items = pairs.items;
    }
    const group = pairs.group(key);
    this.start = pairs.starts[group];
    return pairs.starts[group + 1] - this.start;
  }

  private useScratch(items: readonly number[]): number {
    if (this.scratch.length < items.length) this.scratch = new Int32Array(items.length * 2);
    for (let at = 0; at < items.length; at++) this.scratch[at] = items[at];
    this.items = this.scratch;
    this.start = 0;
    return items.length;
  }
}

import type { SortedPairs } from "./sorted-pairs.ts";

/** A key's items in order of id, where they may differ from those in the run. */
type Amend = (key: number) => readonly number[] | undefined;

const NO_ITEMS = new Int32Array(0);

/**
 * Probes one direction of an index. After `count = seek(key)`, the key's items are `items[start]` up to
 * `items[start + count]`, in order of id. Both fields hold only until the next `seek`.
 */
export class Cursor {
  items: Int32Array;
  start = 0;
  private readonly run: SortedPairs;
  private readonly amend: Amend | undefined;
  private scratch: Int32Array = NO_ITEMS;

  constructor(run: SortedPairs, amend: Amend | undefined) {
    this.run = run;
    this.amend = amend;
    this.items = run.items;
  }

  seek(key: number): number {
    const { run } = this;
    if (this.amend !== undefined) {
      const amended = this.amend(key);
      if (amended) return this.hold(amended);
      this.items = run.items;
    }
    const group = run.group(key);
    this.start = run.starts[group];
    return run.starts[group + 1] - this.start;
  }

  private hold(items: readonly number[]): number {
    if (this.scratch.length < items.length) this.scratch = new Int32Array(items.length * 2);
    for (let at = 0; at < items.length; at++) this.scratch[at] = items[at];
    this.items = this.scratch;
    this.start = 0;
    return items.length;
  }
}

/** A list of 32-bit integers. Growing an array to a million numbers takes twice the memory, and all of it in the heap. */
export class IntList {
  length = 0;
  /** It has spare room after `length`, and `push` may replace it. */
  items = new Int32Array(16);

  push(item: number): void {
    if (this.length === this.items.length) {
      const { items } = this;
      (this.items = new Int32Array(4 * items.length)).set(items);
    }
    this.items[this.length++] = item;
  }

  toArray(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** Shorter arrays live inside the JavaScript heap, where making one is cheaper than making a view. */
const SHORTEST_VIEW = 17;
/** A run that needs more takes the rest from the system, and the garbage collector frees it as the run goes. */
const LARGEST_BYTES = 64 * 1024 * 1024;
const ID_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** The buffer of the last run, unless a run has it now or it has been collected. It carries nothing between runs. */
let spare: WeakRef<ArrayBuffer> | undefined;

/** Hands out the columns of one run from a buffer that runs pass on, as fresh memory costs more than most steps do. */
export class Arena {
  private buffer: ArrayBuffer | undefined;
  private borrowed: WeakRef<ArrayBuffer> | undefined;
  private wanted = 0;

  /** A column of zeros, valid until `release`. */
  ints(length: number): Int32Array {
    if (length < SHORTEST_VIEW) return new Int32Array(length);
    if (this.wanted === 0) {
      [this.borrowed, spare] = [spare, undefined];
      this.buffer = this.borrowed?.deref();
    }
    const offset = this.wanted;
    this.wanted += length * ID_BYTES;
    if (!this.buffer || this.wanted > this.buffer.byteLength) return new Int32Array(length);
    return new Int32Array(this.buffer, offset, length).fill(0);
  }

  release(): void {
    if (this.wanted === 0) return;
    const isEnough = this.buffer && this.buffer.byteLength >= Math.min(this.wanted, LARGEST_BYTES);
    spare = isEnough ? this.borrowed : new WeakRef(new ArrayBuffer(Math.min(2 * this.wanted, LARGEST_BYTES)));
  }
}

/** V8 allocates shorter typed arrays on its own heap, which is cheaper than making a view of the buffer. */
const MIN_VIEW_LENGTH = 17;
/** The largest buffer that is kept. Columns that do not fit are allocated one by one and garbage-collected. */
const MAX_BUFFER_BYTES = 64 * 1024 * 1024;
const ID_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** The buffer that the last query released. Undefined while a query is using it. */
let spare: WeakRef<ArrayBuffer> | undefined;

/** A bump allocator for one query's columns. Queries reuse one buffer, as new memory costs more than most steps do. */
export class Arena {
  private buffer: ArrayBuffer | undefined;
  private borrowed: WeakRef<ArrayBuffer> | undefined;
  private wanted = 0;

  /** A column of zeros, valid until `release`. */
  ints(length: number): Int32Array {
    if (length < MIN_VIEW_LENGTH) return new Int32Array(length);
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
    const isEnough = this.buffer && this.buffer.byteLength >= Math.min(this.wanted, MAX_BUFFER_BYTES);
    spare = isEnough ? this.borrowed : new WeakRef(new ArrayBuffer(Math.min(2 * this.wanted, MAX_BUFFER_BYTES)));
  }
}

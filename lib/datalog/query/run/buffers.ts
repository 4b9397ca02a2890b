import type { Edn } from "../../../edn/index.ts";
import type { Program } from "../check/program.ts";
import type { Budget } from "../limits.ts";
import { type Column, MAX_BATCH_ROWS, ZEROS } from "./batch.ts";

/** Two views of the same memory. */
interface Buffer {
  readonly ints: Int32Array;
  readonly floats: Float64Array;
}

const CELL_BYTES = Float64Array.BYTES_PER_ELEMENT;
const MIN_BATCH_ROWS = 16;
/** Batches are shortened until they would take at most this share of the memory limit. */
const MEMORY_SHARE = 1 / 8;
/** The buffers that a step may take beyond one for each variable. */
const EXTRA_BUFFERS = 4;
const MAX_KEPT = 64;

/** The full-size buffers that the last query released. */
let spare: Buffer[] | undefined;

/**
 * Lends columns as long as a batch, with any content. Batches flow depth first, so what a step takes is done with
 * before what the step ahead of it took, and the buffers form a stack: to give them back, restore an earlier `top`.
 */
export class Buffers {
  /** The most rows in a batch. */
  readonly rows: number;
  top = 0;
  private charged = 0;
  private stack: Buffer[] | undefined;
  private readonly budget: Budget;

  constructor(budget: Budget, { bodies }: Program, mostRows = MAX_BATCH_ROWS) {
    let buffers = 1;
    for (const { goals, names } of bodies) buffers += goals.length * (names.length + EXTRA_BUFFERS);
    const fitting = Math.floor((budget.maxBytes * MEMORY_SHARE) / (buffers * CELL_BYTES));
    this.rows = Math.min(mostRows, MAX_BATCH_ROWS, Math.max(MIN_BATCH_ROWS, fitting));
    this.budget = budget;
  }

  ints(): Int32Array {
    return this.take().ints;
  }

  floats(): Float64Array {
    return this.take().floats;
  }

  /** Copies the `size` rows that are listed in `rows` out of a column of ids. */
  gatherIds(ids: Int32Array, rows: Int32Array, size: number): Int32Array {
    if (ids === ZEROS || (rows === ZEROS && ids[0] === 0)) return ZEROS;
    const gathered = this.ints();
    if (rows === ZEROS) return gathered.fill(ids[0], 0, size);
    for (let at = 0; at < size; at++) gathered[at] = ids[rows[at]];
    return gathered;
  }

  gather(column: Column, rows: Int32Array, size: number): Column {
    if (column instanceof Int32Array) return this.gatherIds(column, rows, size);
    if (column instanceof Float64Array) {
      const gathered = this.floats();
      for (let at = 0; at < size; at++) gathered[at] = column[rows[at]];
      return gathered;
    }
    const values = new Array<Edn>(size);
    for (let at = 0; at < size; at++) values[at] = column[rows[at]];
    return values;
  }

  /** Leaves the buffers to the next query. */
  release(): void {
    if (!this.stack || this.rows !== MAX_BATCH_ROWS) return;
    if (this.stack.length > MAX_KEPT) this.stack.length = MAX_KEPT;
    spare = this.stack;
    this.stack = undefined;
  }

  private take(): Buffer {
    const stack = (this.stack ??= this.borrow());
    if (this.top === this.charged) {
      this.budget.chargeLasting(this.rows * CELL_BYTES);
      if (this.charged++ === stack.length) {
        const floats = new Float64Array(this.rows);
        stack.push({ floats, ints: new Int32Array(floats.buffer, 0, this.rows) });
      }
    }
    return stack[this.top++];
  }

  private borrow(): Buffer[] {
    if (this.rows !== MAX_BATCH_ROWS) return [];
    const borrowed = spare ?? [];
    spare = undefined;
    return borrowed;
  }
}

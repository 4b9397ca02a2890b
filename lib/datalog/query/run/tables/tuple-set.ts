import type { Task } from "../../../../support/task.ts";
import type { Budget } from "../../limits.ts";
import { NO_IDS, type Rows, sliceRows } from "../batch.ts";
import type { Buffers } from "../buffers.ts";
import { Grid } from "./grid.ts";
import { ABSENT, enterRows, probeRows } from "./hash-slots.ts";
import { RowList } from "./row-list.ts";

const MIN_SLOTS = 16;
/** For fewer batches of rows, measuring a grid costs more than it saves. */
const MIN_BATCHES_FOR_GRID = 1 / 2;
/** A grid may take this many 32-bit words for each row. A hash table takes two to four. */
const GRID_WORDS_PER_ROW = 16;
const MAX_GRID_WORDS = 2 ** 24;
/** Clearing keeps a table of this many slots, however few rows it held. */
const KEPT_SLOTS = 2 ** 13;

export interface Memory {
  readonly budget: Budget;
  readonly buffers: Buffers;
}

/**
 * A set of rows of ids, numbered from 0 in the order in which they were added. Where the ids lie close together, as
 * those of a graph's nodes or of a few categories do, a row is found by its cell in a `Grid`, and otherwise by hashing.
 * Each method takes at most one batch of rows.
 */
export class TupleSet {
  readonly rows: RowList;
  /** Hash slots; or for each cell of the grid, a row's number plus one if `isNumbered`, and else one bit. */
  private table: Int32Array = NO_IDS;
  private grid: Grid | undefined;
  private readonly memory: Memory;
  private readonly isNumbered: boolean;

  /** Only a set that `isNumbered` can tell a row's number. */
  constructor(memory: Memory, width: number, isNumbered = false) {
    this.rows = new RowList(memory.budget, width);
    this.memory = memory;
    this.isNumbered = isNumbered;
  }

  get size(): number {
    return this.rows.size;
  }

  /** Adds the rows that are new, and returns their count. It lists their positions in `fresh`, and numbers every row. */
  *add(rows: Rows, fresh?: Int32Array, numbers?: Int32Array): Task<number> {
    const { buffers } = this.memory;
    const { top } = buffers;
    const before = this.size;
    fresh ??= buffers.ints();
    numbers ??= buffers.ints();
    if (rows.columns.length === 0) {
      numbers.fill(0, 0, rows.size);
      fresh[0] = 0;
      this.rows.size ||= Math.min(rows.size, 1);
    } else {
      while (!this.tryAdd(rows, fresh, numbers)) yield* this.rebuild(rows);
    }
    buffers.top = top;
    return this.size - before;
  }

  /** Adds the rows that are new, and returns the number of each row in a buffer. */
  *number(rows: Rows): Task<Int32Array> {
    const numbers = this.memory.buffers.ints();
    yield* this.add(rows, undefined, numbers);
    return numbers;
  }

  /** The number of each row, or ABSENT, in a buffer. */
  find(rows: Rows): Int32Array {
    const { grid, table } = this;
    const numbers = this.memory.buffers.ints();
    if (this.size === 0 || rows.columns.length === 0) return numbers.fill(this.size - 1, 0, rows.size);
    if (!grid) probeRows(table, this.rows, rows, numbers, undefined);
    else {
      grid.locateEach(rows, numbers);
      for (let row = 0; row < rows.size; row++) numbers[row] = numbers[row] < 0 ? ABSENT : table[numbers[row]] - 1;
    }
    return numbers;
  }

  clear(): void {
    if (this.size === 0) return;
    if (this.table.length > KEPT_SLOTS + GRID_WORDS_PER_ROW * this.size) this.allocate(0, undefined);
    else this.table.fill(0);
    this.rows.size = 0;
  }

  private tryAdd(rows: Rows, fresh: Int32Array, numbers: Int32Array): boolean {
    const { grid, table, size } = this;
    if (rows.size === 0) return true;
    if (grid) {
      if (!grid.locate(rows, numbers)) return false;
      const count = this.isNumbered
        ? numberCells(table, numbers, rows.size, size, fresh)
        : markCells(table, numbers, rows.size, fresh);
      this.rows.appendListed(rows.columns, fresh, count);
      return true;
    }
    if ((size + rows.size) * 2 > table.length) return false;
    this.rows.reserve(rows.size);
    probeRows(table, this.rows, rows, numbers, fresh);
    return true;
  }

  /** Makes a grid or a larger hash table, with room for the `coming` rows, and enters the present ones. */
  private *rebuild(coming: Rows): Task<void> {
    const { budget, buffers } = this.memory;
    const count = this.size + coming.size;
    const grid = count >= MIN_BATCHES_FOR_GRID * buffers.rows ? new Grid(this.rows, coming, this.grid) : undefined;
    const words = Math.ceil((grid?.cells ?? Infinity) / (this.isNumbered ? 1 : 32));
    const hashSlots = Math.max(MIN_SLOTS, 2 ** (32 - Math.clz32(count * 2 - 1)));
    const affordable = budget.isTight ? hashSlots : GRID_WORDS_PER_ROW * count;
    if (words <= Math.min(MAX_GRID_WORDS, Math.max(affordable, this.table.length))) this.allocate(words, grid);
    else this.allocate(hashSlots, undefined);

    const [cells, fresh] = [buffers.ints(), buffers.ints()];
    for (let from = 0; from < this.size; from += buffers.rows) {
      const to = Math.min(this.size, from + buffers.rows);
      if (!this.grid) enterRows(this.table, this.rows, from, to);
      else {
        this.grid.locate(sliceRows(this.rows, from, to), cells);
        if (this.isNumbered) numberCells(this.table, cells, to - from, from, fresh);
        else markCells(this.table, cells, to - from, fresh);
      }
      if (budget.shouldYield((to - from) * coming.columns.length)) yield;
    }
  }

  private allocate(words: number, grid: Grid | undefined): void {
    const { budget } = this.memory;
    if (words > 0 && words <= this.table.length && grid) this.table.fill(0);
    else {
      budget.free(this.table);
      this.table = budget.ints(words);
    }
    this.grid = grid;
  }
}

/** Replaces each cell with its row's number. New rows are numbered from `next` on, and listed in `fresh`. */
function numberCells(table: Int32Array, cells: Int32Array, count: number, next: number, fresh: Int32Array): number {
  let added = 0;
  for (let row = 0; row < count; row++) {
    let entry = table[cells[row]];
    if (entry === 0) {
      fresh[added++] = row;
      table[cells[row]] = entry = next + added;
    }
    cells[row] = entry - 1;
  }
  return added;
}

/** Sets each cell's bit, and lists in `fresh` the rows whose bit was clear. */
function markCells(bits: Int32Array, cells: Int32Array, count: number, fresh: Int32Array): number {
  let added = 0;
  for (let row = 0; row < count; row++) {
    const cell = cells[row];
    const word = bits[cell >> 5];
    bits[cell >> 5] = word | (1 << cell);
    fresh[added] = row;
    added += ~(word >> cell) & 1;
  }
  return added;
}

import type { Slot } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";

/**
 * Rows of value ids, stored by column: `columns[slot][row]` is the id of that variable in that row. An unbound slot has
 * no column. Relations share columns, so never write to one. A column may be longer than `size`.
 */
export interface Relation {
  readonly size: number;
  readonly columns: readonly Int32Array[];
}

/** The same layout as a `Relation`, but with the columns numbered from 0 and not by slot. */
export type Rows = Relation;

/**
 * An operator's output, before `extend` joins it to the input. Row i extends input row `sources[i]`, or input row i if
 * there are no `sources`. If input row 0 matches twice and row 2 once, `sources` is [0, 0, 2].
 */
export interface Matches {
  readonly size: number;
  readonly sources?: Int32Array;
  /** The slot of each column. Where a slot is bound already, or comes twice, the values must agree. */
  readonly slots: readonly Slot[];
  readonly columns: readonly Int32Array[];
}

export const NO_IDS = new Int32Array(0);
export const NO_MATCHES: Matches = { size: 0, slots: [], columns: [] };
/** The relation of one row that binds nothing. */
export const UNIT: Relation = { size: 1, columns: [] };

export const boundColumn = (relation: Relation, slot: Slot): Int32Array | undefined =>
  slot < 0 ? undefined : relation.columns[slot];

export const columnsAt = (relation: Relation, slots: readonly Slot[]): Int32Array[] =>
  slots.map((slot) => relation.columns[slot]);

export const selection = (size: number, sources: Int32Array): Matches => ({ size, sources, slots: [], columns: [] });

export function relationOf(size: number, slots: readonly Slot[], columns: readonly Int32Array[]): Relation {
  const bySlot: Int32Array[] = [];
  for (let at = 0; at < slots.length; at++) bySlot[slots[at]] = columns[at];
  return { size, columns: bySlot };
}

/** A column of `size` consecutive numbers, starting at `first`. */
export function sequence(budget: Budget, size: number, first = 0): Int32Array {
  const numbers = budget.ints(size);
  for (let row = 0; row < size; row++) numbers[row] = first + row;
  return numbers;
}

function copyRows(from: Int32Array, rows: Int32Array, to: Int32Array, start: number, end: number): void {
  for (let row = start; row < end; row++) to[row] = from[rows[row]];
}

/** Copies the rows whose numbers are listed in `rows` out of each column. */
export function* gather(
  budget: Budget,
  columns: readonly Int32Array[],
  rows: Int32Array,
  size: number,
): Task<Int32Array[]> {
  const gathered = columns.map(() => budget.ints(size));
  if (columns.length === 0) return gathered;
  const copy = (from: number, to: number): void => {
    for (let at = 0; at < columns.length; at++) copyRows(columns[at], rows, gathered[at], from, to);
  };
  yield* budget.batches(size, copy, columns.length);
  return gathered;
}

/** Joins what an operator found to its input, keeping only the slots in `keep`. */
export function* extend(budget: Budget, input: Relation, found: Matches, keep: readonly Slot[]): Task<Relation> {
  const hasRepeatedSlot = found.slots.some((slot, at) => boundColumn(input, slot) || found.slots.indexOf(slot) < at);
  const { size, sources, slots, columns } =
    hasRepeatedSlot && found.size > 0 ? yield* filterConsistent(budget, input, found) : found;
  if (size === 0) return NO_MATCHES;
  const carried = keep.filter((slot) => boundColumn(input, slot));
  const old = columnsAt(input, carried);
  const moved = sources && carried.length > 0 ? yield* gather(budget, old, sources, size) : old;
  const result: Int32Array[] = [];
  for (let at = 0; at < slots.length; at++) if (keep.includes(slots[at])) result[slots[at]] = columns[at];
  for (let at = 0; at < carried.length; at++) result[carried[at]] = moved[at];
  return { size, columns: result };
}

function* filterConsistent(budget: Budget, input: Relation, found: Matches): Task<Matches> {
  const { slots, columns } = found;
  const sources = found.sources ?? sequence(budget, found.size);
  const kept = budget.ints(found.size);
  const bound = slots.map((slot) => boundColumn(input, slot));
  const first = slots.map((slot) => columns[slots.indexOf(slot)]);
  let size = 0;
  const select = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      let at = 0;
      while (at < slots.length && columns[at][row] === (bound[at]?.[sources[row]] ?? first[at][row])) at++;
      if (at === slots.length) kept[size++] = row;
    }
  };
  yield* budget.batches(found.size, select, slots.length);
  const [keptSources, ...keptColumns] = yield* gather(budget, [sources, ...columns], kept, size);
  return { size, sources: keptSources, slots, columns: keptColumns };
}

/** A growable list of rows, stored by column. Entries from `size` on are spare capacity. */
export class RowList implements Rows {
  size = 0;
  readonly columns: Int32Array[];
  private capacity = 0;
  private readonly allocate: (length: number) => Int32Array;

  /** With `lasting`, the memory is charged to the budget until the query ends, and not only for the current step. */
  constructor(budget: Budget, width: number, lasting = false) {
    this.columns = new Array<Int32Array>(width).fill(NO_IDS);
    this.allocate = (length) => budget.ints(length, lasting);
  }

  /** Makes room for that many more rows. It may replace the columns; the old ones keep their rows. */
  reserve(more: number): void {
    if (this.size + more <= this.capacity) return;
    this.capacity = Math.max(this.size + more, this.capacity * 2, 8);
    for (let at = 0; at < this.columns.length; at++) {
      const grown = this.allocate(this.capacity);
      if (this.size > 0) grown.set(this.columns[at]);
      this.columns[at] = grown;
    }
  }

  push(row: readonly number[]): void {
    this.reserve(1);
    for (let at = 0; at < row.length; at++) this.columns[at][this.size] = row[at];
    this.size++;
  }

  append({ size, columns }: Rows): void {
    this.reserve(size);
    for (let at = 0; at < columns.length; at++) this.columns[at].set(columns[at].subarray(0, size), this.size);
    this.size += size;
  }
}

/** The rows from `start` on, without a copy. */
export function rowsFrom({ size, columns }: Rows, start: number): Rows {
  return { size: size - start, columns: columns.map((column) => (start === 0 ? column : column.subarray(start))) };
}

import type { Edn } from "../../../edn/index.ts";
import type { Slot } from "../check/program.ts";

/** Few enough that a step's columns stay in the processor's cache, and enough that its fixed costs do not count. */
export const MAX_BATCH_ROWS = 2048;

/**
 * One variable's values for the rows of a batch. Most columns hold ids. A function's results stay numbers (never NaN)
 * or plain values until a step needs their ids, which many never do.
 */
export type Column = Int32Array | Float64Array | Edn[];

/**
 * The rows that pass from one step to the next: `columns[slot][row]`. An unbound slot has no column. A column may be
 * longer than `size`, and may be part of an index, so never write to one. Whoever keeps rows must copy them.
 */
export interface Batch {
  readonly size: number;
  readonly columns: Column[];
  /** A slot whose ids rise from each row to the next. If they rise by one, an attribute's values can be had as a slice. */
  readonly rising?: Slot;
}

/** Any number of rows of ids, with the columns numbered from 0 and not by slot. */
export interface Rows {
  readonly size: number;
  readonly columns: readonly Int32Array[];
}

/**
 * An operator's output, before `extend` joins it to the input. Row i extends input row `sources[i]`, or input row i if
 * there are no `sources`. If input row 0 matches twice and row 2 once, `sources` is [0, 0, 2].
 */
export interface Matches {
  readonly size: number;
  readonly sources?: Int32Array;
  /** The slot of each column, or NO_SLOT. Where a slot is bound already, or comes twice, the values must agree. */
  readonly slots: readonly Slot[];
  readonly columns: readonly Column[];
  readonly rising?: Slot;
}

export const NO_IDS = new Int32Array(0);
/** Loops recognise this column and skip it. It is common, as the call number of a lone call or the source of its rows. */
export const ZEROS = new Int32Array(MAX_BATCH_ROWS);
export const ROW_NUMBERS = ZEROS.map((_, row) => row);
export const NO_MATCHES: Matches = { size: 0, slots: [], columns: [] };
/** The batch of one row that binds nothing. */
export const UNIT: Batch = { size: 1, columns: [] };

/** Keeps `size` of the input's `count` rows: those listed, in ascending order, in `sources`. */
export function selection(size: number, sources: Int32Array, count: number): Matches {
  return { size, sources: size === count ? undefined : sources, slots: NO_MATCHES.slots, columns: NO_MATCHES.columns };
}

export function bySlot<T>(slots: readonly Slot[], columns: readonly T[]): T[] {
  const placed: T[] = [];
  for (let at = 0; at < slots.length; at++) placed[slots[at]] = columns[at];
  return placed;
}

/** The rows from `from` up to `to`, without a copy. */
export function sliceRows({ columns }: Rows, from: number, to: number): Rows {
  return { size: to - from, columns: columns.map((column) => (from === 0 ? column : column.subarray(from, to))) };
}

/** Lists the first `count` rows whose id is `wanted`, or with `isEqual` false those whose id is not. */
export function selectId(ids: Int32Array, count: number, wanted: number, isEqual: boolean, rows: Int32Array): number {
  const flip = isEqual ? 0 : 1;
  let size = 0;
  // Here and in the other filters, every row is written and only the count depends on the test, so nothing branches.
  for (let row = 0; row < count; row++) {
    rows[size] = row;
    size += Number(ids[row] === wanted) ^ flip;
  }
  return size;
}

/** As `selectId`, with an id wanted for each row. */
export function selectEqual(a: Int32Array, b: Int32Array, count: number, isEqual: boolean, rows: Int32Array): number {
  const flip = isEqual ? 0 : 1;
  let size = 0;
  for (let row = 0; row < count; row++) {
    rows[size] = row;
    size += Number(a[row] === b[row]) ^ flip;
  }
  return size;
}

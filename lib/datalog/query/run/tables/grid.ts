import type { Rows } from "../batch.ts";

/** The ids from `lowest` on, `span` of them. */
interface Extent {
  readonly lowest: number;
  readonly span: number;
}

/** The room that a new grid leaves on each side, as a share of the span. */
const MARGIN = 1 / 16;

function extentOf(parts: readonly Rows[], at: number): Extent {
  let lowest = Infinity;
  let highest = -Infinity;
  for (const { size, columns } of parts) {
    const ids = columns[at];
    for (let row = 0; row < size; row++) {
      if (ids[row] < lowest) lowest = ids[row];
      if (ids[row] > highest) highest = ids[row];
    }
  }
  return { lowest, span: highest - lowest + 1 };
}

/** An extent that has been outgrown doubles on that side, so that ids which keep rising cause few new grids. */
function widened({ lowest, span }: Extent, before: Extent | undefined): Extent {
  if (!before) return { lowest: lowest - Math.floor(span * MARGIN), span: span + 2 * Math.floor(span * MARGIN) };
  const end = before.lowest + before.span;
  const from = lowest < before.lowest ? lowest - span : before.lowest;
  const to = lowest + span > end ? lowest + 2 * span : end;
  return { lowest: from, span: to - from };
}

/**
 * Gives each possible row a cell number, where the ids of every column lie close together. With ids from 10 to 12 in
 * one column and from 50 to 53 in the other there are 12 cells, and the row (11, 52) has cell 1 × 4 + 2.
 */
export class Grid {
  readonly cells: number;
  private readonly extents: readonly Extent[];

  /** A grid for the rows of all parts. `outgrown` is the one that they no longer fit. */
  constructor(parts: readonly Rows[], outgrown?: Grid) {
    this.extents = parts[0].columns.map((_, at) => widened(extentOf(parts, at), outgrown?.extents[at]));
    this.cells = this.extents.reduce((cells, { span }) => cells * span, 1);
  }

  /** Writes the cell of each row to `cells`. False if some row lies outside the grid. */
  locate({ size, columns }: Rows, cells: Int32Array): boolean {
    for (let at = 0; at < columns.length; at++) {
      const { lowest, span } = this.extents[at];
      if (!addDigit(columns[at], size, lowest | 0, span | 0, at === 0 ? 0 : span | 0, cells)) return false;
    }
    return true;
  }

  /** As `locate`, but a row outside the grid gets a negative cell. */
  locateEach({ size, columns }: Rows, cells: Int32Array): void {
    cells.fill(0, 0, size);
    for (let at = 0; at < columns.length; at++) {
      const { lowest, span } = this.extents[at];
      const ids = columns[at];
      for (let row = 0; row < size; row++) {
        const digit = ids[row] - lowest;
        cells[row] = digit < 0 || digit >= span || cells[row] < 0 ? -1 : cells[row] * span + digit;
      }
    }
  }
}

function addDigit(
  ids: Int32Array,
  size: number,
  lowest: number,
  span: number,
  base: number,
  cells: Int32Array,
): boolean {
  for (let row = 0; row < size; row++) {
    const digit = (ids[row] - lowest) | 0;
    if (digit < 0 || digit >= span) return false;
    cells[row] = Math.imul(cells[row], base) + digit;
  }
  return true;
}

import { type Rows, ZEROS } from "../batch.ts";

/** The ids from `lowest` on, `span` of them. */
interface Extent {
  readonly lowest: number;
  readonly span: number;
}

/** The room that a new grid leaves on each side, as a share of the span. */
const MARGIN = 1 / 16;

function extentOf(ids: Int32Array, size: number): Extent {
  let lowest = ids[0];
  let highest = lowest;
  for (let row = 1; row < size; row++) {
    const id = ids[row];
    if (id < lowest) lowest = id;
    if (id > highest) highest = id;
  }
  return { lowest, span: highest - lowest + 1 };
}

function union(a: Extent, b: Extent): Extent {
  const lowest = Math.min(a.lowest, b.lowest);
  return { lowest, span: Math.max(a.lowest + a.span, b.lowest + b.span) - lowest };
}

function withMargins({ lowest, span }: Extent): Extent {
  return { lowest: lowest - Math.floor(span * MARGIN), span: span + 2 * Math.floor(span * MARGIN) };
}

/** An extent that has been outgrown doubles on that side, so that ids which keep rising cause few new grids. */
function widened(before: Extent, wanted: Extent): Extent {
  const { lowest, span } = union(before, wanted);
  if (span === before.span) return before;
  return { lowest: lowest < before.lowest ? lowest - span : lowest, span: 2 * span };
}

/** An extent that holds no rows can move to where the next ones are, and keep its size. */
function moved(before: Extent, wanted: Extent): Extent {
  return union(before, wanted).span === before.span ? before : { ...wanted, span: Math.max(wanted.span, before.span) };
}

/**
 * Gives each possible row a cell number, where the ids of every column lie close together. With ids from 10 to 12 in
 * one column and from 50 to 53 in the other there are 12 cells, and the row (11, 52) has cell 1 × 4 + 2.
 */
export class Grid {
  readonly cells: number;
  private readonly extents: readonly Extent[];

  /** A grid for the rows of a set, and those that are `coming`. `outgrown` is the set's last grid, which they do not fit. */
  constructor(held: Rows, coming: Rows, outgrown: Grid | undefined) {
    this.extents = coming.columns.map((ids, at) => {
      const wanted = extentOf(ids, coming.size);
      if (outgrown) return (held.size > 0 ? widened : moved)(outgrown.extents[at], wanted);
      return withMargins(held.size > 0 ? union(extentOf(held.columns[at], held.size), wanted) : wanted);
    });
    this.cells = this.extents.reduce((cells, { span }) => cells * span, 1);
  }

  /** Writes the cell of each row to `cells`. False if some row lies outside the grid. */
  locate({ size, columns }: Rows, cells: Int32Array): boolean {
    const { extents } = this;
    const varying = columns
      .map((_, at) => at)
      .filter((at) => columns[at] !== ZEROS || extents[at].lowest !== 0 || extents[at].span !== 1);
    if (varying.length < 2) {
      const [at = 0] = varying;
      return locateOne(columns[at], extents[at], size, cells);
    }
    // The cells so far are the ids of the next pass's first column.
    let [ids, extent] = [columns[varying[0]], extents[varying[0]]];
    for (const at of varying.slice(1)) {
      if (!locateTwo(ids, extent, columns[at], extents[at], size, cells)) return false;
      [ids, extent] = [cells, { lowest: 0, span: extent.span * extents[at].span }];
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

function locateOne(ids: Int32Array, extent: Extent, size: number, cells: Int32Array): boolean {
  const [lowest, span] = [extent.lowest | 0, extent.span >>> 0];
  for (let row = 0; row < size; row++) {
    const cell = (ids[row] - lowest) >>> 0;
    if (cell >= span) return false;
    cells[row] = cell;
  }
  return true;
}

function locateTwo(a: Int32Array, ofA: Extent, b: Int32Array, ofB: Extent, size: number, cells: Int32Array): boolean {
  const [lowestA, spanA, lowestB, spanB] = [ofA.lowest | 0, ofA.span >>> 0, ofB.lowest | 0, ofB.span >>> 0];
  for (let row = 0; row < size; row++) {
    const x = (a[row] - lowestA) >>> 0;
    const y = (b[row] - lowestB) >>> 0;
    if (x >= spanA || y >= spanB) return false;
    cells[row] = (Math.imul(x, spanB) + y) | 0;
  }
  return true;
}

import type { Edn } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import type { LocalValueTable } from "../../values/local-table.ts";
import type { Budget } from "../limits.ts";

/** Small enough to stay out of V8's large-object space, which takes arrays of more than about 16,000 items. */
const CHUNK = 4096;

/**
 * Builds `size` rows by calling `make` for one chunk at a time; a row costs `weight` steps. The chunks are concatenated
 * only at the end. V8 would promote one large array to the old generation at the first garbage collection, and its rows
 * would then stay in memory until a full collection.
 */
export function* inChunks(
  budget: Budget,
  size: number,
  weight: number,
  make: (from: number, to: number) => Edn[][],
): Task<Edn[][]> {
  const chunks: Edn[][][] = [];
  for (let from = 0; from < size; from += CHUNK) {
    const to = Math.min(size, from + CHUNK);
    chunks.push(make(from, to));
    if (budget.shouldYield((to - from) * weight)) yield;
  }
  return chunks.length === 1 ? chunks[0] : ([] as Edn[][]).concat(...chunks);
}

/**
 * Used in place of an array literal. Once the arrays from a literal survive a garbage collection, as those of a kept
 * result do, V8 allocates all later ones in the old generation, which is several times slower.
 */
const rowOf = (...values: Edn[]): Edn[] => values;

/** Rows `from` up to `to` of the columns, as values. */
export function decodeRows(values: LocalValueTable, columns: readonly Int32Array[], from: number, to: number): Edn[][] {
  const rows = new Array<Edn[]>(to - from);
  const [a, b, c, d] = columns;
  const width = columns.length;
  for (let row = 0, at = from; at < to; row++, at++) {
    if (width === 1) rows[row] = rowOf(values.decode(a[at]));
    else if (width === 2) rows[row] = rowOf(values.decode(a[at]), values.decode(b[at]));
    else if (width === 3) rows[row] = rowOf(values.decode(a[at]), values.decode(b[at]), values.decode(c[at]));
    else if (width === 4) {
      rows[row] = rowOf(values.decode(a[at]), values.decode(b[at]), values.decode(c[at]), values.decode(d[at]));
    } else {
      const wide = new Array<Edn>(width);
      for (let column = 0; column < width; column++) wide[column] = values.decode(columns[column][at]);
      rows[row] = wide;
    }
  }
  return rows;
}

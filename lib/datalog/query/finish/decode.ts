import type { Edn } from "../../../edn/index.ts";
import type { ValueScope } from "../../values/scope.ts";
import type { Budget, Task } from "../limits.ts";

/** V8 puts an array of more than about 16,000 items in a space of its own. */
const CHUNK = 4096;

/**
 * The rows that `make` gives for each stretch of the numbers up to `size`; one costs `weight` steps. They are joined
 * only at the end: a large array that is being filled is promoted by any collection, and then keeps its rows alive
 * until the next full one.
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
    if (budget.due((to - from) * weight)) yield;
  }
  return chunks.length === 1 ? chunks[0] : ([] as Edn[][]).concat(...chunks);
}

/**
 * As quick as an array literal. But once a literal's arrays have outlived a collection, as those of one kept answer do,
 * V8 makes all later ones in the old generation, which is several times slower.
 */
const rowOf = (...values: Edn[]): Edn[] => values;

/** Rows `from` up to `to` of the columns, as values. */
export function decodeRows(values: ValueScope, columns: readonly Int32Array[], from: number, to: number): Edn[][] {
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

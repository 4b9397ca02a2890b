import type { Edn } from "../../../edn/index.ts";
import type { ValueScope } from "../../values/scope.ts";

/** Writes rows `from` up to `to` of `rows`, reading `first` rows further on. A literal of known length is quickest to make. */
export function decodeRows(
  values: ValueScope,
  columns: readonly Int32Array[],
  first: number,
  rows: Edn[][],
  from: number,
  to: number,
): void {
  const [a, b, c, d] = columns;
  const width = columns.length;
  for (let row = from, at = first + from; row < to; row++, at++) {
    if (width === 1) rows[row] = [values.decode(a[at])];
    else if (width === 2) rows[row] = [values.decode(a[at]), values.decode(b[at])];
    else if (width === 3) rows[row] = [values.decode(a[at]), values.decode(b[at]), values.decode(c[at])];
    else if (width === 4)
      rows[row] = [values.decode(a[at]), values.decode(b[at]), values.decode(c[at]), values.decode(d[at])];
    else {
      const wide = new Array<Edn>(width);
      for (let column = 0; column < width; column++) wide[column] = values.decode(columns[column][at]);
      rows[row] = wide;
    }
  }
}

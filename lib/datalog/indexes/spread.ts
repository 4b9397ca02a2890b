/** How the rows of a column are shared among its keys. */
export interface Spread {
  /** The number of different keys; at least 1. */
  readonly distinct: number;
  /**
   * The standard deviation of the rows for each key, as a multiple of their mean. It is 0 if all keys are equally
   * common, and large if a few hold most of the rows.
   */
  readonly skew: number;
}

const SAMPLE_SIZE = 4096;

/** The same rows each time, so that equal data gets equal plans. No row is drawn twice. */
function sampleOf(column: Int32Array): Int32Array {
  if (column.length <= SAMPLE_SIZE) return column.slice();
  let state = 1;
  const rows = new Int32Array(SAMPLE_SIZE).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state / 2 ** 32) * column.length;
  });
  return rows
    .sort()
    .filter((row, at) => at === 0 || row !== rows[at - 1])
    .map((row) => column[row]);
}

/** Exact for a short column, and estimated from a sample for a long one. */
export function spreadOf(column: Int32Array): Spread {
  const rows = column.length;
  if (rows <= 1) return { distinct: 1, skew: 0 };
  const sample = sampleOf(column).sort();
  const drawn = sample.length;
  let seen = 0;
  let seenOnce = 0;
  let equalPairs = 0;
  for (let from = 0, to = 1; from < drawn; from = to++, seen++) {
    while (to < drawn && sample[to] === sample[from]) to++;
    if (to - from === 1) seenOnce++;
    equalPairs += (to - from) * (to - from - 1);
  }
  // The estimator of Haas and Stokes: the more keys were seen only once, the more were not seen at all.
  const distinct = Math.round((drawn * seen) / (drawn - seenOnce + (seenOnce * drawn) / rows));
  const rowsLikeEach = 1 + (equalPairs * (rows - 1)) / (drawn * (drawn - 1));
  return { distinct, skew: Math.sqrt(Math.max(0, (rowsLikeEach * distinct) / rows - 1)) };
}

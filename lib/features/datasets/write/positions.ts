// A row's position orders it as in the file. Positions are spaced apart, so that a re-import can put a new or moved row
// between two others, and leave those unchanged:
//
//   stored     1024   new    2048   4096   3072
//   assigned   1024   1536   2048   2560   3072      only the new row and one of the swapped pair are written

const WIDEST_SPACING = 1024;
/** Positions stay well below 2^30, where whole numbers begin to take room in the engine's value table. */
const POSITION_RANGE = 2 ** 29;

const spacingFor = (rows: number): number => Math.max(1, Math.min(WIDEST_SPACING, Math.floor(POSITION_RANGE / rows)));

/** `stored` has the rows' present positions, and NaN for a new row. As many as possible keep theirs. */
export function assignPositions(stored: Float64Array): Float64Array {
  const spacing = spacingFor(stored.length);
  const positions = new Float64Array(stored.length);
  let filled = 0;
  for (const row of longestAscending(stored)) {
    const between = row - filled;
    const last = filled > 0 ? positions[filled - 1] : stored[row] - (between + 1) * spacing;
    const step = Math.min(spacing, Math.floor((stored[row] - last) / (between + 1)));
    // With no room before it, this row moves too.
    if (step < 1) continue;
    for (let count = 1; count <= between; count++) positions[filled++] = last + count * step;
    positions[filled++] = stored[row];
  }
  for (; filled < positions.length; filled++) positions[filled] = (filled > 0 ? positions[filled - 1] : 0) + spacing;
  return positions;
}

/** Stored rows keep their positions, and new rows follow the position `last`. */
export function appendPositions(stored: Float64Array, last: number): Float64Array {
  const spacing = spacingFor(stored.length + last / WIDEST_SPACING);
  return stored.map((position) => (Number.isNaN(position) ? (last += spacing) : position));
}

/** The rows of a longest strictly ascending subsequence, by patience sorting. */
function longestAscending(numbers: Float64Array): Int32Array {
  /** `ends[n]` is the row with the least number that ends a subsequence of n + 1 rows. */
  const ends = new Int32Array(numbers.length);
  const previous = new Int32Array(numbers.length);
  let length = 0;
  for (let row = 0; row < numbers.length; row++) {
    if (Number.isNaN(numbers[row])) continue;
    let [low, high] = [length > 0 && numbers[ends[length - 1]] < numbers[row] ? length : 0, length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (numbers[ends[middle]] < numbers[row]) low = middle + 1;
      else high = middle;
    }
    previous[row] = low > 0 ? ends[low - 1] : -1;
    ends[low] = row;
    if (low === length) length++;
  }
  const rows = ends.slice(0, length);
  for (let at = length - 1; at > 0; at--) rows[at - 1] = previous[rows[at]];
  return rows;
}

/** Leaves room to put rows between others. */
const SPACING = 1024;

/**
 * Gives each row an ascending position. `stored` has the rows' present positions, and undefined for a new row. Rows
 * that are still in order keep theirs, so that inserting one row adds nothing to the history of the others: `[1024,
 * undefined, 2048]` gives `[1024, 1536, 2048]`.
 */
export function assignPositions(stored: readonly (number | undefined)[]): number[] {
  const positions: number[] = [];
  for (const [row, next] of [...stored, Infinity].entries()) {
    if (next === undefined) continue;
    const newRows = row - positions.length;
    const last = positions.at(-1) ?? (next === Infinity ? 0 : next - (newRows + 1) * SPACING);
    const step = Math.min(SPACING, Math.floor((next - last) / (newRows + 1)));
    if (step < 1) return stored.map((_, index) => (index + 1) * SPACING);
    for (let count = 1; count <= newRows; count++) positions.push(last + count * step);
    if (next !== Infinity) positions.push(next);
  }
  return positions;
}

/** Stored rows keep their positions, and new rows follow the position `last`. */
export function appendPositions(stored: readonly (number | undefined)[], last: number): number[] {
  let added = 0;
  return stored.map((position) => position ?? last + ++added * SPACING);
}

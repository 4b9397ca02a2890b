import type { Slot } from "../../check/program.ts";
import type { Budget, Task } from "../../limits.ts";
import { type Matches, NO_MATCHES, type Relation, type Rows } from "../relation.ts";

/** Pairs each input row with every one of `rows`. */
export function* crossJoin(budget: Budget, input: Relation, rows: Rows, slots: readonly Slot[]): Task<Matches> {
  if (rows.size === 0) return NO_MATCHES;
  const count = input.size;
  if (count === 1) {
    const sources = input.columns.length > 0 ? budget.ints(rows.size) : undefined;
    return { size: rows.size, sources, slots, columns: rows.columns };
  }
  const size = count * rows.size;
  budget.expect(size * (1 + slots.length) * Int32Array.BYTES_PER_ELEMENT);
  const sources = budget.ints(size);
  const columns = slots.map(() => budget.ints(size));
  const repeat = (from: number, to: number): void => {
    for (let row = from, at = from * rows.size; row < to; row++) {
      for (let end = at + rows.size; at < end; at++) sources[at] = row;
    }
    for (const [column, values] of rows.columns.entries()) {
      const target = columns[column];
      for (let row = from, at = from * rows.size; row < to; row++) {
        for (let item = 0; item < rows.size; item++) target[at++] = values[item];
      }
    }
  };
  yield* budget.batches(count, repeat, rows.size);
  return { size, sources, slots, columns };
}

import type { Slot } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";
import { RowsByKey } from "./rows-by-key.ts";
import type { Matches, Rows } from "./relation.ts";
import { TupleSet } from "./tuple-set.ts";

/** The distinct argument rows ("keys") of a call, so that the call is evaluated once for each. */
export interface DistinctArguments extends Rows {
  /** The key of each input row; undefined if row i has key i. */
  readonly numbers?: Int32Array;
}

export function* distinctArguments(budget: Budget, rows: Rows): Task<DistinctArguments> {
  if (rows.size === 1) return rows;
  const set = new TupleSet(budget, rows.columns.length);
  const numbers = budget.ints(rows.size);
  yield* set.add(rows, numbers);
  return set.size === rows.size ? rows : { size: set.size, columns: set.rows.columns, numbers };
}

/**
 * Joins each of `count` input rows to the answers for its key. An answer is a key's number, then an id for each slot.
 */
export function* joinResults(
  budget: Budget,
  keys: DistinctArguments,
  count: number,
  answers: Rows,
  slots: readonly Slot[],
): Task<Matches> {
  const [owners, ...columns] = answers.columns;
  if (!keys.numbers) return { size: answers.size, sources: owners, slots, columns };
  const rowsByKey = new RowsByKey(budget);
  yield* rowsByKey.add(owners, answers.size, keys.size);
  return yield* rowsByKey.join(keys.numbers, count, columns, slots);
}

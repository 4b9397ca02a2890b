import type { Slot } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";
import { Chains } from "./chains.ts";
import type { Matches, Rows } from "./relation.ts";
import { TupleSet } from "./tuple-set.ts";

/** The distinct arguments of a call, so that each is worked out once. */
export interface Keys extends Rows {
  /** The key of each input row; undefined if row i has key i. */
  readonly numbers?: Int32Array;
}

export function* distinctKeys(budget: Budget, rows: Rows): Task<Keys> {
  if (rows.size === 1) return rows;
  const set = new TupleSet(budget, rows.columns.length);
  const numbers = budget.ints(rows.size);
  yield* set.add(rows, numbers);
  return set.size === rows.size ? rows : { size: set.size, columns: set.rows.columns, numbers };
}

/** Hands each of `count` input rows the answers for its key. An answer is a key's number, then a value for each slot. */
export function* spread(
  budget: Budget,
  keys: Keys,
  count: number,
  answers: Rows,
  slots: readonly Slot[],
): Task<Matches> {
  const [owners, ...columns] = answers.columns;
  if (!keys.numbers) return { size: answers.size, sources: owners, slots, columns };
  const chains = new Chains(budget);
  yield* chains.add(owners, answers.size, keys.size);
  return yield* chains.join(keys.numbers, count, columns, slots);
}

import type { Edn } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import { failureAt } from "../diagnostics.ts";
import type { Budget } from "../limits.ts";
import type { Batch } from "../run/batch.ts";
import type { Execution } from "../run/execution.ts";
import type { Aggregation } from "../tree.ts";

/** What comes before the variable in an aggregate's call, for one group. */
export type ParametersOf = (group: number) => unknown[];

export interface Accumulator {
  /** `groups` has each row's group number, which is below `groupCount`. */
  add(batch: Batch, groups: Int32Array, groupCount: number): Task<void> | undefined;
  /** The result for each group, given how many rows each has had. */
  finish(counts: Float64Array, aggregation: Aggregation, parametersOf: ParametersOf): Task<ArrayLike<Edn>>;
}

/** A double for each group. */
export class Totals {
  private numbers = new Float64Array(0);
  private readonly budget: Budget;
  private readonly initial: number;

  constructor(budget: Budget, initial = 0) {
    this.budget = budget;
    this.initial = initial;
  }

  /** The numbers, with room for at least this many groups. */
  sized(groups: number): Float64Array {
    const old = this.numbers;
    if (groups <= old.length) return old;
    const length = Math.max(groups, 2 * old.length);
    this.budget.chargeScratch((length - old.length) * Float64Array.BYTES_PER_ELEMENT);
    this.numbers = new Float64Array(length).fill(this.initial);
    this.numbers.set(old);
    return this.numbers;
  }
}

export function* mapGroups(budget: Budget, count: number, resultOf: (group: number) => Edn): Task<Edn[]> {
  budget.chargeScratch(count * ITEM_BYTES);
  const results: Edn[] = [];
  for (let group = 0; group < count; group++) {
    results.push(resultOf(group));
    if (budget.shouldYield(4)) yield;
  }
  return results;
}

export function reduce(
  execution: Execution,
  { aggregate, place }: Aggregation,
  values: Edn[],
  parameters: unknown[],
): Edn {
  try {
    return (aggregate.reduce(values, parameters, execution) ?? null) as Edn;
  } catch (thrown) {
    throw failureAt(place, thrown);
  }
}

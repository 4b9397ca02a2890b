// The common aggregates keep one running value for each group. Any other gets a list of all the group's values.

import type { Edn } from "../../../edn/index.ts";
import { NONE } from "../../values/ids.ts";
import { compareValues } from "../../values/order.ts";
import { NUMBER } from "../../values/table.ts";
import { AVG, COUNT, COUNT_DISTINCT, MAX, MIN, SUM } from "../builtins/aggregates.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import type { Slot } from "../check/program.ts";
import { failureAt } from "../diagnostics.ts";
import type { Budget, Task } from "../limits.ts";
import type { Batch } from "../run/batch.ts";
import { compareIds, idsAt, toNumbers, valueAt } from "../run/columns.ts";
import type { Execution } from "../run/execution.ts";
import { RowList } from "../run/tables/row-list.ts";
import { TupleSet } from "../run/tables/tuple-set.ts";
import type { Aggregation } from "../tree.ts";

/** What comes before the variable in an aggregate's call, for one group. */
export type ParametersOf = (group: number) => unknown[];

export interface Accumulator {
  /** `groups` has each row's group number, which is below `groupCount`. */
  add(batch: Batch, groups: Int32Array, groupCount: number): Task<void> | undefined;
  /** The result for each group, given how many rows each has had. Without this method, the counts are the result. */
  finish?(counts: Float64Array, parametersOf: ParametersOf): Task<ArrayLike<Edn>>;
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

export function accumulatorFor(execution: Execution, aggregation: Aggregation, slot: Slot): Accumulator {
  const { aggregate, parameters } = aggregation;
  if (aggregate === COUNT) return { add: () => undefined };
  if (aggregate === COUNT_DISTINCT) return distinctCounts(execution, slot);
  if (aggregate === SUM || aggregate === AVG) return sums(execution, aggregation, slot);
  const isExtreme = (aggregate === MIN || aggregate === MAX) && parameters.length === 0;
  return isExtreme ? extremes(execution, slot, aggregate === MAX ? 1 : -1) : lists(execution, aggregation, slot);
}

function* mapGroups(budget: Budget, count: number, resultOf: (group: number) => Edn): Task<Edn[]> {
  budget.chargeScratch(count * ITEM_BYTES);
  const results: Edn[] = [];
  for (let group = 0; group < count; group++) {
    results.push(resultOf(group));
    if (budget.shouldYield(4)) yield;
  }
  return results;
}

function reduce(execution: Execution, { aggregate, place }: Aggregation, values: Edn[], parameters: unknown[]): Edn {
  try {
    return (aggregate.reduce(values, parameters, execution) ?? null) as Edn;
  } catch (thrown) {
    throw failureAt(place, thrown);
  }
}

function distinctCounts(execution: Execution, slot: Slot): Accumulator {
  const seen = new TupleSet(execution, 2);
  const totals = new Totals(execution.budget);
  return {
    *add(batch, groups, groupCount) {
      const fresh = execution.buffers.ints();
      const added = yield* seen.add({ size: batch.size, columns: [groups, idsAt(execution, batch, slot)] }, fresh);
      const counts = totals.sized(groupCount);
      for (let at = 0; at < added; at++) counts[groups[fresh[at]]]++;
    },
    finish: ({ length }) => mapGroups(execution.budget, length, (group) => totals.sized(length)[group]),
  };
}

/** Adds rows from `from` on, and returns the first that would take its sum past the integers that a double holds. */
function addNumbers(numbers: Float64Array, groups: Int32Array, from: number, size: number, sums: Float64Array): number {
  for (let row = from; row < size; row++) {
    const sum = sums[groups[row]] + numbers[row];
    if (!(Math.abs(sum) <= Number.MAX_SAFE_INTEGER)) return row;
    sums[groups[row]] = sum;
  }
  return size;
}

/** What a double cannot add, be it a big integer or no number at all, is left for the aggregate's own `reduce`. */
function sums(execution: Execution, aggregation: Aggregation, slot: Slot): Accumulator {
  const { budget, buffers } = execution;
  const totals = new Totals(budget);
  const leftOver = new Map<number, Edn[]>();
  return {
    add({ size, columns }, groups, groupCount) {
      const column = columns[slot];
      let numbers = toNumbers(execution, column, size, NUMBER);
      if (!numbers) {
        numbers = buffers.floats();
        for (let row = 0; row < size; row++) {
          const value = valueAt(execution, column, row);
          numbers[row] = typeof value === "number" ? value : NaN;
        }
      }
      const running = totals.sized(groupCount);
      for (let row = 0; (row = addNumbers(numbers, groups, row, size, running)) < size; row++) {
        budget.chargeScratch(2 * ITEM_BYTES);
        const values = leftOver.get(groups[row]) ?? [];
        leftOver.set(groups[row], values);
        values.push(valueAt(execution, column, row));
      }
      return undefined;
    },
    finish: (counts) =>
      mapGroups(budget, counts.length, (group) => {
        const running = totals.sized(counts.length)[group];
        const rest = leftOver.get(group);
        const sum = rest ? reduce(execution, { ...aggregation, aggregate: SUM }, [running, ...rest], []) : running;
        return aggregation.aggregate === AVG ? Number(sum) / counts[group] : sum;
      }),
  };
}

function keepGreatest(numbers: Float64Array, sign: number, groups: Int32Array, size: number, best: Float64Array): void {
  for (let row = 0; row < size; row++) {
    const number = sign * numbers[row];
    if (!(number <= best[groups[row]])) best[groups[row]] = number;
  }
}

/** `sign` is 1 for the greatest value, and -1 for the least. Batches of numbers and all others are kept apart. */
function extremes(execution: Execution, slot: Slot, sign: number): Accumulator {
  const bestNumbers = new Totals(execution.budget, NaN);
  const bestIds = new Totals(execution.budget, NONE);
  return {
    add(batch, groups, groupCount) {
      const { size } = batch;
      const numbers = toNumbers(execution, batch.columns[slot], size, NUMBER);
      if (numbers) return void keepGreatest(numbers, sign, groups, size, bestNumbers.sized(groupCount));
      const ids = idsAt(execution, batch, slot);
      const best = bestIds.sized(groupCount);
      for (let row = 0; row < size; row++) {
        const held = best[groups[row]] | 0;
        if (held === NONE || sign * compareIds(execution, ids[row], held) > 0) best[groups[row]] = ids[row];
      }
      return undefined;
    },
    finish: ({ length }) =>
      mapGroups(execution.budget, length, (group) => {
        const number = sign * bestNumbers.sized(length)[group] + 0;
        const id = bestIds.sized(length)[group];
        if (id === NONE) return number;
        const other = execution.decode(id | 0);
        return Number.isNaN(number) || sign * compareValues(other, number) > 0 ? other : number;
      }),
  };
}

function lists(execution: Execution, aggregation: Aggregation, slot: Slot): Accumulator {
  const { budget } = execution;
  const rows = new RowList(budget, 2);
  return {
    add(batch, groups) {
      rows.append({ size: batch.size, columns: [groups, idsAt(execution, batch, slot)] });
      return undefined;
    },
    *finish(counts, parametersOf) {
      const ids = yield* sortByGroup(budget, rows, counts);
      budget.chargeScratch(2 * rows.size * ITEM_BYTES);
      const results: Edn[] = [];
      for (let group = 0, start = 0; group < counts.length; start += counts[group++]) {
        const values = decodeRange(execution, ids, start, counts[group]);
        const result = reduce(execution, aggregation, values, parametersOf(group));
        results.push(result);
        const items = Array.isArray(result) ? result.length : 0;
        budget.chargeScratch(items * ITEM_BYTES);
        if (budget.shouldYield(16 + counts[group] + items)) yield;
      }
      return results;
    },
  };
}

/** The ids of the rows (group, id), with those of each group together. */
function* sortByGroup(
  budget: Budget,
  { size, columns: [groups, ids] }: RowList,
  counts: Float64Array,
): Task<Int32Array> {
  if (counts.length === 1) return ids;
  const next = budget.ints(counts.length);
  for (let group = 1; group < counts.length; group++) next[group] = next[group - 1] + counts[group - 1];
  const sorted = budget.ints(size);
  yield* budget.batches(size, (from, to) => {
    for (let row = from; row < to; row++) sorted[next[groups[row]]++] = ids[row];
  });
  return sorted;
}

function decodeRange({ values }: Execution, ids: Int32Array, start: number, count: number): Edn[] {
  const decoded = new Array<Edn>(count);
  for (let at = 0; at < count; at++) decoded[at] = values.decode(ids[start + at]);
  return decoded;
}

// The common aggregates keep one running value for each group. Any other gets a list of all the group's values.

import type { Edn } from "../../../edn/index.ts";
import type { Task } from "../../../support/task.ts";
import { NONE } from "../../values/ids.ts";
import { compareValues } from "../../values/order.ts";
import { NUMBER } from "../../values/table.ts";
import { AVG, COUNT_DISTINCT, DECIMAL_SUM, MAX, MIN, SUM } from "../builtins/aggregates.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import type { Slot } from "../check/program.ts";
import type { Budget } from "../limits.ts";
import { compareIds, idsAt, toNumbers } from "../run/columns.ts";
import type { Execution } from "../run/execution.ts";
import { RowList } from "../run/tables/row-list.ts";
import { TupleSet } from "../run/tables/tuple-set.ts";
import type { Aggregation } from "../tree.ts";
import { type Accumulator, mapGroups, reduce, Totals } from "./accumulator.ts";
import { Sums } from "./sums.ts";

export function accumulatorFor(execution: Execution, aggregation: Aggregation, slot: Slot): Accumulator {
  const { aggregate, parameters } = aggregation;
  if (aggregate === COUNT_DISTINCT) return distinctCounts(execution, slot);
  if (aggregate === SUM || aggregate === AVG || aggregate === DECIMAL_SUM)
    return new Sums(execution, slot, aggregate === DECIMAL_SUM);
  const isExtreme = (aggregate === MIN || aggregate === MAX) && parameters.length === 0;
  return isExtreme ? extremes(execution, slot, aggregate === MAX ? 1 : -1) : lists(execution, slot);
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

function lists(execution: Execution, slot: Slot): Accumulator {
  const { budget } = execution;
  const rows = new RowList(budget, 2);
  return {
    add(batch, groups) {
      rows.append({ size: batch.size, columns: [groups, idsAt(execution, batch, slot)] });
      return undefined;
    },
    *finish(counts, aggregation, parametersOf) {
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

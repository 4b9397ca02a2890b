// A function such as `(date-trunc :month ?t)` gives one result for a whole interval of its argument. Once it has given
// March for the 3rd and for the 29th, every instant between them is known to give March too. So a million instants
// take a few calls for each month, and the rest are placed by searching the known intervals.

import { NONE } from "../../../values/ids.ts";
import { INSTANT, OTHER } from "../../../values/table.ts";
import { type CallGoal, slotsOf } from "../../check/program.ts";
import { isRowError } from "../../diagnostics.ts";
import type { QueryFunction } from "../../types.ts";
import { selectId } from "../batch.ts";
import { tagOf, toNumbers, valueAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import { Arguments } from "../operators/apply.ts";
import { Intervals } from "./intervals.ts";
import type { Shortcut } from "./shortcut.ts";

/** For less than this share of a batch, plain calls are as quick. */
const MIN_SHARE = 1 / 64;
/** With more intervals than this, the steps are too fine for them to help. */
const MAX_INTERVALS = 2 ** 16;

export function stepwise(execution: Execution, goal: CallGoal, fn: QueryFunction): Shortcut | undefined {
  const { target } = goal;
  const slots = slotsOf(goal.operands);
  const isOnlyVariable = slots.length === 1 && goal.operands.at(fn.stepwiseIn ?? Infinity)?.kind === "slot";
  if (!isOnlyVariable || !target) return undefined;
  const { buffers } = execution;
  const args = new Arguments(execution, goal);
  const intervals = new Intervals();
  let tag = OTHER;

  const call = (number: number): number => {
    execution.spend(args.load([[tag === INSTANT ? new Date(number) : number]], 0));
    const result = args.apply(fn);
    return result === null || result === undefined ? NONE : execution.encode(result);
  };

  return ({ size, columns }) => {
    const column = columns[slots[0]];
    if (tag === OTHER) tag = tagOf(valueAt(execution, column, 0));
    if (tag === OTHER || (size < MIN_SHARE * buffers.rows && intervals.size === 0) || intervals.size > MAX_INTERVALS)
      return undefined;
    const numbers = toNumbers(execution, column, size, tag);
    if (!numbers) return undefined;
    const ids = buffers.ints();
    if (!intervals.find(numbers, size, ids)) {
      const rows = buffers.ints();
      const count = selectId(ids, size, NONE, true, rows);
      const unknown = buffers.gather(numbers, rows, count) as Float64Array;
      try {
        intervals.learn(unknown.slice(0, count).sort(), call);
      } catch (error) {
        // Calling the function row by row reports the first row that fails.
        if (!isRowError(error)) throw error;
      }
      const found = buffers.ints();
      if (!intervals.find(unknown, count, found)) return undefined;
      for (let at = 0; at < count; at++) ids[rows[at]] = found[at];
    }
    return { size, slots: target.slots, columns: [ids] };
  };
}

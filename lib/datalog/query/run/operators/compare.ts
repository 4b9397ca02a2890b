import { FIRST_LOCAL } from "../../../values/ids.ts";
import { compareValues } from "../../../values/order.ts";
import { type CallGoal, isFixed, type Operand, slotOf } from "../../check/program.ts";
import type { Task } from "../../limits.ts";
import { EQUAL, GREATER, LESS } from "../../plan/ranges.ts";
import { boundColumn, type Matches, type Relation, selection } from "../relation.ts";
import type { Execution } from "../execution.ts";

interface ComparisonInput {
  readonly execution: Execution;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly accepted: number;
  /** Receives the rows that pass. */
  readonly sources: Int32Array;
}

/** Compares two operands without calling a function. `accepted` holds the outcomes that keep a row. */
export function* compare(execution: Execution, goal: CallGoal, accepted: number, input: Relation): Task<Matches> {
  const { budget } = execution;
  const [left, right] = goal.operands.map((operand) => idsOf(execution, operand, input));
  if (!left || !right) {
    // An equality with one side unbound binds it, so that the pattern that follows is a lookup.
    return { size: input.size, slots: [slotOf(goal.operands[left ? 1 : 0])], columns: [(left ?? right) as Int32Array] };
  }
  const comparison = { execution, left, right, accepted, sources: budget.ints(input.size) };
  const select = accepted === EQUAL || accepted === (LESS | GREATER) ? selectByIdentity : selectByOrder;
  let size = 0;
  yield* budget.batches(input.size, (from, to) => (size = select(comparison, from, to, size)), 4);
  return selection(size, comparison.sources);
}

function idsOf(execution: Execution, operand: Operand, input: Relation): Int32Array | undefined {
  if (!isFixed(operand)) return boundColumn(input, slotOf(operand));
  return execution.budget.ints(input.size).fill(execution.encodeLiteral(execution.fixedValue(operand)));
}

/** This loop and the next write their output from position `size` on, and return the new size. */
function selectByIdentity(comparison: ComparisonInput, from: number, to: number, size: number): number {
  const { left, right, accepted, sources } = comparison;
  const wantsEqual = accepted === EQUAL;
  for (let row = from; row < to; row++) {
    sources[size] = row;
    size += Number((left[row] === right[row]) === wantsEqual);
  }
  return size;
}

function selectByOrder(comparison: ComparisonInput, from: number, to: number, size: number): number {
  const { execution, left, right, accepted, sources } = comparison;
  for (let row = from; row < to; row++) {
    const a = left[row];
    const b = right[row];
    const areInline = (a | b) >>> 0 < FIRST_LOCAL;
    const order = areInline || a === b ? a - b : compareDecoded(execution, a, b);
    sources[size] = row;
    size += Number((accepted & (order < 0 ? LESS : order > 0 ? GREATER : EQUAL)) !== 0);
  }
  return size;
}

function compareDecoded(execution: Execution, a: number, b: number): number {
  const value = execution.decode(a);
  if (typeof value !== "number") execution.spend(typeof value === "string" ? value.length >> 6 : 16);
  return compareValues(value, execution.decode(b));
}

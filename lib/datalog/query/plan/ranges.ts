import { COMPARISONS } from "../builtins/comparisons.ts";
import { type Goal, isBound, isProgram, type Operand, type Slot, slotOf } from "../check/program.ts";

/** The outcomes of comparing two values, as bits. */
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;

const ACCEPTED = new Map<unknown, number>([
  [COMPARISONS["="], EQUAL],
  [COMPARISONS["=="], EQUAL],
  [COMPARISONS["not="], LESS | GREATER],
  [COMPARISONS["!="], LESS | GREATER],
  [COMPARISONS["<"], LESS],
  [COMPARISONS["<="], LESS | EQUAL],
  [COMPARISONS[">"], GREATER],
  [COMPARISONS[">="], GREATER | EQUAL],
]);

/** The outcomes that pass a built-in comparison, of each operand with the next; 0 for any other goal. */
export function outcomesOf(goal: Goal): number {
  if (goal.kind !== "call" || goal.target || goal.operands.length < 2 || goal.slots.length === 0) return 0;
  const accepted = ACCEPTED.get(goal.callee) ?? 0;
  return goal.operands.length > 2 && accepted === (LESS | GREATER) ? 0 : accepted;
}

/** As `outcomesOf`, for a comparison of just two operands. */
export function acceptedOutcomes(goal: Goal): number {
  return goal.kind === "call" && goal.operands.length === 2 ? outcomesOf(goal) : 0;
}

const NOTHING_BOUND: ReadonlySet<Slot> = new Set();

/** One end of the range that a comparison allows a variable. */
export interface RangeBound {
  readonly side: "lower" | "upper";
  readonly operand: Operand;
  readonly inclusive: boolean;
  readonly goal: Goal;
  /** Whether the range enforces the whole comparison, so that `goal` need not run as a filter. */
  readonly replacesGoal: boolean;
}

/** The bounds that comparisons with fixed values and bound variables put on a slot. `[(< 20 ?age)]` gives a lower bound. */
export function rangeBoundsOn(slot: Slot, goals: readonly Goal[], bound = NOTHING_BOUND): RangeBound[] {
  const rangeBounds: RangeBound[] = [];
  for (const goal of goals) {
    if (goal.kind !== "call" || goal.target || isProgram(goal.callee) || !goal.callee.comparison) continue;
    const { operands } = goal;
    const at = operands.findIndex((operand) => slotOf(operand) === slot);
    if (at < 0) continue;
    const ascends = goal.callee.comparison.startsWith("<");
    const inclusive = goal.callee.comparison.endsWith("=");
    const neighbours = [at - 1, at + 1].filter(
      (other) => other >= 0 && other < operands.length && isBound(operands[other], bound),
    );
    const replacesGoal = ACCEPTED.has(goal.callee) && neighbours.length === operands.length - 1;
    for (const other of neighbours) {
      rangeBounds.push({
        side: other < at === ascends ? "lower" : "upper",
        operand: operands[other],
        inclusive,
        goal,
        replacesGoal,
      });
    }
  }
  return rangeBounds;
}

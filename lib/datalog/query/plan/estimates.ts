import { itemsOf } from "../builtins/arguments.ts";
import {
  ATTRIBUTE,
  type CallGoal,
  ENTITY,
  type Goal,
  isBound,
  isFixed,
  isProgram,
  type PatternGoal,
  type Slot,
  VALUE,
} from "../check/program.ts";
import type { Binding } from "../tree.ts";
import { acceptedOutcomes, EQUAL, GREATER, LESS } from "./ranges.ts";
import type { Counts } from "./statistics.ts";

/** For each input row: the number of output rows (`fanOut`), and the work of finding them, in index probes (`cost`). */
export interface Estimate {
  readonly fanOut: number;
  readonly cost: number;
}

/** Default estimates, for goals that have no statistics. */
export const FILTER_PASSES = 0.5;
const ITEMS_IN_COLLECTION = 10;
const CALL_COST = 10;
const SUBQUERY_COST = 1000;
const ANY_ATTRIBUTE_COST = 20;

export function estimateTable(goal: Goal, { rows }: Counts, bound: ReadonlySet<Slot>): Estimate {
  const free = goal.slots.filter((slot) => !bound.has(slot)).length;
  if (free === 0) return { fanOut: Math.min(rows, FILTER_PASSES), cost: 2 };
  const isNarrowed = goal.kind === "pattern" && goal.operands.some(isFixed);
  return { fanOut: free < goal.slots.length ? Math.min(rows, 2) : isNarrowed ? rows * FILTER_PASSES : rows, cost: 2 };
}

export function estimatePattern({ operands }: PatternGoal, counts: Counts, bound: ReadonlySet<Slot>): Estimate {
  const { rows, entities, values, selected } = counts;
  const knowsEntity = isBound(operands[ENTITY], bound);
  const value = operands.at(VALUE);
  const isAny = counts.kind === "any-attribute";
  let matches = rows;
  if (value && isFixed(value) && !isAny) matches = selected;
  else if (value && isBound(value, bound)) matches = rows / values;
  else if (!knowsEntity) matches = selected;
  const attribute = operands.at(ATTRIBUTE);
  if (isAny && attribute && isBound(attribute, bound)) matches *= entities / Math.max(rows, entities);
  return { fanOut: knowsEntity ? matches / entities : matches, cost: isAny ? ANY_ATTRIBUTE_COST : 1 };
}

export function bindsManyRows(binding: Binding): boolean {
  return binding.kind === "collection" || (binding.kind === "tuple" && binding.items.some(bindsManyRows));
}

/** Whether the goal is a call with no variable arguments that binds many rows, such as a text search. */
export function isConstantRelation(goal: Goal): goal is CallGoal {
  if (goal.kind !== "call" || !goal.target || !bindsManyRows(goal.target.binding)) return false;
  return goal.operands.every(isFixed) && (isProgram(goal.callee) || !goal.callee.volatile);
}

export function estimateCall(goal: CallGoal, bound: ReadonlySet<Slot>): Estimate {
  const { callee, operands, target } = goal;
  const accepted = acceptedOutcomes(goal);
  const binds = goal.slots.some((slot) => !bound.has(slot));
  if (accepted === EQUAL) return { fanOut: binds ? 1 : 0.1, cost: 0.5 };
  if (accepted !== 0) return { fanOut: accepted === (LESS | GREATER) ? 0.9 : FILTER_PASSES, cost: 1 };
  const cost = operands.every(isFixed) ? 0.5 : isProgram(callee) ? SUBQUERY_COST : CALL_COST;
  if (!target || !binds) return { fanOut: FILTER_PASSES, cost };
  if (!bindsManyRows(target.binding)) return { fanOut: 1, cost };
  if (target.slots.some((slot) => bound.has(slot))) return { fanOut: 1, cost };
  const written = operands.length === 1 && operands[0].kind === "constant" ? itemsOf(operands[0].value) : undefined;
  return { fanOut: written?.length ?? ITEMS_IN_COLLECTION, cost };
}

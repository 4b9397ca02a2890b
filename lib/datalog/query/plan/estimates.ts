import type { Spread } from "../../indexes/spread.ts";
import { itemsOf } from "../builtins/arguments.ts";
import {
  ATTRIBUTE,
  type CallGoal,
  ENTITY,
  type Goal,
  isBound,
  isFixed,
  isProgram,
  NO_SLOT,
  type PatternGoal,
  type Slot,
  slotAt,
  VALUE,
} from "../check/program.ts";
import type { Binding } from "../tree.ts";
import { acceptedOutcomes, EQUAL, GREATER, LESS, outcomesOf } from "./ranges.ts";
import type { Counts } from "./statistics.ts";

/** For each input row: the number of output rows (`fanOut`), and the work of finding them, in index probes (`cost`). */
export interface Estimate {
  readonly fanOut: number;
  readonly cost: number;
}

/** How a bound variable's values are spread over the rows so far, going by the patterns that it has stood in. */
export type Domain = Spread;
export type Domains = ReadonlyMap<Slot, Domain>;

/** A guess at how far the common values of one column are those of another. Within one column they are the same. */
const CORRELATION = 0.5;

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

/**
 * The share of a column's rows that one value of a variable matches. Where both are skewed, the variable's common
 * values tend to be the column's common keys. If 50 stars have most of the followers, then someone who is reached by
 * following has far more followers than the average user.
 */
function matchedShare(column: Spread, domain: Domain | undefined): number {
  if (!domain) return 1 / column.distinct;
  const bias = 1 + (domain.skew === column.skew ? 1 : CORRELATION) * domain.skew * column.skew;
  return Math.min(1, bias / Math.max(column.distinct, domain.distinct));
}

export function estimatePattern(
  goal: PatternGoal,
  counts: Counts,
  bound: ReadonlySet<Slot>,
  domains: Domains,
): Estimate {
  const { rows, entities, values, selected } = counts;
  const [entity, attribute, value] = [ENTITY, ATTRIBUTE, VALUE].map((at) => goal.operands.at(at));
  const isAny = counts.kind === "any-attribute";
  const knowsValue = value !== undefined && isBound(value, bound);
  let matches = rows;
  if (knowsValue && isFixed(value) && !isAny) matches = selected;
  else if (knowsValue) matches *= matchedShare(values, domains.get(slotAt(goal, VALUE)));
  if (isAny && attribute && isBound(attribute, bound)) matches *= entities.distinct / Math.max(rows, entities.distinct);
  const cost = isAny ? ANY_ATTRIBUTE_COST : 1;
  if (!entity || !isBound(entity, bound)) return { fanOut: matches, cost };
  matches *= matchedShare(entities, domains.get(slotAt(goal, ENTITY)));
  return { fanOut: knowsValue && !isAny ? Math.min(1, matches) : matches, cost };
}

/** The domains of a pattern's entity and value, once it has run. */
export function domainsAfter(goal: PatternGoal, counts: Counts, before: Domains): [Slot, Domain][] {
  const value = goal.operands.at(VALUE);
  const entities = value && isFixed(value) ? { distinct: Math.max(1, counts.selected), skew: 0 } : counts.entities;
  return (
    [
      [ENTITY, entities],
      [VALUE, counts.values],
    ] as const
  ).flatMap(([position, { distinct, skew }]): [Slot, Domain][] => {
    const slot = slotAt(goal, position);
    const known = before.get(slot) ?? { distinct, skew };
    const domain = { distinct: Math.min(distinct, known.distinct), skew: Math.max(skew, known.skew) };
    return slot === NO_SLOT ? [] : [[slot, domain]];
  });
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
  if (outcomesOf(goal) !== 0) return { fanOut: FILTER_PASSES, cost: 1 };
  const cost = operands.every(isFixed) ? 0.5 : isProgram(callee) ? SUBQUERY_COST : CALL_COST;
  if (!target || !binds) return { fanOut: FILTER_PASSES, cost };
  if (!bindsManyRows(target.binding)) return { fanOut: 1, cost };
  if (target.slots.some((slot) => bound.has(slot))) return { fanOut: 1, cost };
  const written = operands.length === 1 && operands[0].kind === "constant" ? itemsOf(operands[0].value) : undefined;
  return { fanOut: written?.length ?? ITEMS_IN_COLLECTION, cost };
}

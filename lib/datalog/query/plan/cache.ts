import { type Goal, NO_SLOT, type Program, slotAt, VALUE } from "../check/program.ts";
import type { Budget } from "../limits.ts";
import { isConstantRelation } from "./estimates.ts";
import { Planner, Plans } from "./planner.ts";
import { type RangeBound, rangeBoundsOn } from "./ranges.ts";
import { areSimilar, type Counts } from "./statistics.ts";

const MAX_PLAN_SETS = 8;

/** Counts the rows that a goal can match, with its value narrowed to the given range. The executor supplies it. */
type GoalCounter = (goal: Goal, rangeBounds: readonly RangeBound[]) => Counts;

interface ProgramCache {
  readonly counted: readonly { readonly goal: Goal; readonly rangeBounds: readonly RangeBound[] }[];
  readonly cached: { readonly counts: readonly Counts[]; readonly plans: Plans }[];
}

const caches = new WeakMap<Program, ProgramCache>();

function newCache(program: Program): ProgramCache {
  const counted = program.bodies.flatMap(({ goals }) => {
    const isCounted = (goal: Goal): boolean =>
      goal.kind === "pattern" || goal.kind === "input" || (goals === program.body.goals && isConstantRelation(goal));
    return goals.filter(isCounted).map((goal) => {
      const value = goal.kind === "pattern" ? slotAt(goal, VALUE) : NO_SLOT;
      return { goal, rangeBounds: value === NO_SLOT ? [] : rangeBoundsOn(value, goals) };
    });
  });
  const cache = { counted, cached: [] };
  caches.set(program, cache);
  return cache;
}

/** Counts the rows that each goal can match, and returns a planner that reuses any plans made for similar counts. */
export function plannerFor(program: Program, budget: Budget, count: GoalCounter): Planner {
  const { counted, cached } = caches.get(program) ?? newCache(program);
  const counts = counted.map(({ goal, rangeBounds }) => count(goal, rangeBounds));
  let plans = cached.find((earlier) => earlier.counts.every((other, at) => areSimilar(other, counts[at])))?.plans;
  if (!plans) {
    plans = new Plans(new Map<Goal, Counts>(counted.map(({ goal }, at) => [goal, counts[at]])));
    if (cached.unshift({ counts, plans }) > MAX_PLAN_SETS) cached.pop();
  }
  return new Planner(program, plans, budget);
}

import type { Goal, Slot } from "../check/program.ts";
import type { Estimate } from "./estimates.ts";
import type { OrderedGoal } from "./plan.ts";

/** A goal that could run next. One of a lower tier always goes first. */
export interface Candidate extends OrderedGoal, Estimate {
  readonly tier: number;
}

/**
 * Estimates a goal as the next step, or returns undefined if it cannot run yet. `left` holds the goals not yet placed,
 * including this one.
 */
export type GoalEstimator = (goal: Goal, bound: ReadonlySet<Slot>, left: readonly Goal[]) => Candidate | undefined;

export interface Order extends Estimate {
  readonly ordered: readonly OrderedGoal[];
}

/**
 * Trying every goal as the first takes cubic time, so it is skipped for long bodies and for plans that are cheap
 * already.
 */
const MAX_GOALS_TO_SEARCH = 16;
const CHEAP_PLAN = 100;

/**
 * The lowest rank runs first. Filters lead, by rows removed for each unit of cost; other goals follow by rows added.
 */
function rank({ fanOut, cost }: Candidate): number {
  return fanOut < 1 ? (fanOut - 1) / cost : fanOut + cost / 1000;
}

function candidates(left: readonly Goal[], bound: ReadonlySet<Slot>, estimateGoal: GoalEstimator): Candidate[] {
  const ready: Candidate[] = [];
  for (const goal of left) {
    const candidate = estimateGoal(goal, bound, left);
    if (!candidate || (ready.length > 0 && candidate.tier > ready[0].tier)) continue;
    if (ready.length > 0 && candidate.tier < ready[0].tier) ready.length = 0;
    ready.push(candidate);
  }
  return ready;
}

const best = (ready: readonly Candidate[]): Candidate => ready.reduce((a, b) => (rank(b) < rank(a) ? b : a));

function greedy(first: Candidate, goals: readonly Goal[], given: readonly Slot[], estimateGoal: GoalEstimator): Order {
  const bound = new Set(given);
  const ordered: OrderedGoal[] = [];
  let left = goals;
  let rows = 1;
  let cost = 0;
  for (let next = first; ; next = best(candidates(left, bound, estimateGoal))) {
    const { goal, rangeBounds, fanOut } = next;
    ordered.push(next);
    cost += rows * (next.cost + fanOut);
    rows = Math.min(rows * fanOut, Number.MAX_SAFE_INTEGER);
    for (const slot of goal.slots) bound.add(slot);
    left = left.filter(
      (other) =>
        other !== goal && !rangeBounds.some((rangeBound) => rangeBound.replacesGoal && rangeBound.goal === other),
    );
    if (left.length === 0) return { ordered, fanOut: rows, cost };
  }
}

/**
 * Orders the goals greedily from each promising first goal, and keeps the cheapest order. The checker has already
 * proved that some order can run.
 */
export function orderGoals(goals: readonly Goal[], given: readonly Slot[], estimateGoal: GoalEstimator): Order {
  if (goals.length === 0) return { ordered: [], fanOut: 1, cost: 0 };
  const firsts = candidates(goals, new Set(given), estimateGoal);
  const greedyChoice = best(firsts);
  let cheapest = greedy(greedyChoice, goals, given, estimateGoal);
  if (goals.length > MAX_GOALS_TO_SEARCH) return cheapest;
  for (const first of firsts) {
    if (first === greedyChoice || cheapest.cost < CHEAP_PLAN || first.fanOut > cheapest.cost) continue;
    const order = greedy(first, goals, given, estimateGoal);
    if (order.cost < cheapest.cost) cheapest = order;
  }
  return cheapest;
}

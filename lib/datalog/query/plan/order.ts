import type { Goal, Slot } from "../check/program.ts";
import type { Domain, Domains, Estimate } from "./estimates.ts";
import { coveredGoals, type OrderedGoal } from "./plan.ts";

/** A goal that could run next. One of a lower tier always goes first. */
export interface Candidate extends OrderedGoal, Estimate {
  readonly tier: number;
  /** The share of its rows that pass the filters which can run right after it. */
  readonly passesAhead: number;
  /** Whether it only fetches values that no other goal reads, and so may as well wait. */
  readonly isDeadEnd: boolean;
  /** What it tells of its variables. */
  readonly domains: readonly (readonly [Slot, Domain])[];
}

/** How far an order has got. `left` holds the goals not yet placed. */
export interface Progress {
  readonly bound: ReadonlySet<Slot>;
  readonly domains: Domains;
  readonly left: readonly Goal[];
}

/** Estimates a goal as the next step, or returns undefined if it cannot run yet. */
export type GoalEstimator = (goal: Goal, progress: Progress) => Candidate | undefined;

export interface Order extends Estimate {
  readonly ordered: readonly OrderedGoal[];
}

/**
 * Trying every goal as the first takes cubic time, so it is skipped for long bodies and for plans that are cheap
 * already.
 */
const MAX_GOALS_TO_SEARCH = 24;
const CHEAP_PLAN = 100;
/** A goal that keeps more of its rows than this is no filter. Estimates of a join on a key are often just below 1. */
const NEARLY_ALL = 0.95;
const DEAD_END_PENALTY = 0.1;

/**
 * The lowest rank runs first. Filters lead, by rows removed for each unit of cost; other goals follow by rows added.
 */
function rank({ fanOut, cost, passesAhead, isDeadEnd }: Candidate): number {
  const rows = fanOut * passesAhead;
  if (rows < NEARLY_ALL) return (rows - 1) / (passesAhead < 1 ? cost + fanOut : cost);
  return rows + cost / 1000 + (isDeadEnd ? DEAD_END_PENALTY : 0);
}

function candidates(progress: Progress, estimateGoal: GoalEstimator): Candidate[] {
  const ready: Candidate[] = [];
  for (const goal of progress.left) {
    const candidate = estimateGoal(goal, progress);
    if (!candidate || (ready.length > 0 && candidate.tier > ready[0].tier)) continue;
    if (ready.length > 0 && candidate.tier < ready[0].tier) ready.length = 0;
    ready.push(candidate);
  }
  return ready;
}

const best = (ready: readonly Candidate[]): Candidate => ready.reduce((a, b) => (rank(b) < rank(a) ? b : a));

export const startOf = (goals: readonly Goal[], given: readonly Slot[]): Progress => ({
  bound: new Set(given),
  domains: new Map(),
  left: goals,
});

/** Begins with `first`, and always goes on with the goal of lowest rank. */
export function orderFrom(first: Candidate, start: Progress, estimateGoal: GoalEstimator): Order {
  const bound = new Set(start.bound);
  const domains = new Map(start.domains);
  const ordered: OrderedGoal[] = [];
  let { left } = start;
  let rows = 1;
  let cost = 0;
  for (let next = first; ; next = best(candidates({ bound, domains, left }, estimateGoal))) {
    ordered.push(next);
    cost += rows * (next.cost + next.fanOut);
    rows = Math.min(rows * next.fanOut, Number.MAX_SAFE_INTEGER);
    for (const slot of next.goal.slots) bound.add(slot);
    for (const [slot, domain] of next.domains) domains.set(slot, domain);
    const covered = coveredGoals(next);
    left = left.filter((other) => !covered.includes(other));
    if (left.length === 0) return { ordered, fanOut: rows, cost };
  }
}

/**
 * Orders the goals greedily from each promising first goal, and keeps the cheapest order. The checker has already
 * proved that some order can run.
 */
export function orderGoals(start: Progress, estimateGoal: GoalEstimator): Order {
  if (start.left.length === 0) return { ordered: [], fanOut: 1, cost: 0 };
  const firsts = candidates(start, estimateGoal);
  const greedyChoice = best(firsts);
  let cheapest = orderFrom(greedyChoice, start, estimateGoal);
  if (start.left.length > MAX_GOALS_TO_SEARCH) return cheapest;
  for (const first of firsts) {
    if (first === greedyChoice || cheapest.cost < CHEAP_PLAN || first.fanOut > cheapest.cost) continue;
    const order = orderFrom(first, start, estimateGoal);
    if (order.cost < cheapest.cost) cheapest = order;
  }
  return cheapest;
}

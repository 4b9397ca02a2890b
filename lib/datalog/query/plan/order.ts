import type { Goal, Slot } from "../check/program.ts";
import type { Estimate } from "./estimates.ts";
import type { Choice } from "./plan.ts";

/** A goal that could run next. One of a lower tier always goes first. */
export interface Candidate extends Choice, Estimate {
  readonly tier: number;
}

/** Undefined if the goal cannot run yet. `left` holds the goals that have not run, itself included. */
export type Weigh = (goal: Goal, bound: ReadonlySet<Slot>, left: readonly Goal[]) => Candidate | undefined;

export interface Order extends Estimate {
  readonly choices: readonly Choice[];
}

/** Trying each first goal takes cubic time, and is not worth it for a plan that is cheap already. */
const MOST_GOALS_TO_SEARCH = 16;
const CHEAP_PLAN = 100;

/** Filters first, those that remove most for least work before the others; then whatever adds the fewest rows. */
function rank({ fanOut, cost }: Candidate): number {
  return fanOut < 1 ? (fanOut - 1) / cost : fanOut + cost / 1000;
}

function candidates(left: readonly Goal[], bound: ReadonlySet<Slot>, weigh: Weigh): Candidate[] {
  const ready: Candidate[] = [];
  for (const goal of left) {
    const candidate = weigh(goal, bound, left);
    if (!candidate || (ready.length > 0 && candidate.tier > ready[0].tier)) continue;
    if (ready.length > 0 && candidate.tier < ready[0].tier) ready.length = 0;
    ready.push(candidate);
  }
  return ready;
}

const best = (ready: readonly Candidate[]): Candidate => ready.reduce((a, b) => (rank(b) < rank(a) ? b : a));

function greedy(first: Candidate, goals: readonly Goal[], given: readonly Slot[], weigh: Weigh): Order {
  const bound = new Set(given);
  const choices: Choice[] = [];
  let left = goals;
  let rows = 1;
  let cost = 0;
  for (let next = first; ; next = best(candidates(left, bound, weigh))) {
    const { goal, limits, fanOut } = next;
    choices.push(next);
    cost += rows * (next.cost + fanOut);
    rows = Math.min(rows * fanOut, Number.MAX_SAFE_INTEGER);
    for (const slot of goal.slots) bound.add(slot);
    left = left.filter(
      (other) => other !== goal && !limits.some((limit) => limit.replacesGoal && limit.goal === other),
    );
    if (left.length === 0) return { choices, fanOut: rows, cost };
  }
}

/** Orders goals that the checker has found able to run. */
export function orderGoals(goals: readonly Goal[], given: readonly Slot[], weigh: Weigh): Order {
  if (goals.length === 0) return { choices: [], fanOut: 1, cost: 0 };
  const firsts = candidates(goals, new Set(given), weigh);
  const obvious = best(firsts);
  let cheapest = greedy(obvious, goals, given, weigh);
  if (goals.length > MOST_GOALS_TO_SEARCH) return cheapest;
  for (const first of firsts) {
    if (first === obvious || cheapest.cost < CHEAP_PLAN || first.fanOut > cheapest.cost) continue;
    const order = greedy(first, goals, given, weigh);
    if (order.cost < cheapest.cost) cheapest = order;
  }
  return cheapest;
}

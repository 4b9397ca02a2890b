import { type Goal, NO_SLOT, type Program, slotAt, VALUE } from "../check/program.ts";
import type { Execution } from "../run/execution.ts";
import { isConstantRelation } from "./estimates.ts";
import { Planner, Plans } from "./planner.ts";
import { type Limit, limitsOn } from "./ranges.ts";
import { areAlike, countPattern, countTable, type Counts } from "./statistics.ts";

const MOST_PLAN_SETS = 8;

interface Entry {
  readonly counted: readonly { readonly goal: Goal; readonly limits: readonly Limit[] }[];
  readonly known: { readonly counts: readonly Counts[]; readonly plans: Plans }[];
}

const entries = new WeakMap<Program, Entry>();

function newEntry(program: Program): Entry {
  const counted = program.bodies.flatMap(({ goals }) => {
    const isCounted = (goal: Goal): boolean =>
      goal.kind === "pattern" || goal.kind === "input" || (goals === program.body.goals && isConstantRelation(goal));
    return goals.filter(isCounted).map((goal) => {
      const value = goal.kind === "pattern" ? slotAt(goal, VALUE) : NO_SLOT;
      return { goal, limits: value === NO_SLOT ? [] : limitsOn(value, goals) };
    });
  });
  const entry = { counted, known: [] };
  entries.set(program, entry);
  return entry;
}

/** Counts what the run's patterns and inputs can match, and reuses the plans of an earlier run that counted alike. */
export function plannerFor(run: Execution): Planner {
  const { program } = run;
  const { counted, known } = entries.get(program) ?? newEntry(program);
  const counts = counted.map(({ goal, limits }) =>
    goal.kind === "pattern" ? countPattern(run, goal, limits) : countTable(run, goal),
  );
  let plans = known.find((earlier) => earlier.counts.every((other, at) => areAlike(other, counts[at])))?.plans;
  if (!plans) {
    plans = new Plans(new Map<Goal, Counts>(counted.map(({ goal }, at) => [goal, counts[at]])));
    if (known.unshift({ counts, plans }) > MOST_PLAN_SETS) known.pop();
  }
  return new Planner(program, plans, run.budget);
}

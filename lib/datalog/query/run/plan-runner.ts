import type { Definition, InvokeGoal } from "../check/program.ts";
import type { Task } from "../limits.ts";
import type { Plan } from "../plan/plan.ts";
import type { Planner } from "../plan/planner.ts";
import type { Execution } from "./execution.ts";
import type { Matches, Relation } from "./relation.ts";

/**
 * Runs plans. The operators for `or`, `not` and rules have plans of their own to run, and do so through this
 * interface, so that they do not depend on how steps are executed.
 */
export interface PlanRunner {
  readonly execution: Execution;
  readonly planner: Planner;
  /** Runs the plan's steps from `first` on. The body of a recursive rule must be given its `recursion`. */
  runSteps(plan: Plan, first: number, input: Relation, recursion?: Recursion): Task<Relation>;
}

/** Takes over the calls that a recursive body makes to the definitions of `cycle`, which would otherwise never end. */
export interface Recursion {
  readonly cycle: ReadonlySet<Definition>;
  call(plan: Plan, position: number, goal: InvokeGoal, input: Relation): Task<Matches>;
}

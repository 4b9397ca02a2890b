// Orders a body's goals so that few intermediate rows are made. The order in which they were written plays no part.
//
//   written: [?e :age ?a] [?e :name "Ada"]            20,000 ages, then a check of each
//   planned: [?e :name "Ada"] [?e :age ?a]            1 entity, then 1 lookup
//
//   written: [?e :age ?a] [(> ?a 90)]                 20,000 ages, then a filter
//   planned: [?e :age ?a] over the range (90, ∞)      only the ages above 90
//
// estimates.ts predicts each goal's rows from the statistics, order.ts searches for a cheap order within the rules of
// tiers.ts, and steps.ts decides which columns each step keeps. The planner reads no data and runs nothing.

import {
  type Body,
  callSlot,
  type Definition,
  type Goal,
  inMode,
  type InvokeGoal,
  isBound,
  type Mode,
  modeOf,
  NO_SLOT,
  type Program,
  type Slot,
  slotOf,
  VALUE,
} from "../check/program.ts";
import type { Budget } from "../limits.ts";
import { passesComputed } from "./computed-calls.ts";
import { type Estimate, estimateCall, estimatePattern, estimateTable, FILTER_PASSES } from "./estimates.ts";
import { type Candidate, orderGoals, type GoalEstimator } from "./order.ts";
import type { Plan, Step } from "./plan.ts";
import { acceptedOutcomes, EQUAL, type RangeBound, rangeBoundsOn } from "./ranges.ts";
import { DistinctnessProof } from "./distinctness.ts";
import type { Statistics } from "./statistics.ts";
import { buildSteps } from "./steps.ts";
import { findTailRecursion, type TailRecursion } from "./tail-recursion.ts";
import { bindsEntity, isConnected, entityNameSlots, Tier, tierOfCall } from "./tiers.ts";

/** A guess: a recursive rule gives this many times the answers of one round of its bodies. */
const RECURSION_GROWTH = 5;
const NO_RANGE_BOUNDS: readonly RangeBound[] = [];

/** The plans made so far for one query and one set of statistics. */
export class Plans {
  readonly statistics: Statistics;
  readonly bodies = new Map<Body, Map<Mode | undefined, Plan>>();
  readonly tails = new Map<Definition, Map<Mode, TailRecursion | undefined>>();
  readonly postponed = new Map<Step, Plan | undefined>();

  constructor(statistics: Statistics) {
    this.statistics = statistics;
  }
}

/** Plans each body when an execution first needs it. */
export class Planner {
  private readonly program: Program;
  private readonly plans: Plans;
  private readonly budget: Budget;

  constructor(program: Program, plans: Plans, budget: Budget) {
    this.program = program;
    this.plans = plans;
    this.budget = budget;
  }

  /**
   * Plans a body for calls in `mode`. The query's main body has no mode: nothing is bound, and all parameters are
   * results.
   */
  plan(body: Body, mode?: Mode): Plan {
    const cached = this.plans.bodies.get(body)?.get(mode);
    if (cached) return cached;
    const call = mode === undefined ? [] : [callSlot(body)];
    const given = [...call, ...inMode(body.parameters, mode ?? "", "b")];
    const outputs = mode === undefined ? body.parameters : [...call, ...inMode(body.parameters, mode, "f")];
    const plan = this.build({ body, mode, outputs }, body.goals, given, new DistinctnessProof(call, given), []);
    this.plans.bodies.set(body, (this.plans.bodies.get(body) ?? new Map<Mode | undefined, Plan>()).set(mode, plan));
    return plan;
  }

  /**
   * Plans the steps from `position` on again, with the `failed` goals as late as possible. Undefined if one must run
   * next.
   */
  postpone(plan: Plan, position: number, failed: readonly Goal[]): Plan | undefined {
    const { postponed } = this.plans;
    const rest = plan.steps.slice(position);
    if (postponed.has(rest[0])) return postponed.get(rest[0]);
    const isLeft = (goal: Goal): boolean =>
      rest.some(
        (step) =>
          step.goal === goal ||
          step.rangeBounds.some((rangeBound) => rangeBound.replacesGoal && rangeBound.goal === goal),
      );
    const other = this.build(
      plan,
      plan.body.goals.filter(isLeft),
      rest[0].bound,
      new DistinctnessProof(undefined, []),
      failed,
    );
    postponed.set(rest[0], failed.includes(other.steps[0].goal) ? undefined : other);
    return postponed.get(rest[0]);
  }

  tailRecursion(definition: Definition, mode: Mode): TailRecursion | undefined {
    const byMode = this.plans.tails.get(definition) ?? new Map<Mode, TailRecursion | undefined>();
    this.plans.tails.set(definition, byMode);
    if (!byMode.has(mode)) byMode.set(mode, findTailRecursion(this.program, definition, mode));
    return byMode.get(mode);
  }

  private build(
    { body, mode, outputs }: Pick<Plan, "body" | "mode" | "outputs">,
    goals: readonly Goal[],
    given: readonly Slot[],
    proof: DistinctnessProof,
    failed: readonly Goal[],
  ): Plan {
    const { ordered, fanOut, cost } = orderGoals(goals, given, this.goalEstimator(body, mode, failed));
    const steps = buildSteps(ordered, given, outputs, proof, this.plans.statistics);
    return { body, mode, steps, outputs, distinct: proof.isDistinctOn(outputs), fanOut, cost };
  }

  private goalEstimator(body: Body, mode: Mode | undefined, failed: readonly Goal[]): GoalEstimator {
    const { program } = this;
    const { statistics } = this.plans;
    const recursiveCalls = body.goals.filter((goal) => callsBack(goal, body));
    const cycle = recursiveCalls.find((goal) => goal.kind === "invoke")?.definition.cycle;
    const computes = cycle !== undefined && passesComputed(cycle);
    const nameBinders = program.query.literalIds
      ? []
      : body.goals.filter((goal) => entityNameSlots(goal, statistics).length > 0);
    const tierOf = (goal: Goal, bound: ReadonlySet<Slot>, left: readonly Goal[]): number => {
      if (failed.includes(goal)) return Tier.failed;
      const awaits = (nameBinder: Goal): boolean =>
        left.includes(nameBinder) && bindsEntity(goal, entityNameSlots(nameBinder, statistics), statistics, bound);
      if (nameBinders.some(awaits)) return Tier.awaitsEntityName;
      if (goal.kind === "invoke" && recursiveCalls.includes(goal)) {
        return tierOfCall(goal, body, mode ?? "", bound, computes);
      }
      return recursiveCalls.length === 0 || isConnected(goal, bound) ? Tier.normal : Tier.unconnected;
    };
    return (goal, bound, left): Candidate | undefined => {
      this.budget.spend(left.length);
      if (!program.canRun(goal, bound) && !canBindByEquality(goal, bound)) return undefined;
      const { fanOut, cost } = recursiveCalls.includes(goal) ? { fanOut: 1, cost: 1 } : this.estimate(goal, bound);
      return { goal, fanOut, cost, rangeBounds: this.rangeBounds(goal, bound, left), tier: tierOf(goal, bound, left) };
    };
  }

  private rangeBounds(goal: Goal, bound: ReadonlySet<Slot>, left: readonly Goal[]): readonly RangeBound[] {
    if (
      goal.kind !== "pattern" ||
      goal.operands.length <= VALUE ||
      this.plans.statistics.get(goal)?.kind !== "attribute"
    ) {
      return NO_RANGE_BOUNDS;
    }
    const [entity, , value] = goal.operands;
    const isScan = !isBound(entity, bound) && !isBound(value, bound) && slotOf(value) !== NO_SLOT;
    return isScan ? rangeBoundsOn(slotOf(value), left) : NO_RANGE_BOUNDS;
  }

  private estimate(goal: Goal, bound: ReadonlySet<Slot>): Estimate {
    if (goal.kind === "invoke") return this.estimateInvoke(goal, modeOf(goal.operands, bound));
    const counts = this.plans.statistics.get(goal);
    if (!counts && goal.kind === "call") return estimateCall(goal, bound);
    if (!counts) throw new Error("Every pattern and input has counts.");
    const isIndexed = goal.kind === "pattern" && counts.kind !== "table";
    return isIndexed ? estimatePattern(goal, counts, bound) : estimateTable(goal, counts, bound);
  }

  private estimateInvoke({ definition }: InvokeGoal, mode: Mode): Estimate {
    const plans = definition.bodies.map((body) => this.plan(body, mode));
    const growth = definition.cycle ? RECURSION_GROWTH : 1;
    const fanOut = growth * plans.reduce((total, plan) => total + plan.fanOut, 0);
    const cost = growth * plans.reduce((total, plan) => total + plan.cost, 2);
    if (mode.includes("f")) return { fanOut, cost };
    const passes = Math.min(fanOut, 1);
    return {
      fanOut: Math.min(0.9, definition.form === "not" ? Math.max(1 - passes, FILTER_PASSES / 2) : passes),
      cost,
    };
  }
}

/** Whether a goal calls a definition that leads back to the body it stands in. */
function callsBack(goal: Goal, body: Body): boolean {
  if (goal.kind !== "invoke" || !goal.definition.cycle) return false;
  return [...goal.definition.cycle].some(({ bodies }) => bodies.includes(body));
}

function canBindByEquality(goal: Goal, bound: ReadonlySet<Slot>): boolean {
  return (
    goal.kind === "call" && acceptedOutcomes(goal) === EQUAL && goal.operands.some((operand) => isBound(operand, bound))
  );
}

// Orders a body's goals so that few intermediate rows are made. The order in which they were written plays no part.
//
//   written: [?e :age ?a] [?e :name "Ada"]            20,000 ages, then a check of each
//   planned: [?e :name "Ada"] [?e :age ?a]            1 entity, then 1 lookup
//
//   written: [?e :age ?a] [(> ?a 90)]                 20,000 ages, then a filter
//   planned: [?e :age ?a] over the range (90, ∞)      only the ages above 90
//
//   written: [?a :to ?b] [?b :to ?c] [?a :to ?c]      every path of two edges, then a check of each
//   planned: [?a :to ?b], then the last two at once   only the ?c that both ?a and ?b lead to
//
// candidates.ts chooses how a goal would run next, and estimates.ts predicts its rows from the statistics. order.ts
// searches for a cheap order within the rules of tiers.ts, and steps.ts decides which columns each step keeps. The
// planner reads no data and runs nothing.

import {
  type Body,
  callSlot,
  type Definition,
  ENTITY,
  type Goal,
  inMode,
  type InvokeGoal,
  isFixed,
  type Mode,
  type PatternGoal,
  type Program,
  type Slot,
  slotAt,
  TX,
  VALUE,
} from "../check/program.ts";
import type { Budget } from "../limits.ts";
import { Candidates } from "./candidates.ts";
import { DistinctnessProof } from "./distinctness.ts";
import { type Estimate, FILTER_PASSES } from "./estimates.ts";
import { leadingOrder } from "./needs.ts";
import { type GoalEstimator, type Order, orderFrom, orderGoals, startOf } from "./order.ts";
import { coveredGoals, type Plan, type Step } from "./plan.ts";
import type { Statistics } from "./statistics.ts";
import { buildSteps } from "./steps.ts";
import { findTailRecursion, type TailRecursion } from "./tail-recursion.ts";

/** A guess: a recursive rule gives this many times the answers of one round of its bodies. */
const RECURSION_GROWTH = 5;
/** An ordered scan has this fixed cost, and each of its rows costs this many times more, as its entities come in no order. */
const ORDERED_SCAN_COST = 10;
const SCATTER_COST = 2;

type Purpose = Pick<Plan, "body" | "mode" | "outputs">;

/** The plans made so far for one query and one set of statistics. */
export class Plans {
  readonly statistics: Statistics;
  readonly bodies = new Map<Body, Map<Mode | undefined, Plan>>();
  readonly tails = new Map<Definition, Map<Mode, TailRecursion | undefined>>();
  /** The plans of the main body that begin with an ordered scan. */
  ordered: readonly Plan[] | undefined;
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
    const purpose = { body, mode, outputs };
    const order = orderGoals(startOf(body.goals, given), this.estimator(this.candidates(purpose)));
    const plan = this.build(purpose, order, given, new DistinctnessProof(call, given));
    this.plans.bodies.set(body, (this.plans.bodies.get(body) ?? new Map<Mode | undefined, Plan>()).set(mode, plan));
    return plan;
  }

  /**
   * Plans the main body, of whose sorted rows only the first `wanted` are needed. Reading an attribute in order pays if
   * enough of its rows pass the other goals for the page to fill early.
   */
  planQuery(wanted: number, canScanInOrder: (goal: PatternGoal) => boolean): Plan {
    const plain = this.plan(this.program.body);
    let cheapest = { plan: plain, cost: plain.cost + plain.fanOut };
    for (const plan of (this.plans.ordered ??= this.orderedPlans(plain))) {
      const [{ goal }] = plan.steps;
      const tiedShare = 1 / (this.plans.statistics.get(goal)?.values.distinct ?? 1);
      const share = (this.program.groupBy ? 1 : wanted) / Math.min(plan.fanOut, plain.fanOut) + tiedShare;
      const cost = ORDERED_SCAN_COST + SCATTER_COST * share * (plan.cost + plan.fanOut);
      if (cost < cheapest.cost && goal.kind === "pattern" && canScanInOrder(goal)) cheapest = { plan, cost };
    }
    return cheapest.plan;
  }

  /**
   * Plans the steps from `position` on again, with the `failed` goals as late as possible. Undefined if one must run
   * next.
   */
  postpone(plan: Plan, position: number, failed: readonly Goal[]): Plan | undefined {
    const { postponed } = this.plans;
    const rest = plan.steps.slice(position);
    if (postponed.has(rest[0])) return postponed.get(rest[0]);
    const covered = rest.flatMap(coveredGoals);
    const left = plan.body.goals.filter((goal) => covered.includes(goal));
    const given = rest[0].bound;
    const order = orderGoals(startOf(left, given), this.estimator(this.candidates(plan, failed)));
    const other = this.build(plan, order, given, new DistinctnessProof(undefined, given));
    postponed.set(rest[0], failed.includes(other.steps[0].goal) ? undefined : other);
    return postponed.get(rest[0]);
  }

  tailRecursion(definition: Definition, mode: Mode): TailRecursion | undefined {
    const byMode = this.plans.tails.get(definition) ?? new Map<Mode, TailRecursion | undefined>();
    this.plans.tails.set(definition, byMode);
    if (!byMode.has(mode)) byMode.set(mode, findTailRecursion(this.program, definition, mode));
    return byMode.get(mode);
  }

  private orderedPlans(purpose: Purpose): Plan[] {
    const { slot, direction } = leadingOrder(this.program) ?? {};
    const candidates = direction && this.candidates(purpose);
    if (!candidates || candidates.nameBinders.length > 0) return [];
    const start = startOf(purpose.body.goals, []);
    return purpose.body.goals.flatMap((goal) => {
      const isScan = goal.kind === "pattern" && goal.operands.length === TX && !isFixed(goal.operands[ENTITY]);
      if (!isScan || slotAt(goal, VALUE) !== slot || this.plans.statistics.get(goal)?.kind !== "attribute") return [];
      const first = candidates.candidate(goal, start, true);
      const order = first && orderFrom({ ...first, direction }, start, this.estimator(candidates));
      return order ? this.build(purpose, order, [], new DistinctnessProof([], [])) : [];
    });
  }

  private build(
    { body, mode, outputs }: Purpose,
    order: Order,
    given: readonly Slot[],
    proof: DistinctnessProof,
  ): Plan {
    const steps = buildSteps(order.ordered, given, outputs, proof, this.plans.statistics);
    const distinct = proof.isCertain && proof.isDistinctOn(outputs);
    const clusteredBy = given.length === 0 ? this.leadingSlot(steps, outputs) : undefined;
    return {
      body,
      mode,
      steps,
      outputs,
      distinct,
      key: proof.keyOf(outputs),
      clusteredBy,
      fanOut: order.fanOut,
      cost: order.cost,
    };
  }

  /** The output that the first step reads in order. Every operator keeps that order, but one that tries each attribute. */
  private leadingSlot(steps: readonly Step[], outputs: readonly Slot[]): Slot | undefined {
    const kindOf = (goal: Goal): string | undefined => this.plans.statistics.get(goal)?.kind;
    const first = steps.at(0);
    if (first?.goal.kind !== "pattern" || kindOf(first.goal) !== "attribute") return undefined;
    if (steps.some(({ goal }) => kindOf(goal) === "any-attribute")) return undefined;
    const slot = slotAt(first.goal, first.direction || first.rangeBounds.length > 0 ? VALUE : ENTITY);
    return outputs.includes(slot) ? slot : undefined;
  }

  private candidates({ body, mode, outputs }: Purpose, failed: readonly Goal[] = []): Candidates {
    const { program, plans } = this;
    const estimateInvoke = this.estimateInvoke.bind(this);
    return new Candidates({ program, statistics: plans.statistics, body, mode, outputs, failed, estimateInvoke });
  }

  private estimator(candidates: Candidates): GoalEstimator {
    return (goal, progress) => {
      this.budget.spend(4 * progress.left.length);
      return candidates.candidate(goal, progress);
    };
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

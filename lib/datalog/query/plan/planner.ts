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
} from "../check/program.ts";
import { type Estimate, estimateCall, estimatePattern, estimateTable, FILTER_PASSES } from "./estimates.ts";
import { type Candidate, orderGoals, type Weigh } from "./order.ts";
import type { Plan } from "./plan.ts";
import { acceptedBy, EQUAL, type Limit, limitsOn } from "./ranges.ts";
import { Repeats } from "./repeats.ts";
import type { Statistics } from "./statistics.ts";
import { buildSteps } from "./steps.ts";
import { findTailRecursion, type TailRecursion } from "./tail-recursion.ts";
import { bindsEntity, namedSlots, Tier, tierInRecursion } from "./tiers.ts";

/** How many times as many answers a recursive rule is taken to have as its other bodies. */
const RECURSION_GROWTH = 5;
const NO_LIMITS: readonly Limit[] = [];

/** Plans the bodies of one query for one set of statistics, each when it is first needed. */
export class Planner {
  readonly statistics: Statistics;
  private readonly program: Program;
  private readonly plans = new Map<Body, Map<Mode | undefined, Plan>>();
  private readonly tails = new Map<Definition, Map<Mode, TailRecursion | undefined>>();

  constructor(program: Program, statistics: Statistics) {
    this.program = program;
    this.statistics = statistics;
  }

  /** The query's own body has no mode: nothing is bound, and all of its parameters are results. */
  plan(body: Body, mode?: Mode): Plan {
    const known = this.plans.get(body)?.get(mode);
    if (known) return known;
    const call = mode === undefined ? [] : [callSlot(body)];
    const given = [...call, ...inMode(body.parameters, mode ?? "", "b")];
    const outputs = mode === undefined ? body.parameters : [...call, ...inMode(body.parameters, mode, "f")];
    const plan = this.build({ body, mode, outputs }, body.goals, given, new Repeats(call, given), []);
    this.plans.set(body, (this.plans.get(body) ?? new Map<Mode | undefined, Plan>()).set(mode, plan));
    return plan;
  }

  /** A plan for the steps from `position` on that starts with none of the `failed` goals, if there is one. */
  postpone(plan: Plan, position: number, failed: readonly Goal[]): Plan | undefined {
    const rest = plan.steps.slice(position);
    const goals = rest.flatMap(({ goal, limits }) => [
      goal,
      ...limits.filter((limit) => limit.replacesGoal).map((limit) => limit.goal),
    ]);
    const { bound } = plan.steps[position];
    const other = this.build(
      plan,
      plan.body.goals.filter((goal) => goals.includes(goal)),
      bound,
      new Repeats(undefined, []),
      failed,
    );
    return failed.includes(other.steps[0].goal) ? undefined : other;
  }

  tailRecursion(definition: Definition, mode: Mode): TailRecursion | undefined {
    const byMode = this.tails.get(definition) ?? new Map<Mode, TailRecursion | undefined>();
    this.tails.set(definition, byMode);
    if (!byMode.has(mode)) byMode.set(mode, findTailRecursion(this.program, definition, mode));
    return byMode.get(mode);
  }

  private build(
    { body, mode, outputs }: Pick<Plan, "body" | "mode" | "outputs">,
    goals: readonly Goal[],
    given: readonly Slot[],
    repeats: Repeats,
    failed: readonly Goal[],
  ): Plan {
    const { choices, fanOut, cost } = orderGoals(goals, given, this.scales(body, mode, failed));
    const steps = buildSteps(choices, given, outputs, repeats, this.statistics);
    return { body, mode, steps, outputs, distinct: repeats.isDistinctOn(outputs), fanOut, cost };
  }

  private scales(body: Body, mode: Mode | undefined, failed: readonly Goal[]): Weigh {
    const { program, statistics } = this;
    const recursiveCalls = body.goals.filter((goal) => callsBack(goal, body));
    const namers = program.query.literalIds ? [] : body.goals.filter((goal) => namedSlots(goal, statistics).length > 0);
    const tierOf = (goal: Goal, bound: ReadonlySet<Slot>, left: readonly Goal[]): number => {
      if (failed.includes(goal)) return Tier.failed;
      const awaits = (namer: Goal): boolean =>
        left.includes(namer) && bindsEntity(goal, namedSlots(namer, statistics), statistics, bound);
      if (namers.some(awaits)) return Tier.awaitsName;
      return recursiveCalls.length > 0 ? tierInRecursion(goal, body, mode ?? "", recursiveCalls, bound) : Tier.normal;
    };
    return (goal, bound, left): Candidate | undefined => {
      if (!program.canRun(goal, bound) && !canBindByEquality(goal, bound)) return undefined;
      const { fanOut, cost } = recursiveCalls.includes(goal) ? { fanOut: 1, cost: 1 } : this.estimate(goal, bound);
      return { goal, fanOut, cost, limits: this.limits(goal, bound, left), tier: tierOf(goal, bound, left) };
    };
  }

  private limits(goal: Goal, bound: ReadonlySet<Slot>, left: readonly Goal[]): readonly Limit[] {
    if (goal.kind !== "pattern" || goal.operands.length < 3 || this.statistics.get(goal)?.kind !== "attribute")
      return NO_LIMITS;
    const [entity, , value] = goal.operands;
    const isScan = !isBound(entity, bound) && !isBound(value, bound) && slotOf(value) !== NO_SLOT;
    return isScan ? limitsOn(slotOf(value), left) : NO_LIMITS;
  }

  private estimate(goal: Goal, bound: ReadonlySet<Slot>): Estimate {
    if (goal.kind === "call") return estimateCall(goal, bound);
    if (goal.kind === "invoke") return this.estimateInvoke(goal, modeOf(goal.operands, bound));
    const counts = this.statistics.get(goal);
    if (!counts) throw new Error("Every pattern and input has counts.");
    return goal.kind === "input" || counts.kind === "table"
      ? estimateTable(goal, counts, bound)
      : estimatePattern(goal, counts, bound);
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
  return goal.kind === "call" && acceptedBy(goal) === EQUAL && goal.operands.some((operand) => isBound(operand, bound));
}

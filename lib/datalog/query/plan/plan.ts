import { type Body, ENTITY, type Goal, type Mode, type PatternGoal, type Slot, VALUE } from "../check/program.ts";
import { quote } from "../diagnostics.ts";
import type { Direction } from "./needs.ts";
import type { RangeBound } from "./ranges.ts";

/** A goal in its chosen place in the order. */
export interface OrderedGoal {
  readonly goal: Goal;
  /** Rows out for each row in; an estimate. */
  readonly fanOut: number;
  /** The range that a scan is narrowed to. */
  readonly rangeBounds: readonly RangeBound[];
  /** The other patterns that bind this one's new variable. The step gives only the values that all of them have. */
  readonly partners: readonly PatternGoal[];
  /** Set for a scan that reads its values in this order, and stops once the query has its page. */
  readonly direction?: Direction;
}

/** The goals that hold once this one has run. */
export function coveredGoals({ goal, partners, rangeBounds }: OrderedGoal): Goal[] {
  return [goal, ...partners, ...rangeBounds.filter(({ replacesGoal }) => replacesGoal).map((bound) => bound.goal)];
}

export interface Step extends OrderedGoal {
  /** Which of the goal's operands are bound when it runs. */
  readonly mode: Mode;
  /** The slots that are bound when it starts, and those still needed when it ends. */
  readonly bound: readonly Slot[];
  readonly keep: readonly Slot[];
  /** Set for a pattern whose new variables are never used, so that it only has to test whether a match exists. */
  readonly exists: boolean;
  /** Whether what a call binds is only passed to other functions, and never compared by id. */
  readonly transient: boolean;
  /** Whether no two rows give a call the same arguments, so that its results are not worth keeping. */
  readonly distinctArguments: boolean;
  /** Set if rows that repeat these slots are removed afterwards, before later steps multiply them. */
  readonly distinctOn: readonly Slot[] | undefined;
}

/** The steps that evaluate one body. A plan holds no data, so every execution with similar statistics can reuse it. */
export interface Plan {
  readonly body: Body;
  readonly mode: Mode | undefined;
  readonly steps: readonly Step[];
  /** The columns of the result. In a definition's body: the call's number, then the free parameters. */
  readonly outputs: readonly Slot[];
  /** Whether the result is known to have no repeated rows. */
  readonly distinct: boolean;
  /** Those of the outputs that determine the others. */
  readonly key: readonly Slot[];
  /** An output whose equal values all arrive together, if there is one. */
  readonly clusteredBy: Slot | undefined;
  /** The estimated output rows and cost, for each input row. */
  readonly fanOut: number;
  readonly cost: number;
}

export function describeStep(step: Step): [operation: string, clause: string] {
  const { goal, rangeBounds, partners, direction, bound, mode, exists } = step;
  const clause = [...new Set([goal, ...partners, ...rangeBounds.map((rangeBound) => rangeBound.goal)])]
    .map(({ place }) => quote(place))
    .join(" ");
  if (goal.kind === "input") return ["input", clause];
  if (goal.kind === "call") return [goal.target ? "call" : "filter", clause];
  if (goal.kind === "invoke") {
    return [goal.definition.cycle ? `recursive ${goal.definition.form}` : goal.definition.form, clause];
  }
  if (direction) return ["ordered scan", clause];
  if (partners.length > 0) return ["intersect", clause];
  if (rangeBounds.length > 0) return ["range scan", clause];
  if (goal.slots.some((slot) => bound.includes(slot))) {
    return [exists || !mode.includes("f") ? "check" : "join", clause];
  }
  return [mode[ENTITY] === "b" || mode[VALUE] === "b" ? "lookup" : "scan", clause];
}

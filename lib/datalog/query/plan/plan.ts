import { type Body, ENTITY, type Goal, type Mode, type Slot, VALUE } from "../check/program.ts";
import { quote } from "../diagnostics.ts";
import type { RangeBound } from "./ranges.ts";

/** A goal in its chosen place in the order. */
export interface OrderedGoal {
  readonly goal: Goal;
  /** Rows out for each row in; an estimate. */
  readonly fanOut: number;
  /** The range that a scan is narrowed to. */
  readonly rangeBounds: readonly RangeBound[];
}

export interface Step extends OrderedGoal {
  /** Which of the goal's operands are bound when it runs. */
  readonly mode: Mode;
  /** The slots that are bound when it starts, and those still needed when it ends. */
  readonly bound: readonly Slot[];
  readonly keep: readonly Slot[];
  /** Set for a pattern whose new variables are never used, so that it only has to test whether a match exists. */
  readonly exists: boolean;
  /** For a comparison that runs on ids, the outcomes that pass; else 0. */
  readonly accepted: number;
  /** Whether what a call binds is only passed to other functions, and never compared by id. */
  readonly transient: boolean;
  /** Whether to remove repeated rows afterwards, before later steps multiply them. */
  readonly dedupes: boolean;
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
  /** The estimated output rows and cost, for each input row. */
  readonly fanOut: number;
  readonly cost: number;
}

export function describeStep({ goal, rangeBounds, bound, mode, exists }: Step): [operation: string, clause: string] {
  const clause = [...new Set([goal, ...rangeBounds.map((rangeBound) => rangeBound.goal)])]
    .map(({ place }) => quote(place))
    .join(" ");
  if (goal.kind === "input") return ["input", clause];
  if (goal.kind === "call") return [goal.target ? "call" : "filter", clause];
  if (goal.kind === "invoke") {
    return [goal.definition.cycle ? `recursive ${goal.definition.form}` : goal.definition.form, clause];
  }
  if (rangeBounds.length > 0) return ["range scan", clause];
  if (goal.slots.some((slot) => bound.includes(slot))) {
    return [exists || !mode.includes("f") ? "check" : "join", clause];
  }
  return [mode[ENTITY] === "b" || mode[VALUE] === "b" ? "lookup" : "scan", clause];
}

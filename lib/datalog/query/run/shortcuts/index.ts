import type { CallGoal } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import type { QueryFunction } from "../../types.ts";
import type { Execution } from "../execution.ts";
import { arithmetic } from "./arithmetic.ts";
import { comparison } from "./compare.ts";
import { optional } from "./optional.ts";
import type { Shortcut } from "./shortcut.ts";
import { stepwise } from "./stepwise.ts";

export type { Shortcut };

export function shortcutFor(execution: Execution, step: Step, goal: CallGoal, fn: QueryFunction): Shortcut | undefined {
  return (
    comparison(execution, step, goal) ??
    arithmetic(execution, goal) ??
    optional(execution, goal) ??
    stepwise(execution, goal, fn)
  );
}

import { Keyword } from "../../../../edn/index.ts";
import { Db } from "../../../db.ts";
import { DatalogError } from "../../../errors.ts";
import { isBuiltIn } from "../../builtins/index.ts";
import { type CallGoal, isProgram } from "../../check/program.ts";
import { failureAt } from "../../diagnostics.ts";
import { BATCH } from "../../limits.ts";
import type { QueryFunction } from "../../types.ts";
import type { Column } from "../batch.ts";
import { valueAt } from "../columns.ts";
import type { Execution } from "../execution.ts";

const STEPS_PER_CALL = 8;

/** The arguments of a call, for one row at a time. */
export class Arguments {
  readonly values: unknown[];
  /** The positions of the variables. */
  private readonly varying: readonly number[];
  private readonly baseSteps: number;
  private readonly execution: Execution;
  private readonly goal: CallGoal;

  constructor(execution: Execution, goal: CallGoal) {
    const { callee, operands } = goal;
    this.execution = execution;
    this.goal = goal;
    this.values = operands.map((operand) => execution.fixedValue(operand));
    this.varying = operands.map((_, at) => at).filter((at) => operands[at].kind === "slot");
    // A caller's function or a subquery can take any time, so it is charged enough to check the clock after each call.
    const ownSteps = isProgram(callee) || !isBuiltIn(callee) ? BATCH : STEPS_PER_CALL;
    this.baseSteps = this.values.reduce<number>((steps, value) => steps + stepsToRead(value), ownSteps);
  }

  /** Reads a row of the variables' columns, and returns the steps to charge for the call. */
  load(columns: readonly Column[], row: number): number {
    const { values, varying } = this;
    let steps = this.baseSteps;
    for (let at = 0; at < varying.length; at++) {
      steps += stepsToRead((values[varying[at]] = valueAt(this.execution, columns[at], row)));
    }
    return steps;
  }

  apply(fn: QueryFunction): unknown {
    try {
      const result = fn.call(this.values, this.execution);
      if (typeof result !== "object" || !(result instanceof Promise)) return result;
      throw new DatalogError("the function returned a promise, and a query cannot wait.", { code: "function-failed" });
    } catch (thrown) {
      throw failureAt(this.goal.place, thrown);
    }
  }
}

/** Estimates the work of reading an argument. A collection's size is unknown, so it is charged a whole batch. */
function stepsToRead(arg: unknown): number {
  if (typeof arg === "string") return arg.length >> 2;
  if (typeof arg !== "object") return typeof arg === "function" ? BATCH : 0;
  return arg === null || arg instanceof Keyword || arg instanceof Db || arg instanceof Date ? 0 : BATCH;
}

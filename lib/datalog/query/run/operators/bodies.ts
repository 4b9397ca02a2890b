import type { Task } from "../../../../support/task.ts";
import {
  type Body,
  callSlot,
  inMode,
  type InvokeGoal,
  isFixed,
  type Mode,
  NO_SLOT,
  type Slot,
  slotOf,
} from "../../check/program.ts";
import { type Batch, type Rows, UNIT } from "../batch.ts";
import { idsAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import { extend } from "../extend.ts";
import type { Recursion, Runner } from "../operator.ts";
import { Pipeline } from "../pipeline.ts";
import type { Answers } from "../tables/answers.ts";

/** The bound arguments of each input row. */
export function argumentRows(execution: Execution, goal: InvokeGoal, mode: Mode, input: Batch): Rows {
  const columns = inMode(goal.operands, mode, "b").map((operand) =>
    isFixed(operand)
      ? execution.buffers.ints().fill(execution.encode(execution.fixedValue(operand)), 0, input.size)
      : idsAt(execution, input, slotOf(operand)),
  );
  return { size: input.size, columns };
}

/** The caller's slot for each column of a table of answers, which has the arguments that are free in `tableMode`. */
export function answerSlots({ operands }: InvokeGoal, mode: Mode, tableMode = mode): Slot[] {
  const slots = operands.map((operand, at) => (mode[at] === "f" ? slotOf(operand) : NO_SLOT));
  return [NO_SLOT, ...inMode(slots, tableMode, "f")];
}

/** A pipeline for each of some bodies, all leading to the same answers. */
export class Bodies {
  private readonly execution: Execution;
  private readonly parts: readonly { readonly given: readonly Slot[]; readonly pipeline: Pipeline }[];

  constructor(
    runner: Runner,
    bodies: readonly Body[],
    mode: Mode,
    answers: Pick<Answers, "add">,
    recursion?: Recursion,
  ) {
    this.execution = runner.execution;
    this.parts = bodies.map((body) => {
      const plan = runner.planner.plan(body, mode);
      const add = ({ size, columns }: Batch): Task<void> =>
        answers.add(
          size,
          plan.outputs.map((slot) => columns[slot]),
        );
      const given = [callSlot(body), ...inMode(body.parameters, mode, "b")];
      return { given, pipeline: new Pipeline(runner, plan, { add }, recursion) };
    });
  }

  /** Runs the bodies for a batch of calls. Each answer begins with the number that `calls` has for its call. */
  *run(calls: Int32Array, { size, columns }: Rows): Task<void> {
    const { execution } = this;
    const { top } = execution.buffers;
    for (const { given, pipeline } of this.parts) {
      yield* pipeline.run(extend(execution, UNIT, { size, slots: given, columns: [calls, ...columns] }, given));
      execution.buffers.top = top;
    }
  }
}

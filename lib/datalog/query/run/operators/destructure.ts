import type { Task } from "../../../../support/task.ts";
import { type CallGoal, isProgram, NO_SLOT, type Slot, slotsOf } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import type { Batch, Rows } from "../batch.ts";
import { rowsAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import type { Operator, Stream } from "../operator.ts";
import { type Callee, Calls } from "../tables/calls.ts";
import { BY_CALL, splitSlots, TableIndex } from "../tables/table-index.ts";
import { Unpacker } from "../unpack.ts";
import { Arguments } from "./apply.ts";

/** Calls a subquery, or a function whose result is taken apart, once for each distinct set of arguments. */
export class DestructuringCall implements Operator, Callee {
  private readonly execution: Execution;
  private readonly goal: CallGoal;
  private readonly calls: Calls;
  private readonly unpacker: Unpacker;
  private readonly index: TableIndex;
  /** The result's variables that are bound already. The join is on these as well as on the call's number. */
  private readonly shared: readonly Slot[];
  private readonly slots: readonly Slot[];

  constructor(execution: Execution, step: Step, goal: CallGoal) {
    const { callee, target } = goal;
    if (!target) throw new Error("A predicate has no result to take apart.");
    this.execution = execution;
    this.goal = goal;
    this.calls = new Calls(execution, this, (isProgram(callee) || !callee.volatile) && !step.distinctArguments);
    this.unpacker = new Unpacker(execution, target);
    const { shared, keyColumns, rest } = splitSlots([NO_SLOT, ...target.slots], step.bound);
    this.index = new TableIndex(execution, this.unpacker.rows, shared.length > 0 ? [0, ...keyColumns] : BY_CALL);
    this.shared = shared;
    this.slots = rest;
  }

  *open(input: Batch): Task<Stream> {
    const { execution, index } = this;
    const { size, columns } = rowsAt(execution, input, this.shared);
    const numbers = yield* this.calls.resolve(rowsAt(execution, input, slotsOf(this.goal.operands)));
    yield* index.update();
    return index.join(index.find({ size, columns: [numbers, ...columns] }), size, this.slots);
  }

  evaluate(first: number, args: Rows): Task<void> {
    return unpackCalls(this.execution, this.goal, this.unpacker, first, args);
  }

  forget(): void {
    this.unpacker.rows.size = 0;
    this.index.clear();
  }
}

/** Makes the call for each row of arguments, and hands the results to `unpacker`, numbered from `first` on. */
export function* unpackCalls(
  execution: Execution,
  goal: CallGoal,
  unpacker: Unpacker,
  first: number,
  { size, columns }: Rows,
): Task<void> {
  const { callee } = goal;
  const { bindsNil } = execution.program.query;
  const args = new Arguments(execution, goal);
  for (let row = 0; row < size; row++) {
    const steps = args.load(columns, row);
    const result = isProgram(callee) ? yield* execution.context.subquery(callee, args.values) : args.apply(callee);
    const rest = bindsNil || (result !== null && result !== undefined) ? unpacker.add(first + row, result) : undefined;
    if (rest) yield* rest;
    if (execution.budget.shouldYield(steps)) yield;
  }
}

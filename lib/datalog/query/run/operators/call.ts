import type { Edn } from "../../../../edn/index.ts";
import type { Task } from "../../../../support/task.ts";
import { NONE } from "../../../values/ids.ts";
import { isTruthy } from "../../builtins/arguments.ts";
import { isBuiltIn } from "../../builtins/index.ts";
import { type CallGoal, type Slot, slotsOf } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import type { QueryFunction } from "../../types.ts";
import { type Batch, type Column, type Matches, type Rows, selectId, selection } from "../batch.ts";
import { rowsAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import type { Operator, Stream } from "../operator.ts";
import { type Shortcut, shortcutFor } from "../shortcuts/index.ts";
import { textTest } from "../shortcuts/text.ts";
import { type Callee, Calls } from "../tables/calls.ts";
import { RowList } from "../tables/row-list.ts";
import { Arguments } from "./apply.ts";

/** Once a built-in function has had this many batches of different arguments, and few repeats, its results are no longer kept. */
const TRIAL_BATCHES = 8;
const MAX_SHARE_OF_NEW = 0.8;

/** Calls a predicate, or a function whose result is bound to one variable. */
export class FunctionCall implements Operator, Callee {
  private readonly execution: Execution;
  private readonly goal: CallGoal;
  private readonly fn: QueryFunction;
  private readonly transient: boolean;
  private readonly slots: readonly Slot[];
  private readonly shortcut: Shortcut | undefined;
  private readonly calls: Calls;
  /** For each call: the id of its result, or NONE if it drops the row. */
  private readonly results: RowList;
  private args: Arguments | undefined;
  private rowsSeen = 0;

  constructor(execution: Execution, step: Step, goal: CallGoal, fn: QueryFunction) {
    this.execution = execution;
    this.goal = goal;
    this.fn = fn;
    this.transient = step.transient;
    this.slots = slotsOf(goal.operands);
    this.shortcut = shortcutFor(execution, step, goal, fn);
    this.calls = new Calls(execution, this, !fn.volatile && !step.distinctArguments);
    this.results = new RowList(execution.budget, 1);
  }

  *open(input: Batch): Task<Stream> {
    const { execution, calls, slots } = this;
    const { size } = input;
    const quick = this.shortcut?.(input);
    if (quick) return [quick];
    if (
      calls.size > TRIAL_BATCHES * execution.buffers.rows &&
      calls.size > MAX_SHARE_OF_NEW * this.rowsSeen &&
      isBuiltIn(this.fn)
    ) {
      calls.remembers = false;
    }
    const columns = slots.map((slot) => input.columns[slot]);
    if (calls.remembers && columns.every((column) => column instanceof Int32Array)) {
      this.rowsSeen += size;
      const numbers = yield* calls.resolve(rowsAt(execution, input, slots));
      return [this.matches(execution.buffers.gatherIds(this.results.columns[0], numbers, size), size)];
    }
    const tested = textTest(execution, this.goal)?.(input);
    if (tested) return [tested];
    const ids = execution.buffers.ints();
    const values = this.transient ? new Array<Edn>(size).fill(null) : undefined;
    yield* this.callEach(columns, size, ids, 0, values);
    return [this.matches(ids, size, values)];
  }

  *evaluate(first: number, { size, columns }: Rows): Task<void> {
    this.results.reserve(size);
    yield* this.callEach(columns, size, this.results.columns[0], first);
    this.results.size += size;
  }

  forget(): void {
    this.results.size = 0;
  }

  /** Writes an id for each row to `ids`, from `start` on. With `values`, the results go there, and a string gets no id. */
  private *callEach(
    columns: readonly Column[],
    size: number,
    ids: Int32Array,
    start: number,
    values?: Edn[],
  ): Task<void> {
    const { execution, fn } = this;
    const { budget } = execution;
    const args = (this.args ??= new Arguments(execution, this.goal));
    const isPredicate = !this.goal.target;
    const { bindsNil } = execution.program.query;
    let characters = 0;
    for (let row = 0; row < size; row++) {
      const steps = args.load(columns, row);
      const result = args.apply(fn);
      let id = 0;
      if (isPredicate) id = isTruthy(result) ? 0 : NONE;
      else if ((result === null || result === undefined) && !bindsNil) id = NONE;
      else if (typeof result !== "string" || !this.transient) {
        id = execution.encode(result);
        if (values) values[row] = execution.decode(id);
      } else if (values) budget.expect(2 * (characters += (values[row] = result).length));
      else id = execution.appendString(result);
      ids[start + row] = id;
      if (budget.shouldYield(steps)) yield;
    }
  }

  private matches(ids: Int32Array, count: number, values?: Edn[]): Matches {
    const { buffers } = this.execution;
    const rows = buffers.ints();
    const size = selectId(ids, count, NONE, false, rows);
    const { target } = this.goal;
    if (!target) return selection(size, rows, count);
    if (size === count) return { size, slots: target.slots, columns: [values ?? ids] };
    return { size, sources: rows, slots: target.slots, columns: [buffers.gather(values ?? ids, rows, size)] };
  }
}

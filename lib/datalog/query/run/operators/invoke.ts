// Calls of an `or`, a `not` or a rule that is not recursive. The distinct arguments are numbered, the bodies carry that
// number in an extra column, and the number then joins each answer to the rows that asked.

import type { Task } from "../../../../support/task.ts";
import type { InvokeGoal, Slot } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import { type Batch, type Column, type Rows, selectId, selection } from "../batch.ts";
import type { Execution } from "../execution.ts";
import type { Operator, Runner, Stream } from "../operator.ts";
import { type Answers, answersOf } from "../tables/answers.ts";
import { type Callee, callNumbers, Calls } from "../tables/calls.ts";
import { RowList } from "../tables/row-list.ts";
import { BY_CALL, joinAll, TableIndex } from "../tables/table-index.ts";
import { answerSlots, argumentRows, Bodies } from "./bodies.ts";

/** If a body costs at most this for each row, running it for repeated arguments is cheaper than looking for them. */
const CHEAP_BODY = 3;

/** A call that binds some of its arguments. */
export class RuleCall implements Operator, Callee {
  private readonly execution: Execution;
  private readonly step: Step;
  private readonly goal: InvokeGoal;
  private readonly calls: Calls;
  private readonly answers: Answers;
  private readonly index: TableIndex;
  private readonly bodies: Bodies;
  private readonly slots: readonly Slot[];

  constructor(runner: Runner, step: Step, goal: InvokeGoal) {
    const { execution, planner } = runner;
    const { definition } = goal;
    const { bodies } = definition;
    const areDistinct = bodies.length === 1 && planner.plan(bodies[0], step.mode).distinct && !execution.entityNames;
    this.execution = execution;
    this.step = step;
    this.goal = goal;
    this.calls = new Calls(execution, this, !step.distinctArguments);
    this.answers = answersOf(execution, definition, step.mode, areDistinct);
    this.index = new TableIndex(execution, this.answers.rows, BY_CALL);
    this.bodies = new Bodies(runner, bodies, step.mode, this.answers);
    this.slots = answerSlots(goal, step.mode);
  }

  *open(input: Batch): Task<Stream> {
    const numbers = yield* this.calls.resolve(argumentRows(this.execution, this.goal, this.step.mode, input));
    if (this.calls.size === 1 || (input.size === 1 && !this.calls.remembers)) {
      return joinAll(this.execution, this.answers.rows, input.size, this.slots);
    }
    yield* this.index.update();
    return this.index.join(numbers, input.size, this.slots);
  }

  evaluate(first: number, args: Rows): Task<void> {
    return this.bodies.run(callNumbers(this.execution.buffers, first, args.size), args);
  }

  forget(): void {
    this.answers.clear();
    this.index.clear();
  }
}

/** A call whose arguments are all bound, so that it only keeps or drops rows. */
export class RuleTest implements Operator, Callee {
  private readonly execution: Execution;
  private readonly step: Step;
  private readonly goal: InvokeGoal;
  private readonly calls: Calls;
  /** For each call: 1 if some body holds. */
  private readonly holds: RowList;
  private readonly bodies: Bodies;

  constructor(runner: Runner, step: Step, goal: InvokeGoal) {
    const { execution, planner } = runner;
    const { bodies } = goal.definition;
    const isCheap = goal.slots.length > 0 && bodies.every((body) => planner.plan(body, step.mode).cost <= CHEAP_BODY);
    this.execution = execution;
    this.step = step;
    this.goal = goal;
    this.calls = new Calls(execution, this, !isCheap && !step.distinctArguments);
    this.holds = new RowList(execution.budget, 1);
    this.bodies = new Bodies(runner, bodies, step.mode, this);
  }

  *open(input: Batch): Task<Stream> {
    const { execution, goal } = this;
    const { size } = input;
    const numbers = yield* this.calls.resolve(argumentRows(execution, goal, this.step.mode, input));
    const [marks] = this.holds.columns;
    const holds = this.calls.remembers ? execution.buffers.gatherIds(marks, numbers, size) : marks;
    const rows = execution.buffers.ints();
    return [selection(selectId(holds, size, 1, goal.definition.form !== "not", rows), rows, size)];
  }

  evaluate(first: number, args: Rows): Task<void> {
    this.holds.reserve(args.size);
    this.holds.columns[0].fill(0, first, (this.holds.size = first + args.size));
    return this.bodies.run(callNumbers(this.execution.buffers, first, args.size), args);
  }

  /** Takes the answers of the bodies. */
  *add(size: number, [calls]: readonly Column[]): Task<void> {
    markAll(this.holds.columns[0], calls as Int32Array, size);
    if (this.execution.budget.shouldYield(size)) yield;
  }

  forget(): void {
    this.holds.size = 0;
  }
}

function markAll(marks: Int32Array, calls: Int32Array, count: number): void {
  for (let row = 0; row < count; row++) marks[calls[row]] = 1;
}

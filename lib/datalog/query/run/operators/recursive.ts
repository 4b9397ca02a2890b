import type { Task } from "../../../../support/task.ts";
import type { Definition, InvokeGoal } from "../../check/program.ts";
import { isRowError } from "../../diagnostics.ts";
import type { Step } from "../../plan/plan.ts";
import type { TailRecursion } from "../../plan/tail-recursion.ts";
import { type Batch, type Rows, sliceRows } from "../batch.ts";
import { Fixpoint, type Fixpoints } from "../fixpoint.ts";
import type { Operator, Runner, Stream } from "../operator.ts";
import { AllAnswers, type Answers, answersOf } from "../tables/answers.ts";
import { callNumbers } from "../tables/calls.ts";
import { BY_CALL, joinAll, TableIndex } from "../tables/table-index.ts";
import { TupleSet } from "../tables/tuple-set.ts";
import { answerSlots, argumentRows, Bodies } from "./bodies.ts";

/** Each walk explores the graph by itself. With more starting points than this, a fixpoint wins by sharing results. */
const MAX_WALKS = 32;

/** Calls a recursive rule from outside its cycle, and waits for all of its answers. */
export class RecursiveCall implements Operator {
  private readonly runner: Runner;
  private readonly step: Step;
  private readonly goal: InvokeGoal;
  private readonly cycle: ReadonlySet<Definition>;
  private readonly fixpoints: Fixpoints;
  private walks: Walks | undefined;

  constructor(runner: Runner, step: Step, goal: InvokeGoal, cycle: ReadonlySet<Definition>, fixpoints: Fixpoints) {
    this.runner = runner;
    this.step = step;
    this.goal = goal;
    this.cycle = cycle;
    this.fixpoints = fixpoints;
    const tail = runner.planner.tailRecursion(goal.definition, step.mode);
    this.walks = tail && new Walks(runner, goal, step.mode, tail);
  }

  *open(input: Batch): Task<Stream> {
    const { runner, goal, cycle, fixpoints } = this;
    const args = argumentRows(runner.execution, goal, this.step.mode, input);
    try {
      const stream = this.walks && (yield* this.walks.solve(args));
      if (stream) return stream;
    } catch (error) {
      // A walk omits the recursive call, which might have removed the row that a function failed on. Use the fixpoint.
      if (!isRowError(error)) throw error;
    }
    this.walks = undefined;
    const fixpoint = fixpoints.get(cycle) ?? new Fixpoint(runner, cycle);
    // Keep it out of the cache while it runs: if it throws, its tables are incomplete and must not be reused.
    fixpoints.delete(cycle);
    const stream = yield* fixpoint.solve(goal, this.step.mode, args);
    fixpoints.set(cycle, fixpoint);
    return stream;
  }
}

/**
 * Evaluates a tail-recursive rule as a breadth-first search. It finds every argument that each starting call reaches,
 * runs the non-recursive bodies on those, and credits the answers to the starting call.
 */
class Walks {
  private readonly runner: Runner;
  private readonly goal: InvokeGoal;
  private readonly mode: string;
  private readonly starts: TupleSet;
  /** Each row is a start's number, then the arguments of a call that it leads to. */
  private readonly reached: Answers;
  private readonly steps: Bodies;
  private readonly exits: Bodies;
  private readonly answers: Answers;
  private readonly index: TableIndex;

  constructor(runner: Runner, goal: InvokeGoal, mode: string, { steps, exits }: TailRecursion) {
    const { execution } = runner;
    const width = mode.replaceAll("f", "").length;
    const answers = answersOf(execution, goal.definition, mode);
    this.runner = runner;
    this.goal = goal;
    this.mode = mode;
    this.starts = new TupleSet(execution, width, true);
    this.reached = new AllAnswers(execution, 1 + width);
    this.steps = new Bodies(runner, steps, "b".repeat(width) + "f".repeat(width), this.reached);
    this.exits = new Bodies(runner, exits, mode, answers);
    this.answers = answers;
    this.index = new TableIndex(execution, answers.rows, BY_CALL);
  }

  /** Undefined if there are too many starting points. */
  *solve(args: Rows): Task<Stream | undefined> {
    const { buffers } = this.runner.execution;
    const { starts, reached } = this;
    const first = starts.size;
    const numbers = yield* starts.number(args);
    if (starts.size > MAX_WALKS) return undefined;
    const { size, columns } = sliceRows(starts.rows, first, starts.size);
    const before = reached.rows.size;
    if (size > 0) yield* reached.add(size, [callNumbers(buffers, first, size), ...columns]);
    for (let rows = reached.takeNew(); rows; rows = reached.takeNew()) yield* runOn(this.steps, rows);
    for (let from = before; from < reached.rows.size; from += buffers.rows) {
      yield* runOn(this.exits, sliceRows(reached.rows, from, Math.min(reached.rows.size, from + buffers.rows)));
    }
    const slots = answerSlots(this.goal, this.mode);
    if (starts.size === 1) return joinAll(this.runner.execution, this.answers.rows, args.size, slots);
    yield* this.index.update();
    return this.index.join(numbers, args.size, slots);
  }
}

const runOn = (bodies: Bodies, { size, columns }: Rows): Task<void> =>
  bodies.run(columns[0], { size, columns: columns.slice(1) });

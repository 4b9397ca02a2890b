import { type Definition, type InvokeGoal, type Mode, type Slot } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";
import type { Plan, Step } from "../plan/plan.ts";
import type { Planner } from "../plan/planner.ts";
import { type Frame, runSteps } from "./body.ts";
import { Chains } from "./chains.ts";
import { answersOf, argumentRows, bindResults } from "./operators/invoke.ts";
import {
  boundColumn,
  columnsAt,
  extend,
  gather,
  type Matches,
  type Relation,
  relationOf,
  type Rows,
  rowsFrom,
  sequence,
} from "./relation.ts";
import type { Execution } from "./execution.ts";
import { TupleSet } from "./tuple-set.ts";

/** All calls of one definition in one mode, and their answers so far. */
class CallTable {
  readonly definition: Definition;
  readonly mode: Mode;
  /** The bound arguments. A call's number is its place here. */
  readonly calls: TupleSet;
  /** A call's number, then its free arguments. */
  readonly answers: TupleSet;
  /** The answers that have been handed to the waiting rows, by call. */
  readonly published: Chains;
  readonly waiting = new Map<Step, Waiting>();
  /** How many of the calls have been run. */
  started = 0;

  constructor(budget: Budget, definition: Definition, mode: Mode) {
    const bound = mode.replaceAll("f", "").length;
    this.definition = definition;
    this.mode = mode;
    this.calls = new TupleSet(budget, bound, true);
    this.answers = new TupleSet(budget, 1 + mode.length - bound, true);
    this.published = new Chains(budget, true);
  }

  *number(budget: Budget, args: Rows): Task<Int32Array> {
    const numbers = budget.ints(args.size);
    yield* this.calls.add(args, numbers);
    return numbers;
  }

  join(calls: Int32Array, count: number): Task<Matches> {
    return this.published.join(calls, count, this.answers.rows.columns.slice(1), []);
  }
}

/** The rows that have reached one recursive call, kept to be continued with each later answer. */
interface Waiting {
  readonly frame: Frame & { readonly table: CallTable };
  readonly plan: Plan;
  readonly position: number;
  readonly goal: InvokeGoal;
  readonly slots: readonly Slot[];
  /** The number of the call that the row made, then its slots. */
  readonly rows: TupleSet;
  readonly byCall: Chains;
}

/** Where the body of a recursive definition sends its own recursive calls. */
export interface Recursion {
  readonly cycle: ReadonlySet<Definition>;
  call(plan: Plan, position: number, goal: InvokeGoal, input: Relation): Task<Matches>;
}

/**
 * Evaluates definitions that call each other. Only the calls that are really made are worked out, so bound arguments
 * bound the work; and each row meets each answer once, when the later of the two arrives (semi-naive evaluation).
 */
export class Fixpoint {
  private readonly run: Execution;
  private readonly planner: Planner;
  private readonly cycle: ReadonlySet<Definition>;
  private readonly frames: Waiting["frame"][] = [];

  constructor(run: Execution, planner: Planner, cycle: ReadonlySet<Definition>) {
    this.run = run;
    this.planner = planner;
    this.cycle = cycle;
  }

  *solve(definition: Definition, mode: Mode, args: Rows): Task<Matches> {
    const { budget } = this.run;
    const table = this.table(definition, mode);
    const numbers = yield* table.number(budget, args);
    const mark = budget.scratch;
    for (let busy = true; busy;) {
      busy = false;
      for (const frame of this.frames) {
        const { calls, started, answers, published } = frame.table;
        if (started < calls.size) yield* this.start(frame);
        else if (published.size < answers.size) yield* this.publish(frame.table);
        else continue;
        busy = true;
        budget.scratch = mark;
      }
    }
    return yield* table.join(numbers, args.size);
  }

  private table(definition: Definition, mode: Mode): CallTable {
    const known = this.frames.find(({ table }) => table.definition === definition && table.mode === mode);
    if (known) return known.table;
    const { run, planner, cycle } = this;
    const table = new CallTable(run.budget, definition, mode);
    const call: Recursion["call"] = (plan, position, goal, input) => this.wait(frame, plan, position, goal, input);
    const frame: Waiting["frame"] = { run, planner, table, recursion: { cycle, call } };
    this.frames.push(frame);
    return table;
  }

  private *start(frame: Waiting["frame"]): Task<void> {
    const { table } = frame;
    const args = rowsFrom(table.calls.rows, table.started);
    const numbers = sequence(this.run.budget, args.size, table.started);
    table.started += args.size;
    for (const body of table.definition.bodies) {
      yield* table.answers.add(yield* answersOf(frame, body, table.mode, numbers, args));
    }
  }

  /** Makes the rows' calls, keeps the rows for the answers to come, and joins them with those already published. */
  private *wait(
    frame: Waiting["frame"],
    plan: Plan,
    position: number,
    goal: InvokeGoal,
    input: Relation,
  ): Task<Matches> {
    const { budget } = this.run;
    const step = plan.steps[position];
    const table = this.table(goal.definition, step.mode);
    let waiting = table.waiting.get(step);
    if (!waiting) {
      const slots = step.keep.filter((slot) => boundColumn(input, slot));
      const rows = new TupleSet(budget, 1 + slots.length, true);
      waiting = { frame, plan, position, goal, slots, rows, byCall: new Chains(budget, true) };
      table.waiting.set(step, waiting);
    }
    const numbers = yield* table.number(budget, argumentRows(this.run, goal, step.mode, input));
    const before = waiting.rows.size;
    yield* waiting.rows.add({ size: input.size, columns: [numbers, ...columnsAt(input, waiting.slots)] });
    const added = rowsFrom(waiting.rows.rows, before);
    yield* waiting.byCall.add(added.columns[0], added.size, table.calls.size);
    return bindResults(goal, step.mode, yield* table.join(numbers, input.size));
  }

  private *publish(table: CallTable): Task<void> {
    const { budget } = this.run;
    const { size, columns } = rowsFrom(table.answers.rows, table.published.size);
    const [calls, ...results] = columns;
    yield* table.published.add(calls, size, table.calls.size);
    for (const { frame, plan, position, goal, slots, rows, byCall } of [...table.waiting.values()]) {
      const pairs = yield* byCall.pair(calls, size);
      if (pairs.size === 0) continue;
      const { keep, mode } = plan.steps[position];
      const fresh = yield* gather(budget, results, pairs.left, pairs.size);
      const found = bindResults(goal, mode, { size: pairs.size, sources: pairs.right, slots: [], columns: fresh });
      const joined = yield* extend(budget, relationOf(rows.size, slots, rows.rows.columns.slice(1)), found, keep);
      const result = yield* runSteps(frame, plan, position + 1, joined);
      yield* frame.table.answers.add({ size: result.size, columns: columnsAt(result, plan.outputs) });
    }
  }
}

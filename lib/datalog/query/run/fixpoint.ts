// Evaluates recursive rules by tabling. Each distinct call runs once and its answers are kept in a table. A row that
// reaches a recursive call is suspended, and is resumed with each answer to that call.
//
//   [(reach ?a ?b) [?a :to ?b]]
//   [(reach ?a ?b) [?a :to ?x] (reach ?x ?b)]      with the edges 1 → 2 and 2 → 3, and the call (reach 1 ?b)
//
//   start (reach 1)    answer 1 → 2; the row ?a = 1 is suspended on the new call (reach 2)
//   start (reach 2)    answer 2 → 3; the row ?a = 2 is suspended on the new call (reach 3)
//   start (reach 3)    no answers
//   publish both       2 → 3 resumes the row ?a = 1, which gives the answer 1 → 3
//   publish 1 → 3      no row is suspended on (reach 1), and nothing is new: done
//
// Only calls that are really made are evaluated, so bound arguments limit the work. Each suspended row is joined with
// each answer exactly once (semi-naive evaluation), and calls and answers are sets, so cycles in the data end.

import { type Definition, type InvokeGoal, type Mode, type Slot } from "../check/program.ts";
import type { Budget, Task } from "../limits.ts";
import type { Plan, Step } from "../plan/plan.ts";
import { RowsByKey } from "./rows-by-key.ts";
import { runBody, argumentRows, bindResults } from "./operators/invoke.ts";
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
import type { PlanRunner, Recursion } from "./plan-runner.ts";
import { TupleSet } from "./tuple-set.ts";

/** All calls of one definition in one mode, and their answers so far. */
class CallTable {
  readonly definition: Definition;
  readonly mode: Mode;
  /** The bound arguments of each distinct call. A call's number is its row number here. */
  readonly calls: TupleSet;
  /** Each row is a call's number, then the values of its free arguments. */
  readonly answers: TupleSet;
  /** The answers that have been passed to the suspended rows so far, indexed by call number. */
  readonly published: RowsByKey;
  readonly consumers = new Map<Step, Consumer>();
  /** How many of the calls have been run. */
  started = 0;

  constructor(budget: Budget, definition: Definition, mode: Mode) {
    const bound = mode.replaceAll("f", "").length;
    this.definition = definition;
    this.mode = mode;
    this.calls = new TupleSet(budget, bound, true);
    this.answers = new TupleSet(budget, 1 + mode.length - bound, true);
    this.published = new RowsByKey(budget, true);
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

/** A table, with the handler that its bodies send their recursive calls to. */
interface Producer {
  readonly table: CallTable;
  readonly recursion: Recursion;
}

/** The rows that are suspended at one recursive call in a plan, and where in the plan to resume them. */
interface Consumer {
  readonly producer: Producer;
  readonly plan: Plan;
  readonly position: number;
  readonly goal: InvokeGoal;
  readonly slots: readonly Slot[];
  /** Each row is the number of the call that it waits on, then its values for `slots`. */
  readonly rows: TupleSet;
  readonly byCall: RowsByKey;
}

/** The fixpoint of each cycle of rules, kept so that later calls in the execution reuse its answers. */
export type Fixpoints = Map<ReadonlySet<Definition>, Fixpoint>;

/** Evaluates one cycle of definitions that call each other. */
export class Fixpoint {
  private readonly runner: PlanRunner;
  private readonly budget: Budget;
  private readonly cycle: ReadonlySet<Definition>;
  private readonly producers: Producer[] = [];

  constructor(runner: PlanRunner, cycle: ReadonlySet<Definition>) {
    this.runner = runner;
    this.budget = runner.execution.budget;
    this.cycle = cycle;
  }

  *solve(definition: Definition, mode: Mode, args: Rows): Task<Matches> {
    const { budget } = this;
    const table = this.table(definition, mode);
    const numbers = yield* table.number(budget, args);
    const mark = budget.scratch;
    for (let busy = true; busy;) {
      busy = false;
      for (const producer of this.producers) {
        const { calls, started, answers, published } = producer.table;
        if (started < calls.size) yield* this.start(producer);
        else if (published.size < answers.size) yield* this.publish(producer.table);
        else continue;
        busy = true;
        budget.scratch = mark;
      }
    }
    return yield* table.join(numbers, args.size);
  }

  private table(definition: Definition, mode: Mode): CallTable {
    const known = this.producers.find(({ table }) => table.definition === definition && table.mode === mode);
    if (known) return known.table;
    const { budget, cycle } = this;
    const table = new CallTable(budget, definition, mode);
    const call: Recursion["call"] = (plan, position, goal, input) =>
      this.suspend(producer, plan, position, goal, input);
    const producer: Producer = { table, recursion: { cycle, call } };
    this.producers.push(producer);
    return table;
  }

  /** Runs the definition's bodies for the calls that have not been started yet. */
  private *start(producer: Producer): Task<void> {
    const { table } = producer;
    const args = rowsFrom(table.calls.rows, table.started);
    const numbers = sequence(this.budget, args.size, table.started);
    table.started += args.size;
    for (const body of table.definition.bodies) {
      yield* table.answers.add(yield* runBody(this.runner, body, table.mode, numbers, args, producer.recursion));
    }
  }

  /**
   * Registers the rows' calls, suspends the rows for future answers, and joins them with the answers published so far.
   */
  private *suspend(producer: Producer, plan: Plan, position: number, goal: InvokeGoal, input: Relation): Task<Matches> {
    const { budget } = this;
    const step = plan.steps[position];
    const table = this.table(goal.definition, step.mode);
    let consumer = table.consumers.get(step);
    if (!consumer) {
      const slots = step.keep.filter((slot) => boundColumn(input, slot));
      const rows = new TupleSet(budget, 1 + slots.length, true);
      consumer = { producer, plan, position, goal, slots, rows, byCall: new RowsByKey(budget, true) };
      table.consumers.set(step, consumer);
    }
    const numbers = yield* table.number(budget, argumentRows(this.runner.execution, goal, step.mode, input));
    const before = consumer.rows.size;
    yield* consumer.rows.add({ size: input.size, columns: [numbers, ...columnsAt(input, consumer.slots)] });
    const added = rowsFrom(consumer.rows.rows, before);
    yield* consumer.byCall.add(added.columns[0], added.size, table.calls.size);
    return bindResults(goal, step.mode, yield* table.join(numbers, input.size));
  }

  /** Resumes the suspended rows with the table's new answers. */
  private *publish(table: CallTable): Task<void> {
    const { budget } = this;
    const { size, columns } = rowsFrom(table.answers.rows, table.published.size);
    const [calls, ...results] = columns;
    yield* table.published.add(calls, size, table.calls.size);
    for (const { producer, plan, position, goal, slots, rows, byCall } of [...table.consumers.values()]) {
      const pairs = yield* byCall.pair(calls, size);
      if (pairs.size === 0) continue;
      const { keep, mode } = plan.steps[position];
      const fresh = yield* gather(budget, results, pairs.left, pairs.size);
      const found = bindResults(goal, mode, { size: pairs.size, sources: pairs.right, slots: [], columns: fresh });
      const joined = yield* extend(budget, relationOf(rows.size, slots, rows.rows.columns.slice(1)), found, keep);
      const result = yield* this.runner.runSteps(plan, position + 1, joined, producer.recursion);
      yield* producer.table.answers.add({ size: result.size, columns: columnsAt(result, plan.outputs) });
    }
  }
}

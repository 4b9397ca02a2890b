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

import type { Task } from "../../../support/task.ts";
import { type Definition, inMode, type InvokeGoal, type Mode, NO_SLOT, type Slot } from "../check/program.ts";
import type { Step } from "../plan/plan.ts";
import { type Batch, bySlot, type Rows, sliceRows } from "./batch.ts";
import { rowsAt } from "./columns.ts";
import type { Execution } from "./execution.ts";
import type { Flow, Operator, Recursion, Runner, Stream } from "./operator.ts";
import { answerSlots, argumentRows, Bodies } from "./operators/bodies.ts";
import { expand } from "./operators/expand.ts";
import { type Answers, answersOf } from "./tables/answers.ts";
import { callNumbers } from "./tables/calls.ts";
import { ABSENT } from "./tables/hash-slots.ts";
import { RowsByKey } from "./tables/rows-by-key.ts";
import { BY_CALL, joinAll, TableIndex } from "./tables/table-index.ts";
import { TupleSet } from "./tables/tuple-set.ts";

/** All calls of one definition in one mode, and their answers so far. */
interface CallTable {
  readonly mode: Mode;
  /** The bound arguments of each distinct call. A call's number is its row number here. */
  readonly calls: TupleSet;
  /** How many of the calls have been run. */
  started: number;
  readonly bodies: Bodies;
  readonly answers: Answers;
  readonly suspensions: Suspension[];
}

/** Where the calls of one definition in one mode get their answers. */
interface Source {
  readonly table: CallTable;
  /** Finds the published answers by a call's key. */
  readonly index: TableIndex;
  /** Registers calls, and returns their keys. */
  call(args: Rows): Task<Int32Array>;
}

/** Whether all answers are those of a single call, so that no index is needed to find its own. */
const isOneCall = ({ table }: Source, mode: Mode): boolean => table.mode === mode && table.calls.size === 1;

/** The fixpoint of each cycle of rules, kept so that later calls in the execution reuse its answers. */
export type Fixpoints = Map<ReadonlySet<Definition>, Fixpoint>;

/** Evaluates one cycle of definitions that call each other. */
export class Fixpoint implements Recursion {
  private readonly runner: Runner;
  private readonly cycle: ReadonlySet<Definition>;
  private readonly tables: CallTable[] = [];
  private readonly sources = new Map<Definition, Map<Mode, Source>>();

  constructor(runner: Runner, cycle: ReadonlySet<Definition>) {
    this.runner = runner;
    this.cycle = cycle;
  }

  *solve(goal: InvokeGoal, mode: Mode, args: Rows): Task<Stream> {
    const { buffers } = this.runner.execution;
    const source = this.source(goal.definition, mode);
    const keys = yield* source.call(args);
    const { top } = buffers;
    for (let busy = true; busy;) {
      busy = false;
      for (const table of this.tables) {
        const fresh = table.started < table.calls.size ? undefined : table.answers.takeNew();
        if (fresh) for (const suspension of [...table.suspensions]) yield* suspension.resume(fresh);
        else if (table.started < table.calls.size) yield* this.start(table);
        else continue;
        busy = true;
        buffers.top = top;
      }
    }
    const { table, index } = source;
    const slots = answerSlots(goal, mode, table.mode);
    if (isOneCall(source, mode)) return joinAll(this.runner.execution, table.answers.rows, args.size, slots);
    yield* index.update();
    return index.join(keys, args.size, slots);
  }

  operatorFor(step: Step, goal: InvokeGoal, flow: Flow, position: number): Operator | undefined {
    if (goal.definition.cycle !== this.cycle) return undefined;
    const source = this.source(goal.definition, step.mode);
    const suspension = new Suspension(this.runner.execution, source, step, goal, (rows, stream) =>
      flow.resume(position, rows, stream),
    );
    source.table.suspensions.push(suspension);
    return suspension;
  }

  /** Runs the definition's bodies for the next batch of calls that have not been started. */
  private start(table: CallTable): Task<void> {
    const { buffers } = this.runner.execution;
    const first = table.started;
    table.started = Math.min(table.calls.size, first + buffers.rows);
    const args = sliceRows(table.calls.rows, first, table.started);
    return table.bodies.run(callNumbers(buffers, first, args.size), args);
  }

  private source(definition: Definition, mode: Mode): Source {
    const byMode = this.sources.get(definition) ?? new Map<Mode, Source>();
    this.sources.set(definition, byMode);
    // A lookup ref or an ident as an argument would not equal the entity id in an answer.
    const whole = this.runner.execution.entityNames ? undefined : byMode.get("f".repeat(mode.length));
    const source = byMode.get(mode) ?? (whole ? this.view(whole.table, mode) : this.newTable(definition, mode));
    byMode.set(mode, source);
    return source;
  }

  /** While all of a rule's answers are being worked out, a call with bound arguments only has to look its own up. */
  private view(table: CallTable, mode: Mode): Source {
    const columns = [...mode].map((_, at) => 1 + at);
    const index = new TableIndex(this.runner.execution, table.answers.rows, inMode(columns, mode, "b"));
    return { table, index, call: (args) => index.number(args) };
  }

  private newTable(definition: Definition, mode: Mode): Source {
    const { execution } = this.runner;
    const answers = answersOf(execution, definition, mode);
    const calls = new TupleSet(execution, mode.replaceAll("f", "").length, true);
    const bodies = new Bodies(this.runner, definition.bodies, mode, answers, this);
    const table = { mode, calls, started: 0, bodies, answers, suspensions: [] };
    this.tables.push(table);
    return { table, index: new TableIndex(execution, answers.rows, BY_CALL), call: (args) => calls.number(args) };
  }
}

/** A recursive call in a plan, and the rows that wait there for answers. */
class Suspension implements Operator {
  private readonly execution: Execution;
  private readonly source: Source;
  private readonly mode: Mode;
  private readonly goal: InvokeGoal;
  private readonly sendOn: (rows: Batch, stream: Stream) => Task<void>;
  private readonly answerSlots: readonly Slot[];
  /** The slots of the input that are needed after the call. */
  private readonly slots: readonly Slot[];
  /** Each row is the key of the call that it waits on, then its values for `slots`. */
  private readonly waiting: TupleSet;
  private readonly byKey: RowsByKey;

  constructor(execution: Execution, source: Source, step: Step, goal: InvokeGoal, sendOn: Suspension["sendOn"]) {
    this.execution = execution;
    this.source = source;
    this.mode = step.mode;
    this.goal = goal;
    this.sendOn = sendOn;
    this.answerSlots = answerSlots(goal, step.mode, source.table.mode);
    this.slots = step.bound.filter((slot) => step.keep.includes(slot) || this.answerSlots.includes(slot));
    this.waiting = new TupleSet(execution, 1 + this.slots.length);
    this.byKey = new RowsByKey(execution.budget);
  }

  /** Registers the rows' calls, keeps the new rows for future answers, and joins them with those published so far. */
  *open(input: Batch): Task<Stream> {
    const { execution, source } = this;
    const { buffers } = execution;
    const { size, columns } = rowsAt(execution, input, this.slots);
    const keys = yield* source.call(argumentRows(execution, this.goal, this.mode, input));
    const fresh = buffers.ints();
    const count = yield* this.waiting.add({ size, columns: [keys, ...columns] }, fresh);
    this.byKey.add(buffers.gatherIds(keys, fresh, count), count);
    const { taken } = source.table.answers;
    if (count === 0 || taken === 0) return [];
    yield* source.index.update(taken);
    const freshKeys = buffers.ints().fill(ABSENT, 0, size);
    for (let at = 0; at < count; at++) freshKeys[fresh[at]] = keys[fresh[at]];
    return source.index.join(freshKeys, size, this.answerSlots);
  }

  /** Joins newly published answers with the waiting rows, and runs the rest of the plan on them. */
  *resume(answers: Rows): Task<void> {
    const { buffers } = this.execution;
    const { top } = buffers;
    const { index } = this.source;
    const { size, columns } = this.waiting.rows;
    const rows = { size, columns: bySlot(this.slots, columns.slice(1)) };
    if (size === 1 && isOneCall(this.source, this.mode)) {
      yield* this.sendOn(rows, joinAll(this.execution, answers, 1, this.answerSlots));
    } else if (size > 0) yield* this.sendOn(rows, this.matches(index.find(index.keyPart(answers)), answers));
    buffers.top = top;
  }

  private *matches(keys: Int32Array, answers: Rows): Stream {
    const { buffers } = this.execution;
    const slots = this.answerSlots.filter((slot) => slot !== NO_SLOT);
    const columns = answers.columns.filter((_, at) => this.answerSlots[at] !== NO_SLOT);
    for (const { size, sources, items } of expand(buffers, this.byKey, keys, answers.size)) {
      yield { size, sources: items, slots, columns: columns.map((ids) => buffers.gatherIds(ids, sources, size)) };
    }
  }
}

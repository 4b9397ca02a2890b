import type { Edn } from "../../edn/index.ts";
import { asOwnError } from "../errors.ts";
import { isComposite } from "../values/value-map.ts";
import { sizeOf } from "./builtins/size.ts";
import type { Program } from "./check/program.ts";
import { plural, queryError, quote } from "./diagnostics.ts";
import { cellOf, fixedElement, isFixedElement } from "./finish/cells.ts";
import { finishRows, pageCount, shapeRows } from "./finish/rows.ts";
import { Budget, type Task, tooComplex } from "./limits.ts";
import { plannerFor } from "./plan/cache.ts";
import { isConstantRelation } from "./plan/estimates.ts";
import { distinctRelation, runSteps } from "./run/body.ts";
import { tabulateEarly } from "./run/operators/call.ts";
import { inputTable } from "./run/operators/table.ts";
import { Profile } from "./run/profile.ts";
import { NOTHING, UNIT } from "./run/relation.ts";
import { Execution, type Session } from "./run/execution.ts";
import { checkSource } from "./run/sources.ts";
import type { Expression, Input, Query } from "./tree.ts";
import type { HostQueryOptions, HostQueryResult } from "./types.ts";
import { findWarnings } from "./warnings/index.ts";

interface Answer {
  readonly rows: Edn[][];
  readonly result: unknown;
}

export function checkInputCount({ place }: Query, inputs: readonly Input[], given: number): void {
  // A query that has no `:in` need not be given a database, if it reads none.
  const hasNoList = inputs.at(0)?.place === place;
  if (given === inputs.length || (hasNoList && given === 0)) return;
  const listed = inputs.map((input) => (input.kind === "source" ? input.name : quote(input.place))).join(" ");
  const problem = `the query takes ${plural(inputs.length, "input")}${listed && ` (${listed})`}, but was given ${given}.`;
  throw queryError(inputs.at(given)?.place ?? place, "input-count", problem, "Pass one value for each item of :in.");
}

function* answer(run: Execution): Task<Answer> {
  const { body, patterns, query } = run.program;
  checkInputCount(query, query.inputs, run.inputs.length);
  for (const goal of patterns) checkSource(run, goal);
  for (const goal of body.goals) {
    if (goal.kind === "input") yield* inputTable(run, goal);
    else if (isConstantRelation(goal)) yield* tabulateEarly(run, goal);
  }
  const planner = plannerFor(run);
  const plan = planner.plan(body);
  let relation = yield* runSteps({ run, planner }, plan, 0, UNIT);
  // An entity can go by several names, which the planner's proof does not allow for.
  if (relation.size > 1 && (!plan.distinct || run.names)) {
    const names = (): string => plan.outputs.map((slot) => body.names[slot]).join(" ");
    const profile = run.session.profile?.start("distinct", "distinct", names());
    const before = relation.size;
    relation = yield* distinctRelation(run, relation, plan.outputs);
    profile?.stop(before, relation.size);
  }
  const rows = yield* finishRows(run, relation);
  return { rows, result: query.shape === "relation" && !query.keys ? rows : yield* shapeRows(run, rows) };
}

class TopSession implements Session {
  readonly budget: Budget;
  readonly options: HostQueryOptions;
  profile: Profile | undefined;

  constructor(options: HostQueryOptions, pauses: boolean) {
    this.budget = new Budget(options, pauses);
    this.options = options;
    this.profile = options.explain ? new Profile("query", "") : undefined;
  }

  *subquery(program: Program, inputs: readonly unknown[]): Task<unknown> {
    const mark = this.budget.scratch;
    const { result } = yield* answer(new Execution(program, inputs, this));
    this.budget.scratch = mark;
    return result;
  }
}

/** Runs until the task pauses or ends. */
function advance<T>({ budget }: Execution, task: Task<T>): IteratorResult<void, T> {
  let step: IteratorResult<void, T> | undefined;
  try {
    return (step = task.next());
  } catch (error) {
    const overflowed = error instanceof RangeError && error.message.includes("call stack");
    throw overflowed ? tooComplex("nests too deeply to run") : asOwnError(error);
  } finally {
    if (step?.done !== false) budget.release();
  }
}

/** Many rows can share one large value, which costs nothing here but would when the answer is written out. */
function* weighedAnswer(run: Execution): Task<Answer> {
  const { budget } = run;
  const found = yield* answer(run);
  budget.scratch = 0;
  const check = (_: number, bytes: number): void => budget.expect(bytes);
  for (const row of found.rows) {
    let bytes = 0;
    for (const value of row) {
      if (typeof value === "string") bytes += value.length;
      else if (typeof value === "object" && value !== null && isComposite(value)) {
        bytes += sizeOf(value, Infinity, check);
      }
    }
    budget.hold(bytes);
    if (budget.due(1 + (bytes >> 3))) yield;
  }
  return found;
}

function resultOf<T>(run: Execution, { rows, result }: Answer): HostQueryResult<T> {
  const { columns, query } = run.program;
  const plan = run.session.profile?.steps;
  return {
    result: result as T,
    rows,
    columns,
    shape: query.shape,
    warnings: findWarnings(run.program, run.inputs),
    ...(plan && { plan }),
  };
}

function runToEnd(run: Execution, task: Task<Answer>): Answer {
  for (;;) {
    const step = advance(run, task);
    if (step.done) return step.value;
  }
}

/** Throws what a run would throw before it read any rows, as far as the inputs are known. */
export function checkAgainstSources(program: Program, inputs: readonly unknown[], options: HostQueryOptions): void {
  const run = new Execution(program, inputs, new TopSession(options, false));
  for (const goal of program.patterns) if (inputs[goal.input] !== undefined) checkSource(run, goal);
  for (const count of [program.query.limit, program.query.offset]) {
    if (count?.kind === "constant") pageCount(run, count);
  }
  const isKnown = (part: Expression): boolean => isFixedElement(run, part) && fixedElement(run, part) !== undefined;
  for (const element of program.query.find) {
    const isPull =
      element.kind === "apply" && element.fn === "pull" && isKnown(element.args[0]) && isKnown(element.args[2]);
    if (isPull) cellOf(run, element, NOTHING, undefined).next();
  }
}

/** Only the answer, which saves looking for warnings. */
export function answerPrepared(program: Program, inputs: readonly unknown[], options: HostQueryOptions): unknown {
  const run = new Execution(program, inputs, new TopSession(options, false));
  return runToEnd(run, answer(run)).result;
}

/** Runs a checked query to its end. There is an input for each of the query's `inputs`. */
export function runPrepared<T = unknown>(
  program: Program,
  inputs: readonly unknown[],
  options: HostQueryOptions = {},
): HostQueryResult<T> {
  const run = new Execution(program, inputs, new TopSession(options, false));
  return resultOf(run, runToEnd(run, weighedAnswer(run)));
}

/** As `runPrepared`, but lets the event loop turn every few milliseconds. */
export async function runPreparedAsync<T = unknown>(
  program: Program,
  inputs: readonly unknown[],
  options: HostQueryOptions = {},
): Promise<HostQueryResult<T>> {
  const run = new Execution(program, inputs, new TopSession(options, true));
  for (const task = weighedAnswer(run); ; run.budget.resume()) {
    const step = advance(run, task);
    if (step.done) return resultOf(run, step.value);
    await nextTurn();
  }
}

/** Browsers have no `setImmediate`. */
function nextTurn(): Promise<void> {
  const { setImmediate: later = setTimeout } = globalThis as { setImmediate?: (run: () => void) => unknown };
  return new Promise((resolve) => later(resolve));
}

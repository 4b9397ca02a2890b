import type { Task } from "../../support/task.ts";
import { toDatalogError } from "../errors.ts";
import { isComposite } from "../values/value-map.ts";
import { sizeOf } from "./builtins/size.ts";
import type { Program } from "./check/program.ts";
import { plural, queryError, quote } from "./diagnostics.ts";
import { evaluate, type QueryOutput } from "./evaluate.ts";
import { cellReader, fixedElement, isFixedElement } from "./finish/cells.ts";
import { pageCount } from "./finish/rows.ts";
import { Budget, tooComplex } from "./limits.ts";
import { Buffers } from "./run/buffers.ts";
import { Execution, type QueryContext } from "./run/execution.ts";
import { Profile } from "./run/profile.ts";
import { checkSource } from "./run/sources.ts";
import type { Expression, Input, Query } from "./tree.ts";
import type { HostQueryOptions, HostQueryResult } from "./types.ts";
import { findWarnings } from "./warnings/index.ts";

export function checkInputCount({ place }: Query, inputs: readonly Input[], given: number): void {
  // A query that has no `:in` need not be given a database, if it reads none.
  const hasNoList = inputs.at(0)?.place === place;
  if (given === inputs.length || (hasNoList && given === 0)) return;
  const listed = inputs.map((input) => (input.kind === "source" ? input.name : quote(input.place))).join(" ");
  const problem = `the query takes ${plural(inputs.length, "input")}${listed && ` (${listed})`}, but was given ${given}.`;
  throw queryError(inputs.at(given)?.place ?? place, "input-count", problem, "Pass one value for each item of :in.");
}

function start(program: Program, inputs: readonly unknown[], context: QueryContext): Execution {
  checkInputCount(program.query, program.query.inputs, inputs.length);
  return new Execution(program, inputs, context);
}

class RootContext implements QueryContext {
  readonly budget: Budget;
  readonly buffers: Buffers;
  readonly options: HostQueryOptions;
  profile: Profile | undefined;

  constructor(program: Program, options: HostQueryOptions, pauses: boolean) {
    this.budget = new Budget(options, pauses);
    this.buffers = new Buffers(this.budget, program, options.batchRows);
    this.options = options;
    this.profile = options.explain ? new Profile("query", "") : undefined;
  }

  *subquery(program: Program, inputs: readonly unknown[]): Task<unknown> {
    const mark = this.budget.scratch;
    const { result } = yield* evaluate(start(program, inputs, this));
    this.budget.scratch = mark;
    return result;
  }
}

/** Runs until the task pauses or ends. */
function advance<T>({ budget, buffers }: Execution, task: Task<T>): IteratorResult<void, T> {
  let step: IteratorResult<void, T> | undefined;
  try {
    return (step = task.next());
  } catch (error) {
    const overflowed = error instanceof RangeError && error.message.includes("call stack");
    throw overflowed ? tooComplex("nests too deeply to run") : toDatalogError(error);
  } finally {
    if (step?.done !== false) {
      budget.release();
      buffers.release();
    }
  }
}

/**
 * Evaluates the query, and charges the result's written size to the memory limit. Rows that share one large value are
 * small in memory, but each gets a copy when the result is serialised.
 */
function* evaluateAndMeasure(execution: Execution): Task<QueryOutput> {
  const { budget } = execution;
  const found = yield* evaluate(execution);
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
    budget.chargeScratch(bytes);
    if (budget.shouldYield(1 + (bytes >> 3))) yield;
  }
  return found;
}

function resultOf<T>(execution: Execution, { rows, result }: QueryOutput): HostQueryResult<T> {
  const { columns, query } = execution.program;
  const plan = execution.context.profile?.steps;
  return {
    result: result as T,
    rows,
    columns,
    shape: query.shape,
    warnings: findWarnings(execution.program, execution.inputs),
    ...(plan && { plan }),
  };
}

function runToEnd(execution: Execution, task: Task<QueryOutput>): QueryOutput {
  for (;;) {
    const step = advance(execution, task);
    if (step.done) return step.value;
  }
}

/** Throws the errors that running the query would raise before reading any rows. Undefined inputs are not checked. */
export function checkAgainstSources(program: Program, inputs: readonly unknown[], options: HostQueryOptions): void {
  const execution = start(program, inputs, new RootContext(program, options, false));
  for (const goal of program.patterns) if (inputs[goal.input] !== undefined) checkSource(execution, goal);
  for (const count of [program.query.limit, program.query.offset]) {
    if (count?.kind === "constant") pageCount(execution, count);
  }
  const isKnown = (part: Expression): boolean =>
    isFixedElement(execution, part) && fixedElement(execution, part) !== undefined;
  for (const element of program.query.find) {
    const isPull =
      element.kind === "apply" && element.fn === "pull" && isKnown(element.args[0]) && isKnown(element.args[2]);
    if (isPull) cellReader(execution, element, { size: 0, columns: [] }, undefined).next();
  }
}

/** Like `runPrepared`, but returns only the result, and so skips the search for warnings. */
export function runPreparedResultOnly(
  program: Program,
  inputs: readonly unknown[],
  options: HostQueryOptions,
): unknown {
  const execution = start(program, inputs, new RootContext(program, options, false));
  return runToEnd(execution, evaluate(execution)).result;
}

/** Runs a checked query to its end. There is an input for each of the query's `inputs`. */
export function runPrepared<T = unknown>(
  program: Program,
  inputs: readonly unknown[],
  options: HostQueryOptions = {},
): HostQueryResult<T> {
  const execution = start(program, inputs, new RootContext(program, options, false));
  return resultOf(execution, runToEnd(execution, evaluateAndMeasure(execution)));
}

/** As `runPrepared`, but lets the event loop turn every few milliseconds. */
export async function runPreparedAsync<T = unknown>(
  program: Program,
  inputs: readonly unknown[],
  options: HostQueryOptions = {},
): Promise<HostQueryResult<T>> {
  const execution = start(program, inputs, new RootContext(program, options, true));
  for (const task = evaluateAndMeasure(execution); ; execution.budget.resume()) {
    const step = advance(execution, task);
    if (step.done) return resultOf(execution, step.value);
    await nextTurn();
  }
}

/** Browsers have no `setImmediate`. */
function nextTurn(): Promise<void> {
  const { setImmediate: later = setTimeout } = globalThis as { setImmediate?: (callback: () => void) => unknown };
  return new Promise((resolve) => later(resolve));
}

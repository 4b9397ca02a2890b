import { Keyword } from "../../../../edn/index.ts";
import { Db } from "../../../db.ts";
import { DatalogError } from "../../../errors.ts";
import { isTruthy } from "../../builtins/arguments.ts";
import { isBuiltIn } from "../../builtins/index.ts";
import { type CallGoal, isProgram, slotsOf } from "../../check/program.ts";
import { failureAt, isAboutRows, quote } from "../../diagnostics.ts";
import { BATCH, type Task } from "../../limits.ts";
import type { QueryFunction } from "../../types.ts";
import { distinctKeys, type Keys, spread } from "../keys.ts";
import { boundColumn, columnsAt, type Matches, NOTHING, type Relation, RowList, type Rows, UNIT } from "../relation.ts";
import type { Execution } from "../execution.ts";
import { Unpacker } from "../unpack.ts";
import { Table } from "./table.ts";

const STEPS_PER_CALL = 8;

/** Calls a function, a predicate or a subquery, once for each distinct set of arguments. */
export function* call(run: Execution, goal: CallGoal, transient: boolean, input: Relation): Task<Matches> {
  const { budget } = run;
  const { callee, operands } = goal;
  const slots = goal.target?.slots ?? [];
  const isVolatile = !isProgram(callee) && callee.volatile;
  const rows = { size: input.size, columns: columnsAt(input, slotsOf(operands)) };
  if (rows.columns.length === 0 && !isVolatile) {
    const table = run.tables?.get(goal) ?? (yield* constantTable(run, goal));
    return yield* table.join(budget, input);
  }
  const keys: Keys = isVolatile ? rows : yield* distinctKeys(budget, rows);
  const answers = yield* evaluate(run, goal, keys, transient);
  if (answers.size === 0) return NOTHING;
  if (!keys.numbers || !slots.some((slot) => boundColumn(input, slot))) {
    return yield* spread(budget, keys, input.size, answers, slots);
  }
  // Some results must equal what is bound already, so they join the hash key, after the number of the call.
  const keySlot = Math.max(input.columns.length, ...slots) + 1;
  const columns = [...input.columns];
  columns[keySlot] = keys.numbers;
  return yield* new Table(answers, [keySlot, ...slots], false).join(budget, { size: input.size, columns });
}

/** Runs a constant call ahead of planning, so that its rows can be counted. */
export function* tabulateEarly(run: Execution, goal: CallGoal): Task<void> {
  const { session } = run;
  const outer = session.profile;
  const profile = (session.profile = outer?.start(goal, "evaluate", quote(goal.place)));
  try {
    const { rows } = yield* constantTable(run, goal);
    profile?.stop(rows.size, rows.size);
  } catch (error) {
    // It fails again in its turn, if any rows reach it.
    if (!isAboutRows(error)) throw error;
  } finally {
    session.profile = outer;
  }
}

function* constantTable(run: Execution, goal: CallGoal): Task<Table> {
  const { size, columns } = yield* evaluate(run, goal, UNIT, false);
  return yield* Table.of(run, goal, { size, columns: columns.slice(1) }, goal.target?.slots ?? []);
}

/** For each result, the number of its key and then the ids that it binds. */
function* evaluate(run: Execution, goal: CallGoal, keys: Rows, transient: boolean): Task<Rows> {
  const { callee, operands, target } = goal;
  const { bindsNil } = run.program.query;
  const args = operands.map((operand) => run.fixedValue(operand));
  const varying = operands.flatMap((operand, at) => (operand.kind === "slot" ? [at] : []));
  const unpacker = target && new Unpacker(run, target, transient);
  const passed = new RowList(run.budget, 1);
  (unpacker?.rows ?? passed).reserve(keys.size);
  // Nothing says how long the host's function takes, so the clock is read after each call.
  const baseSteps = isProgram(callee) || !isBuiltIn(callee) ? BATCH : STEPS_PER_CALL;
  for (let key = 0; key < keys.size; key++) {
    for (let at = 0; at < varying.length; at++) args[varying[at]] = run.decode(keys.columns[at][key]);
    const result = isProgram(callee) ? yield* run.session.subquery(callee, args) : apply(run, goal, callee, args);
    if (!unpacker) {
      if (isTruthy(result)) passed.columns[0][passed.size++] = key;
    } else if (bindsNil || (result !== null && result !== undefined)) {
      const rest = unpacker.add(key, result);
      if (rest) yield* rest;
    }
    if (run.budget.due(baseSteps + stepsToRead(args))) yield;
  }
  return unpacker?.rows ?? passed;
}

function apply(run: Execution, goal: CallGoal, fn: QueryFunction, args: readonly unknown[]): unknown {
  try {
    const result = fn.call(args, run);
    if (!(result instanceof Promise)) return result;
    throw new DatalogError("the function returned a promise, and a query cannot wait.", { code: "function-failed" });
  } catch (thrown) {
    throw failureAt(goal.place, thrown);
  }
}

/** A long string or a collection of unknown size can make a single call slow. */
function stepsToRead(args: readonly unknown[]): number {
  let steps = 0;
  for (const arg of args) {
    if (typeof arg === "string") steps += arg.length >> 2;
    else if (typeof arg === "function") return BATCH;
    else if (typeof arg === "object" && !(arg instanceof Keyword || arg instanceof Db || arg instanceof Date)) {
      return BATCH;
    }
  }
  return steps;
}

import { Keyword } from "../../../../edn/index.ts";
import { Db } from "../../../db.ts";
import { DatalogError } from "../../../errors.ts";
import { isTruthy } from "../../builtins/arguments.ts";
import { isBuiltIn } from "../../builtins/index.ts";
import { type CallGoal, isProgram, slotsOf } from "../../check/program.ts";
import { failureAt, isRowError, quote } from "../../diagnostics.ts";
import { BATCH, type Task } from "../../limits.ts";
import type { QueryFunction } from "../../types.ts";
import { JoinTable } from "../join-table.ts";
import { distinctArguments, type DistinctArguments, joinResults } from "../distinct-arguments.ts";
import {
  boundColumn,
  columnsAt,
  type Matches,
  NO_MATCHES,
  type Relation,
  RowList,
  type Rows,
  UNIT,
} from "../relation.ts";
import type { Execution } from "../execution.ts";
import { Unpacker } from "../unpack.ts";
import { storeTable } from "./table.ts";

const STEPS_PER_CALL = 8;

/** Calls a function, a predicate or a subquery, once for each distinct set of arguments. */
export function* call(execution: Execution, goal: CallGoal, transient: boolean, input: Relation): Task<Matches> {
  const { budget } = execution;
  const { callee, operands } = goal;
  const slots = goal.target?.slots ?? [];
  const isVolatile = !isProgram(callee) && callee.volatile;
  const rows = { size: input.size, columns: columnsAt(input, slotsOf(operands)) };
  if (rows.columns.length === 0 && !isVolatile) {
    const table = execution.tables?.get(goal) ?? (yield* constantCallTable(execution, goal));
    return yield* table.join(budget, input);
  }
  const keys: DistinctArguments = isVolatile ? rows : yield* distinctArguments(budget, rows);
  const answers = yield* evaluate(execution, goal, keys, transient);
  if (answers.size === 0) return NO_MATCHES;
  if (!keys.numbers || !slots.some((slot) => boundColumn(input, slot))) {
    return yield* joinResults(budget, keys, input.size, answers, slots);
  }
  // Some of the result's variables are bound already, so hash-join on them as well as on the call's number.
  const keySlot = Math.max(input.columns.length, ...slots) + 1;
  const columns = [...input.columns];
  columns[keySlot] = keys.numbers;
  return yield* new JoinTable(answers, [keySlot, ...slots], false).join(budget, { size: input.size, columns });
}

/** Runs a call that has no variable arguments before planning, so that the planner knows how many rows it gives. */
export function* evaluateConstantCall(execution: Execution, goal: CallGoal): Task<void> {
  const { context } = execution;
  const outer = context.profile;
  const profile = (context.profile = outer?.start(goal, "evaluate", quote(goal.place)));
  try {
    const { rows } = yield* constantCallTable(execution, goal);
    profile?.stop(rows.size, rows.size);
  } catch (error) {
    // Ignore the error for now. If any rows reach the call in the plan, it runs again and throws then.
    if (!isRowError(error)) throw error;
  } finally {
    context.profile = outer;
  }
}

function* constantCallTable(execution: Execution, goal: CallGoal): Task<JoinTable> {
  const { size, columns } = yield* evaluate(execution, goal, UNIT, false);
  return yield* storeTable(execution, goal, { size, columns: columns.slice(1) }, goal.target?.slots ?? []);
}

/**
 * Calls the function for each row of `keys`. Each row of the result is that row's number, then the ids that it binds.
 */
function* evaluate(execution: Execution, goal: CallGoal, keys: Rows, transient: boolean): Task<Rows> {
  const { callee, operands, target } = goal;
  const { bindsNil } = execution.program.query;
  const args = operands.map((operand) => execution.fixedValue(operand));
  const varying = operands.flatMap((operand, at) => (operand.kind === "slot" ? [at] : []));
  const unpacker = target && new Unpacker(execution, target, transient);
  const passed = new RowList(execution.budget, 1);
  (unpacker?.rows ?? passed).reserve(keys.size);
  // A caller's function or a subquery can take any time, so it is charged enough to check the clock after each call.
  const baseSteps = isProgram(callee) || !isBuiltIn(callee) ? BATCH : STEPS_PER_CALL;
  for (let key = 0; key < keys.size; key++) {
    for (let at = 0; at < varying.length; at++) args[varying[at]] = execution.decode(keys.columns[at][key]);
    const result = isProgram(callee)
      ? yield* execution.context.subquery(callee, args)
      : apply(execution, goal, callee, args);
    if (!unpacker) {
      if (isTruthy(result)) passed.columns[0][passed.size++] = key;
    } else if (bindsNil || (result !== null && result !== undefined)) {
      const rest = unpacker.add(key, result);
      if (rest) yield* rest;
    }
    if (execution.budget.shouldYield(baseSteps + stepsToRead(args))) yield;
  }
  return unpacker?.rows ?? passed;
}

function apply(execution: Execution, goal: CallGoal, fn: QueryFunction, args: readonly unknown[]): unknown {
  try {
    const result = fn.call(args, execution);
    if (!(result instanceof Promise)) return result;
    throw new DatalogError("the function returned a promise, and a query cannot wait.", { code: "function-failed" });
  } catch (thrown) {
    throw failureAt(goal.place, thrown);
  }
}

/** Estimates the work of reading the arguments. A collection's size is unknown, so it is charged a whole batch. */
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

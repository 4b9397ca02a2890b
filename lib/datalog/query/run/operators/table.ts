// Goals that depend on no variable: inputs, patterns on a collection, and calls whose arguments are all fixed. The rows
// of each are worked out once, mostly before planning, and stored in the execution.

import { sequenceItems } from "../../../../edn/index.ts";
import type { Task } from "../../../../support/task.ts";
import { show } from "../../../errors.ts";
import { isDatom } from "../../../transact/types.ts";
import { itemsOf } from "../../builtins/arguments.ts";
import { type CallGoal, type InputGoal, isFixed, type PatternGoal, slotsOf } from "../../check/program.ts";
import { isRowError, queryError, quote } from "../../diagnostics.ts";
import type { Step } from "../../plan/plan.ts";
import { type Batch, type Rows, sliceRows } from "../batch.ts";
import { rowsAt } from "../columns.ts";
import type { Execution, StoredTable } from "../execution.ts";
import type { Operator, Stream } from "../operator.ts";
import { RowList } from "../tables/row-list.ts";
import { splitSlots, TableIndex } from "../tables/table-index.ts";
import { TupleSet } from "../tables/tuple-set.ts";
import { Unpacker } from "../unpack.ts";
import { crossJoin } from "./cross.ts";
import { unpackCalls } from "./destructure.ts";

type StoredGoal = InputGoal | PatternGoal | CallGoal;

/** Joins the input to a goal's stored rows. */
export class StoredJoin implements Operator {
  private readonly execution: Execution;
  private readonly step: Step;
  private readonly goal: StoredGoal;
  private index: TableIndex | undefined;

  constructor(execution: Execution, step: Step, goal: StoredGoal) {
    this.execution = execution;
    this.step = step;
    this.goal = goal;
  }

  *open(input: Batch): Task<Stream> {
    const { execution, goal } = this;
    const { rows, slots } = execution.tables?.get(goal) ?? (yield* storeTable(execution, goal));
    const { shared, keyColumns, rest } = splitSlots(slots, this.step.bound);
    if (shared.length === 0) return crossJoin(execution.buffers, input.size, slots, () => rows);
    const index = (this.index ??= new TableIndex(execution, rows, keyColumns));
    yield* index.update();
    return index.join(index.find(rowsAt(execution, input, shared)), input.size, rest);
  }
}

/**
 * Stores a goal's rows before planning, so that the planner knows how many they are. An error is ignored for now: if
 * any rows reach the goal in the plan, it runs again and throws then.
 */
export function* tryStoreTable(execution: Execution, goal: PatternGoal | CallGoal): Task<void> {
  const { context } = execution;
  const outer = context.profile;
  const profile = (context.profile =
    goal.kind === "call" ? outer?.start(goal, "evaluate", quote(goal.place)) : undefined);
  try {
    const { rows } = yield* storeTable(execution, goal);
    profile?.stop(rows.size, rows.size);
  } catch (error) {
    if (!isRowError(error)) throw error;
  } finally {
    context.profile = outer;
  }
}

export function* storeTable(execution: Execution, goal: StoredGoal): Task<StoredTable> {
  const slots = goal.kind === "pattern" ? slotsOf(goal.operands) : (goal.target?.slots ?? []);
  const all = yield* goal.kind === "pattern" ? collectionRows(execution, goal) : unpackedRows(execution, goal);
  const rows = all.size > 1 ? yield* distinctRows(execution, all) : all;
  const { entityNames } = execution;
  const hasEntityNames =
    !!entityNames && rows.columns.some((ids) => ids.subarray(0, rows.size).some((id) => entityNames.has(id)));
  const table = { rows, slots, hasEntityNames };
  (execution.tables ??= new Map()).set(goal, table);
  return table;
}

function* distinctRows(execution: Execution, rows: Rows): Task<Rows> {
  const { budget, buffers } = execution;
  const set = new TupleSet(execution, rows.columns.length);
  for (let from = 0; from < rows.size; from += buffers.rows) {
    yield* set.add(sliceRows(rows, from, Math.min(rows.size, from + buffers.rows)));
    if (budget.shouldYield(buffers.rows * rows.columns.length)) yield;
  }
  for (const column of rows.columns) budget.free(column);
  return set.rows;
}

function* unpackedRows(execution: Execution, goal: InputGoal | CallGoal): Task<Rows> {
  if (!goal.target) throw new Error("Only a goal that binds something is stored.");
  const unpacker = new Unpacker(execution, goal.target);
  if (goal.kind === "input") yield* unpacker.add(0, execution.inputs[goal.input]) ?? [];
  else yield* unpackCalls(execution, goal, unpacker, 0, { size: 1, columns: [] });
  const { size, columns } = unpacker.rows;
  return { size, columns: columns.slice(1) };
}

/** The tuples of a collection source that fit the constants of a pattern. */
function* collectionRows(execution: Execution, goal: PatternGoal): Task<Rows> {
  const { operands, place } = goal;
  const wanted = operands.map((operand) =>
    isFixed(operand) ? execution.encodeLiteral(execution.fixedValue(operand)) : undefined,
  );
  const positions = operands.flatMap((operand, at) => (operand.kind === "slot" ? [at] : []));
  const length = operands.findLastIndex((operand) => operand.kind !== "blank") + 1;
  const rows = new RowList(execution.budget, positions.length);
  for (const item of itemsOf(execution.inputs[goal.input]) ?? []) {
    const tuple = isDatom(item) ? [item.e, item.a, item.v, item.tx, item.added] : sequenceItems(item);
    if (!tuple) {
      throw queryError(place, "bad-source", `${quote(place)} matches tuples, but its source holds ${show(item)}.`);
    }
    const fits =
      tuple.length >= length && wanted.every((id, at) => id === undefined || id === execution.encodeLiteral(tuple[at]));
    if (fits) rows.push(positions.map((at) => execution.encode(tuple[at])));
    if (execution.budget.shouldYield(8 * operands.length)) yield;
  }
  return rows;
}

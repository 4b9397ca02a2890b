import { sequenceItems } from "../../../../edn/index.ts";
import { show } from "../../../errors.ts";
import { isDatom } from "../../../transact/types.ts";
import { itemsOf } from "../../builtins/arguments.ts";
import { type Goal, type InputGoal, isFixed, type PatternGoal, type Slot, slotsOf } from "../../check/program.ts";
import { queryError, quote } from "../../diagnostics.ts";
import type { Task } from "../../limits.ts";
import { JoinTable } from "../join-table.ts";
import { RowList, type Rows } from "../relation.ts";
import type { Execution } from "../execution.ts";
import { TupleSet } from "../tuple-set.ts";
import { Unpacker } from "../unpack.ts";

/** Stores the goal's distinct rows in the execution, so that they are computed once. */
export function* storeTable(execution: Execution, goal: Goal, rows: Rows, slots: readonly Slot[]): Task<JoinTable> {
  const distinct = new TupleSet(execution.budget, slots.length, true);
  yield* distinct.add(rows);
  const { entityNames } = execution;
  const hasEntityNames =
    !!entityNames &&
    distinct.rows.columns.some((ids) => ids.subarray(0, distinct.size).some((id) => entityNames.has(id)));
  const table = new JoinTable(distinct.rows, slots, true, hasEntityNames);
  (execution.tables ??= new Map()).set(goal, table);
  return table;
}

export function* inputTable(execution: Execution, goal: InputGoal): Task<JoinTable> {
  const unpacker = new Unpacker(execution, goal.target);
  yield* unpacker.add(0, execution.inputs[goal.input]) ?? [];
  const { size, columns } = unpacker.rows;
  return yield* storeTable(execution, goal, { size, columns: columns.slice(1) }, goal.target.slots);
}

/** The tuples of a collection source that fit the constants of a pattern. */
export function* collectionTable(execution: Execution, goal: PatternGoal): Task<JoinTable> {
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
  return yield* storeTable(execution, goal, rows, slotsOf(operands));
}

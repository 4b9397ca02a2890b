import { sequenceItems } from "../../../../edn/index.ts";
import { show } from "../../../errors.ts";
import { isDatom } from "../../../transact/types.ts";
import { itemsOf } from "../../builtins/arguments.ts";
import { type Goal, type InputGoal, isFixed, type PatternGoal, type Slot, slotsOf } from "../../check/program.ts";
import { queryError, quote } from "../../diagnostics.ts";
import type { Budget, Task } from "../../limits.ts";
import { Chains } from "../chains.ts";
import { boundColumn, columnsAt, type Matches, NOTHING, type Relation, RowList, type Rows } from "../relation.ts";
import type { Execution } from "../execution.ts";
import { TupleSet } from "../tuple-set.ts";
import { Unpacker } from "../unpack.ts";
import { crossJoin } from "./cross.ts";

interface HashIndex {
  readonly keys: TupleSet;
  readonly chains: Chains;
}

/** Rows that are joined by hashing on whichever of their slots are bound. */
export class Table {
  readonly rows: Rows;
  /** Whether it holds a lookup ref or an ident. */
  readonly holdsNames: boolean;
  private readonly slots: readonly Slot[];
  private readonly lasting: boolean;
  private readonly indexes = new Map<string, HashIndex>();

  constructor(rows: Rows, slots: readonly Slot[], lasting: boolean, holdsNames = false) {
    this.lasting = lasting;
    this.rows = rows;
    this.slots = slots;
    this.holdsNames = holdsNames;
  }

  /** Makes the goal's table for this run. */
  static *of(run: Execution, goal: Goal, rows: Rows, slots: readonly Slot[]): Task<Table> {
    const distinct = new TupleSet(run.budget, slots.length, true);
    yield* distinct.add(rows);
    const { names } = run;
    const holdsNames =
      !!names && distinct.rows.columns.some((ids) => ids.subarray(0, distinct.size).some((id) => names.has(id)));
    const table = new Table(distinct.rows, slots, true, holdsNames);
    (run.tables ??= new Map()).set(goal, table);
    return table;
  }

  *join(budget: Budget, input: Relation): Task<Matches> {
    const { rows, slots } = this;
    if (rows.size === 0) return NOTHING;
    const shared = slots.filter((slot, at) => boundColumn(input, slot) && slots.indexOf(slot) === at);
    if (shared.length === 0) return yield* crossJoin(budget, input, rows, slots);
    const { keys, chains } = this.indexes.get(shared.join()) ?? (yield* this.index(budget, shared));
    const numbers = yield* keys.find({ size: input.size, columns: columnsAt(input, shared) });
    const isRest = (_: unknown, at: number): boolean => !shared.includes(slots[at]) || slots.indexOf(slots[at]) < at;
    return yield* chains.join(numbers, input.size, rows.columns.filter(isRest), slots.filter(isRest));
  }

  private *index(budget: Budget, shared: readonly Slot[]): Task<HashIndex> {
    const { size, columns } = this.rows;
    const index = { keys: new TupleSet(budget, shared.length, this.lasting), chains: new Chains(budget, this.lasting) };
    const numbers = budget.ints(size);
    yield* index.keys.add({ size, columns: shared.map((slot) => columns[this.slots.indexOf(slot)]) }, numbers);
    yield* index.chains.add(numbers, size, index.keys.size);
    this.indexes.set(shared.join(), index);
    return index;
  }
}

export function* inputTable(run: Execution, goal: InputGoal): Task<Table> {
  const unpacker = new Unpacker(run, goal.target);
  yield* unpacker.add(0, run.inputs[goal.input]) ?? [];
  const { size, columns } = unpacker.rows;
  return yield* Table.of(run, goal, { size, columns: columns.slice(1) }, goal.target.slots);
}

/** The tuples of a collection source that fit the constants of a pattern. */
export function* collectionTable(run: Execution, goal: PatternGoal): Task<Table> {
  const { operands, place } = goal;
  const wanted = operands.map((operand) => (isFixed(operand) ? run.encodeLiteral(run.fixedValue(operand)) : undefined));
  const positions = operands.flatMap((operand, at) => (operand.kind === "slot" ? [at] : []));
  const length = operands.findLastIndex((operand) => operand.kind !== "blank") + 1;
  const rows = new RowList(run.budget, positions.length);
  for (const item of itemsOf(run.inputs[goal.input]) ?? []) {
    const tuple = isDatom(item) ? [item.e, item.a, item.v, item.tx, item.added] : sequenceItems(item);
    if (!tuple) {
      throw queryError(place, "bad-source", `${quote(place)} matches tuples, but its source holds ${show(item)}.`);
    }
    const fits =
      tuple.length >= length && wanted.every((id, at) => id === undefined || id === run.encodeLiteral(tuple[at]));
    if (fits) rows.push(positions.map((at) => run.encodeLiteral(tuple[at])));
    if (run.budget.due(8 * operands.length)) yield;
  }
  return yield* Table.of(run, goal, rows, slotsOf(operands));
}

import type { Db } from "../../../db.ts";
import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import type { Cursor } from "../../../indexes/cursor.ts";
import { resolveEntity } from "../../../resolve.ts";
import { FIRST_LOCAL, NONE } from "../../../values/ids.ts";
import {
  ADDED,
  ENTITY,
  isFixed,
  NO_SLOT,
  type Operand,
  type PatternGoal,
  slotAt,
  slotOf,
  TX,
  VALUE,
} from "../../check/program.ts";
import type { Task } from "../../limits.ts";
import type { Step } from "../../plan/plan.ts";
import { boundColumn, gather, type Matches, NO_IDS, NOTHING, type Relation, type Rows, sequence } from "../relation.ts";
import type { Execution } from "../execution.ts";
import { fixedId, holdsRefs, rangeOf } from "../sources.ts";
import { crossJoin } from "./cross.ts";
import { check, expand } from "./probe.ts";

/** What is known of an entity or a value, in the source's ids: one for each row, one for all, or nothing. */
type Known = Int32Array | number | undefined;

/** Matches a pattern against the datoms of one attribute. */
export function* matchIndex(
  run: Execution,
  step: Step,
  goal: PatternGoal,
  db: Db,
  index: AttributeIndex | undefined,
  input: Relation,
): Task<Matches> {
  if (!index) return NOTHING;
  const { operands } = goal;
  const translates = run.names !== undefined || db.values !== run.values.table;
  const isRef = operands.length > VALUE && holdsRefs(db, index);
  let entity = known(run, db, input, operands[ENTITY], true);
  let value = operands.length > VALUE ? known(run, db, input, operands[VALUE], isRef) : undefined;
  if (entity === NONE || value === NONE) return NOTHING;
  if (translates && typeof entity === "object") entity = yield* toSourceIds(run, db, entity, input.size, true);
  if (translates && typeof value === "object") value = yield* toSourceIds(run, db, value, input.size, isRef);

  // Until `bindPositions`, the slots of what is found are positions in the pattern.
  let found: Matches;
  if (typeof entity !== "object" && typeof value !== "object") {
    const rows = fixedRows(run, step, index, entity, value);
    if (step.exists) return rows.size > 0 ? { ...NOTHING, size: input.size } : NOTHING;
    const positions = [...(entity === undefined ? [ENTITY] : []), ...(value === undefined ? [VALUE] : [])];
    found = yield* crossJoin(run.budget, input, rows, positions);
  } else found = yield* probeRows(run, step, index, input.size, [entity, value]);
  if (found.size === 0) return NOTHING;
  if (operands.length > TX) found = yield* withTransactions(run, db, goal, index, found, [entity, value]);
  found = bindPositions(goal, found);
  if (db.values !== run.values.table) found = yield* fromSourceIds(run, db, found);
  if (slotAt(goal, ADDED) === NO_SLOT) return found;
  const added = run.budget.ints(found.size).fill(run.encodeLiteral(true));
  return { ...found, slots: [...found.slots, slotAt(goal, ADDED)], columns: [...found.columns, added] };
}

/** Seeks for each of `count` input rows, by entity if that differs from row to row and else by value. */
function* probeRows(
  { budget }: Execution,
  step: Step,
  index: AttributeIndex,
  count: number,
  [entity, value]: [Known, Known],
): Task<Matches> {
  const byEntity = typeof entity === "object";
  const cursor = byEntity ? index.byEntity(count) : index.byValue(count);
  const keys = (byEntity ? entity : value) as Int32Array;
  const other = byEntity ? value : entity;
  if (other !== undefined || step.exists) {
    const { size, sources } = yield* check(budget, cursor, keys, count, other);
    return { size, sources, slots: [], columns: [] };
  }
  const single = byEntity && index.size === index.entityCount;
  const { size, sources, items } = yield* expand(budget, cursor, keys, count, single);
  return { size, sources, slots: [byEntity ? VALUE : ENTITY], columns: [items] };
}

/** Gives the column of each position to the variable that stands there; a blank takes none. */
function bindPositions(goal: PatternGoal, found: Matches): Matches {
  const slots = found.slots.map((position) => slotAt(goal, position));
  const columns = found.columns.filter((_, at) => slots[at] !== NO_SLOT);
  return { size: found.size, sources: found.sources, slots: slots.filter((slot) => slot !== NO_SLOT), columns };
}

function known(run: Execution, db: Db, input: Relation, operand: Operand, isEntity: boolean): Known {
  return isFixed(operand) ? fixedId(run, db, operand, isEntity) : boundColumn(input, slotOf(operand));
}

/** The columns that are not known, when what is known is the same for every input row. */
function fixedRows(
  run: Execution,
  step: Step,
  index: AttributeIndex,
  entity: number | undefined,
  value: number | undefined,
): Rows {
  if (entity !== undefined && value !== undefined) return { size: Number(index.has(entity, value)), columns: [] };
  if (entity !== undefined) return itemsOfKey(index.byEntity(1), entity);
  if (value !== undefined) return itemsOfKey(index.byValue(1), value);
  const { entities, values } = step.limits.length > 0 ? index.range(rangeOf(run, step.limits)) : index.scan();
  return { size: entities.length, columns: [entities, values] };
}

function itemsOfKey(cursor: Cursor, key: number): Rows {
  const size = cursor.seek(key);
  return { size, columns: [size === 0 ? NO_IDS : cursor.items.subarray(cursor.start, cursor.start + size)] };
}

function* translate(run: Execution, ids: Int32Array, size: number, convert: (id: number) => number): Task<Int32Array> {
  const converted = run.budget.ints(size);
  const work = (from: number, to: number): void => {
    for (let row = from; row < to; row++) converted[row] = convert(ids[row]);
  };
  yield* run.budget.batches(size, work, 4);
  return converted;
}

/** Resolves lookup refs and idents, and crosses over to a database with a table of its own. */
function toSourceIds(run: Execution, db: Db, ids: Int32Array, size: number, isEntity: boolean): Task<Int32Array> {
  const isForeign = db.values !== run.values.table;
  return translate(run, ids, size, (id) => {
    if (id >= 0 && id < FIRST_LOCAL) return id;
    if (isEntity && run.names?.has(id)) return resolveEntity(db, run.decode(id));
    return isForeign ? db.values.find(run.decode(id)) : id;
  });
}

function* fromSourceIds(run: Execution, db: Db, found: Matches): Task<Matches> {
  const columns: Int32Array[] = [];
  for (const column of found.columns) {
    columns.push(yield* translate(run, column, found.size, (id) => run.encodeLiteral(db.values.decode(id))));
  }
  return { ...found, columns };
}

/** Adds the transactions, and checks what is fixed of TX and ADDED. Every datom of a database is an addition. */
function* withTransactions(
  run: Execution,
  db: Db,
  goal: PatternGoal,
  index: AttributeIndex,
  found: Matches,
  [entity, value]: [Known, Known],
): Task<Matches> {
  const { budget } = run;
  const [tx, added] = goal.operands.slice(TX);
  if (added && isFixed(added) && run.fixedValue(added) !== true) return NOTHING;
  const wanted = isFixed(tx) ? fixedId(run, db, tx, true) : undefined;
  const sources = found.sources ?? sequence(budget, found.size);
  const idAt = (given: Known, position: number, row: number): number => {
    if (given === undefined) return found.columns[found.slots.indexOf(position)][row];
    return typeof given === "number" ? given : given[sources[row]];
  };
  const txs = budget.ints(found.size);
  const kept = budget.ints(found.size);
  let size = 0;
  const work = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      txs[row] = index.txOf(idAt(entity, ENTITY, row), idAt(value, VALUE, row));
      if (wanted === undefined || txs[row] === wanted) kept[size++] = row;
    }
  };
  yield* budget.batches(found.size, work, 4);
  const [keptSources, ...columns] = yield* gather(budget, [sources, ...found.columns, txs], kept, size);
  return { size, sources: keptSources, slots: [...found.slots, TX], columns };
}

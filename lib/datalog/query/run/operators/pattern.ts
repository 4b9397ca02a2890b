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
import {
  boundColumn,
  gather,
  type Matches,
  NO_IDS,
  NO_MATCHES,
  type Relation,
  type Rows,
  sequence,
} from "../relation.ts";
import type { Execution } from "../execution.ts";
import { fixedId, holdsRefs, rangeOf } from "../sources.ts";
import { crossJoin } from "./cross.ts";
import { semiJoin, expand } from "./probe.ts";

/**
 * The bound ids at one position of a pattern: a column with an id for each input row, one id for all rows, or undefined
 * if the position is free. They are ids in the value table of the pattern's database.
 */
type KnownIds = Int32Array | number | undefined;

/** Matches a pattern against the datoms of one attribute. */
export function* matchIndex(
  execution: Execution,
  step: Step,
  goal: PatternGoal,
  db: Db,
  index: AttributeIndex | undefined,
  input: Relation,
): Task<Matches> {
  if (!index) return NO_MATCHES;
  const { operands } = goal;
  const translates = execution.entityNames !== undefined || db.values !== execution.values.table;
  const isRef = operands.length > VALUE && holdsRefs(db, index);
  let entity = knownIds(execution, db, input, operands[ENTITY], true);
  let value = operands.length > VALUE ? knownIds(execution, db, input, operands[VALUE], isRef) : undefined;
  if (entity === NONE || value === NONE) return NO_MATCHES;
  if (translates && typeof entity === "object") entity = yield* toSourceIds(execution, db, entity, input.size, true);
  if (translates && typeof value === "object") value = yield* toSourceIds(execution, db, value, input.size, isRef);

  // Until `bindPositions` runs, `found.slots` holds pattern positions (ENTITY, VALUE, TX) and not variable slots.
  let found: Matches;
  if (typeof entity !== "object" && typeof value !== "object") {
    const rows = fixedRows(execution, step, index, entity, value);
    if (step.exists) return rows.size > 0 ? { ...NO_MATCHES, size: input.size } : NO_MATCHES;
    const positions = [...(entity === undefined ? [ENTITY] : []), ...(value === undefined ? [VALUE] : [])];
    found = yield* crossJoin(execution.budget, input, rows, positions);
  } else found = yield* probeRows(execution, step, index, input.size, [entity, value]);
  if (found.size === 0) return NO_MATCHES;
  if (operands.length > TX) found = yield* withTransactions(execution, db, goal, index, found, [entity, value]);
  found = bindPositions(goal, found);
  if (db.values !== execution.values.table) found = yield* fromSourceIds(execution, db, found);
  if (slotAt(goal, ADDED) === NO_SLOT) return found;
  const added = execution.budget.ints(found.size).fill(execution.encodeLiteral(true));
  return { ...found, slots: [...found.slots, slotAt(goal, ADDED)], columns: [...found.columns, added] };
}

/** Probes the index once for each input row: by entity if the entity is a column, and otherwise by value. */
function* probeRows(
  { budget }: Execution,
  step: Step,
  index: AttributeIndex,
  count: number,
  [entity, value]: [KnownIds, KnownIds],
): Task<Matches> {
  const byEntity = typeof entity === "object";
  const cursor = byEntity ? index.byEntity(count) : index.byValue(count);
  const keys = (byEntity ? entity : value) as Int32Array;
  const other = byEntity ? value : entity;
  if (other !== undefined || step.exists) {
    const { size, sources } = yield* semiJoin(budget, cursor, keys, count, other);
    return { size, sources, slots: [], columns: [] };
  }
  const single = byEntity && index.size === index.entityCount;
  const { size, sources, items } = yield* expand(budget, cursor, keys, count, single);
  return { size, sources, slots: [byEntity ? VALUE : ENTITY], columns: [items] };
}

/** Replaces pattern positions with the slots of the variables there, and drops the columns of blanks. */
function bindPositions(goal: PatternGoal, found: Matches): Matches {
  const slots = found.slots.map((position) => slotAt(goal, position));
  const columns = found.columns.filter((_, at) => slots[at] !== NO_SLOT);
  return { size: found.size, sources: found.sources, slots: slots.filter((slot) => slot !== NO_SLOT), columns };
}

function knownIds(execution: Execution, db: Db, input: Relation, operand: Operand, isEntity: boolean): KnownIds {
  return isFixed(operand) ? fixedId(execution, db, operand, isEntity) : boundColumn(input, slotOf(operand));
}

/** Reads the free positions of a pattern that does not depend on the input rows: one lookup, a range or a full scan. */
function fixedRows(
  execution: Execution,
  step: Step,
  index: AttributeIndex,
  entity: number | undefined,
  value: number | undefined,
): Rows {
  if (entity !== undefined && value !== undefined) return { size: Number(index.has(entity, value)), columns: [] };
  if (entity !== undefined) return itemsOfKey(index.byEntity(1), entity);
  if (value !== undefined) return itemsOfKey(index.byValue(1), value);
  const { entities, values } =
    step.rangeBounds.length > 0 ? index.range(rangeOf(execution, step.rangeBounds)) : index.scan();
  return { size: entities.length, columns: [entities, values] };
}

function itemsOfKey(cursor: Cursor, key: number): Rows {
  const size = cursor.seek(key);
  return { size, columns: [size === 0 ? NO_IDS : cursor.items.subarray(cursor.start, cursor.start + size)] };
}

function* translate(
  execution: Execution,
  ids: Int32Array,
  size: number,
  convert: (id: number) => number,
): Task<Int32Array> {
  const converted = execution.budget.ints(size);
  const work = (from: number, to: number): void => {
    for (let row = from; row < to; row++) converted[row] = convert(ids[row]);
  };
  yield* execution.budget.batches(size, work, 4);
  return converted;
}

/**
 * Converts the query's ids to those of `db`, which may have another value table. Resolves lookup refs and idents too.
 */
function toSourceIds(execution: Execution, db: Db, ids: Int32Array, size: number, isEntity: boolean): Task<Int32Array> {
  const isForeign = db.values !== execution.values.table;
  return translate(execution, ids, size, (id) => {
    if (id >= 0 && id < FIRST_LOCAL) return id;
    if (isEntity && execution.entityNames?.has(id)) return resolveEntity(db, execution.decode(id));
    return isForeign ? db.values.find(execution.decode(id)) : id;
  });
}

function* fromSourceIds(execution: Execution, db: Db, found: Matches): Task<Matches> {
  const columns: Int32Array[] = [];
  for (const column of found.columns) {
    columns.push(
      yield* translate(execution, column, found.size, (id) => execution.encodeLiteral(db.values.decode(id))),
    );
  }
  return { ...found, columns };
}

/** Adds the TX column, and filters by any constant at TX or ADDED. A database holds only datoms with `added` true. */
function* withTransactions(
  execution: Execution,
  db: Db,
  goal: PatternGoal,
  index: AttributeIndex,
  found: Matches,
  [entity, value]: [KnownIds, KnownIds],
): Task<Matches> {
  const { budget } = execution;
  const [tx, added] = goal.operands.slice(TX);
  if (added && isFixed(added) && execution.fixedValue(added) !== true) return NO_MATCHES;
  const wanted = isFixed(tx) ? fixedId(execution, db, tx, true) : undefined;
  const sources = found.sources ?? sequence(budget, found.size);
  const idAt = (given: KnownIds, position: number, row: number): number => {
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

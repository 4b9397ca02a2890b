import type { Task } from "../../../../support/task.ts";
import type { Db } from "../../../db.ts";
import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import type { Cursor } from "../../../indexes/cursor.ts";
import { NONE } from "../../../values/ids.ts";
import { ADDED, ENTITY, isFixed, NO_SLOT, type PatternGoal, slotAt, slotOf, TX, VALUE } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import { type Batch, type Matches, NO_MATCHES, ROW_NUMBERS, type Rows, selectId } from "../batch.ts";
import { idsAt, valueAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import { pickMatches } from "../extend.ts";
import type { Operator, Stream } from "../operator.ts";
import { fixedId, fromSourceIds, holdsRefs, rangeOf, toSourceIds } from "../sources.ts";
import { crossJoin } from "./cross.ts";
import { type KnownIds, probeAll, probeFirst, semiJoin } from "./probe.ts";

const STEPS_PER_RANGE = 64;

/** Matches a pattern against the datoms of one attribute. */
export class PatternJoin implements Operator {
  private readonly execution: Execution;
  private readonly step: Step;
  private readonly goal: PatternGoal;
  private readonly db: Db;
  private readonly index: AttributeIndex | undefined;

  constructor(execution: Execution, step: Step, goal: PatternGoal, db: Db, index: AttributeIndex | undefined) {
    this.execution = execution;
    this.step = step;
    this.goal = goal;
    this.db = db;
    this.index = index;
  }

  // eslint-disable-next-line require-yield -- A batch of probes is too brief to need a pause.
  *open(input: Batch): Task<Stream> {
    return this.match(input);
  }

  match(input: Batch): Stream {
    const { execution, goal, db, index } = this;
    if (!index) return [];
    const entity = this.knownIds(input, ENTITY, true);
    const value = goal.operands.length > VALUE ? this.knownIds(input, VALUE, holdsRefs(db, index)) : undefined;
    if (entity === NONE || value === NONE) return [];
    const stream = this.datoms(index, input, entity, value);
    if (goal.operands.length <= TX && db.values === execution.values.table) return stream;
    const [tx, added] = goal.operands.slice(TX);
    // A database holds only datoms with `added` true.
    if (added && isFixed(added) && execution.fixedValue(added) !== true) return [];
    return this.completed(
      stream,
      index,
      [entity, value],
      tx && isFixed(tx) ? fixedId(execution, db, tx, true) : undefined,
    );
  }

  /** The ids that are bound at a position, as ids of the pattern's database. */
  private knownIds(input: Batch, position: number, isEntity: boolean): KnownIds {
    const { execution, db } = this;
    const operand = this.goal.operands[position];
    if (isFixed(operand)) return fixedId(execution, db, operand, isEntity);
    if (this.step.mode[position] === "f") return undefined;
    return toSourceIds(execution, db, idsAt(execution, input, slotOf(operand)), input.size, isEntity);
  }

  /** The matches have a column for each end that is free, unless the step only tests that a datom exists. */
  private datoms(index: AttributeIndex, input: Batch, entity: KnownIds, value: KnownIds): Stream {
    const { buffers } = this.execution;
    const { exists } = this.step;
    const count = input.size;
    const slots: number[] = [];
    if (entity === undefined && !exists) slots.push(slotAt(this.goal, ENTITY));
    if (value === undefined && !exists) slots.push(slotAt(this.goal, VALUE));
    if (typeof entity === "object") {
      if (index.size === index.entityCount || (exists && value === undefined)) {
        const isSlice =
          value === undefined &&
          input.rising === slotAt(this.goal, ENTITY) &&
          entity === input.columns[input.rising] &&
          entity[count - 1] - entity[0] === count - 1;
        const slice = isSlice ? index.valueSlice(entity[0], count) : undefined;
        if (slice) return [{ size: count, slots, columns: exists ? [] : [slice] }];
        return [probeFirst(buffers, index, entity, count, value, slots)];
      }
      if (value === undefined) return probeAll(buffers, index.byEntity(count), entity, count, slots);
      return [semiJoin(buffers, index.byEntity(count), entity, count, value)];
    }
    if (typeof value === "object") {
      if (slots.length > 0) return probeAll(buffers, index.byValue(count), value, count, slots);
      return [semiJoin(buffers, index.byValue(count), value, count, entity)];
    }
    if (this.step.rangeBounds.some(({ operand }) => !isFixed(operand))) {
      return crossJoin(buffers, count, slots, (row) => this.rangeFor(index, input, row));
    }
    const rows = this.fixedRows(index, entity, value);
    if (slots.length === 0) return rows.size > 0 ? [{ ...NO_MATCHES, size: count }] : [];
    const isScan = this.step.rangeBounds.length === 0 && index.size === index.entityCount;
    const entitiesRise = entity === undefined && (value !== undefined || isScan);
    return crossJoin(buffers, count, slots, () => rows, entitiesRise ? slots[0] : undefined);
  }

  /** Reads the free ends of a pattern that does not depend on the input rows: one lookup, a range or a full scan. */
  private fixedRows(index: AttributeIndex, entity: number | undefined, value: number | undefined): Rows {
    if (entity !== undefined && value !== undefined) return { size: Number(index.has(entity, value)), columns: [] };
    if (entity !== undefined) return itemsOfKey(index.byEntity(1), entity);
    if (value !== undefined) return itemsOfKey(index.byValue(1), value);
    const { rangeBounds } = this.step;
    const { entities, values } =
      rangeBounds.length > 0 ? index.range(rangeOf(this.execution, rangeBounds)) : index.scan();
    return { size: entities.length, columns: [entities, values] };
  }

  private rangeFor(index: AttributeIndex, input: Batch, row: number): Rows {
    const { execution } = this;
    execution.spend(STEPS_PER_RANGE);
    const range = rangeOf(execution, this.step.rangeBounds, (slot) => valueAt(execution, input.columns[slot], row));
    const { entities, values } = index.range(range);
    return { size: entities.length, columns: [entities, values] };
  }

  /** Adds the positions after the value, and converts the ids of another database's value table to the query's. */
  private *completed(stream: Stream, index: AttributeIndex, ends: readonly KnownIds[], tx: number | undefined): Stream {
    const { execution, goal, db } = this;
    for (let found of stream) {
      if (goal.operands.length > TX) found = this.withTransactions(found, index, ends, tx);
      const { size, slots } = found;
      const columns = found.columns.map((ids) => fromSourceIds(execution, db, ids as Int32Array, size));
      const added = slotAt(goal, ADDED);
      if (added !== NO_SLOT) columns.push(execution.buffers.ints().fill(execution.encodeLiteral(true), 0, size));
      yield { size, sources: found.sources, slots: added === NO_SLOT ? slots : [...slots, added], columns };
    }
  }

  private withTransactions(found: Matches, index: AttributeIndex, ends: readonly KnownIds[], tx?: number): Matches {
    const { buffers } = this.execution;
    const { size, sources = ROW_NUMBERS } = found;
    let free = 0;
    const [entities, values] = ends.map((known) => {
      if (known === undefined) return found.columns[free++] as Int32Array;
      return typeof known === "number" ? buffers.ints().fill(known, 0, size) : buffers.gatherIds(known, sources, size);
    });
    const txs = buffers.ints();
    for (let row = 0; row < size; row++) txs[row] = index.txOf(entities[row], values[row]);
    const all = { ...found, slots: [...found.slots, slotAt(this.goal, TX)], columns: [...found.columns, txs] };
    if (tx === undefined) return all;
    const rows = buffers.ints();
    return pickMatches(this.execution, all, rows, selectId(txs, size, tx, true, rows));
  }
}

function itemsOfKey(cursor: Cursor, key: number): Rows {
  const size = cursor.seek(key);
  return { size, columns: [cursor.items.subarray(cursor.start, cursor.start + size)] };
}

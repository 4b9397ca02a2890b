import type { Task } from "../../../../support/task.ts";
import type { Db } from "../../../db.ts";
import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import { ATTRIBUTE, isFixed, NO_SLOT, type PatternGoal, slotAt, TX, VALUE } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import { type Batch, bySlot, NO_MATCHES, ROW_NUMBERS } from "../batch.ts";
import { idsAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import type { Operator, Stream } from "../operator.ts";
import { fixedId, holdsRefs, indexOf } from "../sources.ts";
import { PatternJoin } from "./pattern.ts";

/** An attribute, and the input rows that are matched against it: all of them, or those listed. */
type Part = readonly [index: AttributeIndex, rows: Int32Array | undefined];

/** Matches a pattern whose attribute is a variable or a blank, one attribute at a time. */
export class AnyAttributeJoin implements Operator {
  private readonly execution: Execution;
  private readonly step: Step;
  private readonly goal: PatternGoal;
  private readonly db: Db;

  constructor(execution: Execution, step: Step, goal: PatternGoal, db: Db) {
    this.execution = execution;
    this.step = step;
    this.goal = goal;
    this.db = db;
  }

  *open(input: Batch): Task<Stream> {
    const { execution, goal, db } = this;
    const bound = goal.slots.filter((slot) => this.step.bound.includes(slot));
    const columns = bound.map((slot) => idsAt(execution, input, slot));
    const attributes = columns.at(
      bound.includes(slotAt(goal, ATTRIBUTE)) ? bound.indexOf(slotAt(goal, ATTRIBUTE)) : Infinity,
    );
    const parts = attributes
      ? this.partsByAttribute(attributes, input.size)
      : db.indexes.filter((index) => index.size > 0).map((index): Part => [index, undefined]);
    // A stream must not fail, so a malformed lookup ref is refused here.
    for (const [at, operand] of goal.operands.entries()) {
      const isEntity = at === VALUE ? parts.some(([index]) => holdsRefs(db, index)) : at <= TX;
      if (isFixed(operand) && isEntity && parts.length > 0) fixedId(execution, db, operand, true);
    }
    if (execution.budget.shouldYield(4 * input.size)) yield;
    return this.matches(parts, { size: input.size, columns: bySlot(bound, columns) }, attributes === undefined);
  }

  private partsByAttribute(attributes: Int32Array, count: number): Part[] {
    const rowsById = new Map<number, number[]>();
    for (let row = 0; row < count; row++) {
      const rows = rowsById.get(attributes[row]);
      if (rows) rows.push(row);
      else rowsById.set(attributes[row], [row]);
    }
    return [...rowsById].flatMap(([id, rows]): Part[] => {
      const index = indexOf(this.db, this.execution.decode(id));
      return index ? [[index, Int32Array.from(rows)]] : [];
    });
  }

  private *matches(parts: readonly Part[], input: Batch, isFree: boolean): Stream {
    const { execution, step, goal, db } = this;
    const { buffers } = execution;
    const slot = isFree ? slotAt(goal, ATTRIBUTE) : NO_SLOT;
    for (const [index, rows] of parts) {
      const columns = input.columns.map((ids) => (rows ? rows.map((row) => ids[row] as number) : ids));
      const part = { size: rows?.length ?? input.size, columns };
      for (const found of new PatternJoin(execution, step, goal, db, index).match(part)) {
        const { size } = found;
        const sources = rows ? buffers.gatherIds(rows, found.sources ?? ROW_NUMBERS, size) : found.sources;
        if (slot === NO_SLOT) yield { size, sources, slots: found.slots, columns: found.columns };
        else {
          const attribute = buffers.ints().fill(execution.encodeLiteral(index.keyword), 0, size);
          yield { size, sources, slots: [...found.slots, slot], columns: [...found.columns, attribute] };
        }
      }
      yield NO_MATCHES;
    }
  }
}

import type { Db } from "../../../db.ts";
import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import { ATTRIBUTE, NO_SLOT, type PatternGoal, slotAt } from "../../check/program.ts";
import type { Task } from "../../limits.ts";
import type { Step } from "../../plan/plan.ts";
import { RowsByKey } from "../rows-by-key.ts";
import { distinctArguments } from "../distinct-arguments.ts";
import {
  boundColumn,
  columnsAt,
  gather,
  type Matches,
  NO_MATCHES,
  type Relation,
  relationOf,
  RowList,
  sequence,
} from "../relation.ts";
import type { Execution } from "../execution.ts";
import { indexOf } from "../sources.ts";
import { matchIndex } from "./pattern.ts";

/** Some input rows, and the attribute that they are matched against. */
interface AttributeBatch {
  readonly index: AttributeIndex;
  readonly rows: Int32Array;
  readonly input: Relation;
}

/** Matches a pattern whose attribute is a variable or a blank, one attribute at a time. */
export function* matchAnyAttribute(
  execution: Execution,
  step: Step,
  goal: PatternGoal,
  db: Db,
  input: Relation,
): Task<Matches> {
  const { budget } = execution;
  const slot = slotAt(goal, ATTRIBUTE);
  const attributes = boundColumn(input, slot);
  const binds = slot !== NO_SLOT && !attributes;
  let all: RowList | undefined;
  let slots = NO_MATCHES.slots;
  const batches = attributes
    ? yield* batchesByAttribute(execution, goal, db, input, attributes)
    : everyAttribute(execution, db, input);
  for (const batch of batches) {
    const found = yield* matchIndex(execution, step, goal, db, batch.index, batch.input);
    if (budget.shouldYield(16)) yield;
    if (found.size === 0) continue;
    // With no `sources`, either output row i extends input row i, or there is one input row that all of them extend.
    const local = found.sources ?? (batch.input.size === 1 ? budget.ints(found.size) : sequence(budget, found.size));
    const [sources] = yield* gather(budget, [batch.rows], local, found.size);
    const attribute = binds ? [budget.ints(found.size).fill(execution.encodeLiteral(batch.index.keyword))] : [];
    slots = binds ? [...found.slots, slot] : found.slots;
    all ??= new RowList(budget, 1 + slots.length);
    all.append({ size: found.size, columns: [sources, ...found.columns, ...attribute] });
  }
  return all ? { size: all.size, sources: all.columns[0], slots, columns: all.columns.slice(1) } : NO_MATCHES;
}

function everyAttribute(execution: Execution, db: Db, input: Relation): AttributeBatch[] {
  const rows = sequence(execution.budget, input.size);
  return db.indexes.filter((index) => index.size > 0).map((index) => ({ index, rows, input }));
}

function* batchesByAttribute(
  execution: Execution,
  goal: PatternGoal,
  db: Db,
  input: Relation,
  attributes: Int32Array,
): Task<AttributeBatch[]> {
  const { budget } = execution;
  const keys = yield* distinctArguments(budget, { size: input.size, columns: [attributes] });
  const rowsByKey = new RowsByKey(budget);
  yield* rowsByKey.add(keys.numbers ?? sequence(budget, input.size), input.size, keys.size);
  const slots = goal.slots.filter((slot) => boundColumn(input, slot));
  const batches: AttributeBatch[] = [];
  for (let key = 0; key < keys.size; key++) {
    const index = indexOf(db, execution.decode(keys.columns[0][key]));
    if (budget.shouldYield(4)) yield;
    if (!index) continue;
    const { size, right: rows } = yield* rowsByKey.pair(Int32Array.of(key), 1);
    const columns = yield* gather(budget, columnsAt(input, slots), rows, size);
    batches.push({ index, rows, input: relationOf(size, slots, columns) });
  }
  return batches;
}

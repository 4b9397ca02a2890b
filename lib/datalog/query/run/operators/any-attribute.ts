import type { Db } from "../../../db.ts";
import type { AttributeIndex } from "../../../indexes/attribute-index.ts";
import { ATTRIBUTE, NO_SLOT, type PatternGoal, slotAt } from "../../check/program.ts";
import type { Task } from "../../limits.ts";
import type { Step } from "../../plan/plan.ts";
import { Chains } from "../chains.ts";
import { distinctKeys } from "../keys.ts";
import {
  boundColumn,
  columnsAt,
  gather,
  type Matches,
  NOTHING,
  type Relation,
  relationOf,
  RowList,
  sequence,
} from "../relation.ts";
import type { Execution } from "../execution.ts";
import { indexOf } from "../sources.ts";
import { matchIndex } from "./pattern.ts";

/** Some input rows, and the attribute that they are matched against. */
interface Share {
  readonly index: AttributeIndex;
  readonly rows: Int32Array;
  readonly input: Relation;
}

/** Matches a pattern whose attribute is a variable or a blank, one attribute at a time. */
export function* matchAnyAttribute(
  run: Execution,
  step: Step,
  goal: PatternGoal,
  db: Db,
  input: Relation,
): Task<Matches> {
  const { budget } = run;
  const slot = slotAt(goal, ATTRIBUTE);
  const attributes = boundColumn(input, slot);
  const binds = slot !== NO_SLOT && !attributes;
  let all: RowList | undefined;
  let slots = NOTHING.slots;
  const shares = attributes
    ? yield* sharesByAttribute(run, goal, db, input, attributes)
    : everyAttribute(run, db, input);
  for (const share of shares) {
    const found = yield* matchIndex(run, step, goal, db, share.index, share.input);
    if (budget.due(16)) yield;
    if (found.size === 0) continue;
    // Without sources, row i continues row i, or else the single input row binds nothing and is never read.
    const local = found.sources ?? (share.input.size === 1 ? budget.ints(found.size) : sequence(budget, found.size));
    const [sources] = yield* gather(budget, [share.rows], local, found.size);
    const attribute = binds ? [budget.ints(found.size).fill(run.encodeLiteral(share.index.keyword))] : [];
    slots = binds ? [...found.slots, slot] : found.slots;
    all ??= new RowList(budget, 1 + slots.length);
    all.append({ size: found.size, columns: [sources, ...found.columns, ...attribute] });
  }
  return all ? { size: all.size, sources: all.columns[0], slots, columns: all.columns.slice(1) } : NOTHING;
}

function everyAttribute(run: Execution, db: Db, input: Relation): Share[] {
  const rows = sequence(run.budget, input.size);
  return db.indexes.filter((index) => index.size > 0).map((index) => ({ index, rows, input }));
}

function* sharesByAttribute(
  run: Execution,
  goal: PatternGoal,
  db: Db,
  input: Relation,
  attributes: Int32Array,
): Task<Share[]> {
  const { budget } = run;
  const keys = yield* distinctKeys(budget, { size: input.size, columns: [attributes] });
  const chains = new Chains(budget);
  yield* chains.add(keys.numbers ?? sequence(budget, input.size), input.size, keys.size);
  const slots = goal.slots.filter((slot) => boundColumn(input, slot));
  const shares: Share[] = [];
  for (let key = 0; key < keys.size; key++) {
    const index = indexOf(db, run.decode(keys.columns[0][key]));
    if (budget.due(4)) yield;
    if (!index) continue;
    const { size, right: rows } = yield* chains.pair(Int32Array.of(key), 1);
    const columns = yield* gather(budget, columnsAt(input, slots), rows, size);
    shares.push({ index, rows, input: relationOf(size, slots, columns) });
  }
  return shares;
}

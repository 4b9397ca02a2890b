import { isMap, mapEntries, sequenceItems } from "../../../edn/index.ts";
import { Db } from "../../db.ts";
import { FIRST_LOCAL, NONE } from "../../values/ids.ts";
import { type Goal, isFixed, type PatternGoal, slotOf, VALUE } from "../check/program.ts";
import type { Execution } from "../run/execution.ts";
import { fixedId, fixedIndex, hasFixedAttribute, holdsRefs, rangeOf } from "../run/sources.ts";
import type { Limit } from "./ranges.ts";

/** All that the planner knows of the rows that a pattern, an input or a constant call could match. */
export interface Counts {
  readonly kind: "attribute" | "any-attribute" | "table";
  readonly rows: number;
  readonly entities: number;
  readonly values: number;
  /** The rows left by a fixed value or a range. */
  readonly selected: number;
  /** Whether an entity determines its value, and a value its entity. Plans rely on these, so they are exact. */
  readonly singleValued: boolean;
  readonly unique: boolean;
  /** For a pattern, whether its values are entities. For the others, whether it holds a lookup ref or an ident. */
  readonly refers: boolean;
}

export type Statistics = ReadonlyMap<Goal, Counts>;

function plainCounts(kind: Counts["kind"], rows: number, entities: number, refers: boolean): Counts {
  return { kind, rows, entities, values: entities, selected: rows, singleValued: false, unique: false, refers };
}

export function countTable(run: Execution, goal: Goal): Counts {
  // A call that failed has no table, and is best run last.
  const table = run.tables?.get(goal);
  return plainCounts("table", table?.rows.size ?? FIRST_LOCAL, 1, table?.holdsNames ?? false);
}

export function countPattern(run: Execution, goal: PatternGoal, limits: readonly Limit[]): Counts {
  const db = run.inputs[goal.input];
  if (!(db instanceof Db)) {
    const size = db instanceof Set ? db.size : (sequenceItems(db) ?? (isMap(db) ? mapEntries(db) : [])).length;
    return plainCounts("table", size, 1, false);
  }
  if (!hasFixedAttribute(goal)) {
    const rows = db.indexes.reduce((total, index) => total + index.size, 0);
    const entities = db.indexes.reduce((most, index) => Math.max(most, index.entityCount), 1);
    return plainCounts("any-attribute", rows, entities, true);
  }
  const index = fixedIndex(run, db, goal);
  if (!index) return plainCounts("attribute", 0, 1, false);
  const { size, entityCount } = index;
  const attribute = db.schema.get(index.name);
  const refers = holdsRefs(db, index);
  const value = goal.operands.at(VALUE);
  let selected = size;
  if (value && isFixed(value)) {
    const id = fixedId(run, db, value, refers);
    selected = id === NONE ? 0 : index.estimateValue(id);
  } else if (limits.length > 0) selected = index.estimateRange(rangeOf(run, limits));
  const values = value && slotOf(value) >= 0 ? index.valueCount : 1;
  const unique = attribute?.unique !== undefined;
  return {
    kind: "attribute",
    rows: size,
    entities: Math.max(1, entityCount),
    values,
    selected,
    singleValued: size === entityCount,
    unique,
    refers,
  };
}

const isNear = (a: number, b: number): boolean => a <= 2 * b + 2 && b <= 2 * a + 2;

/** Whether a plan made for one is right for the other, and about as good. */
export function areAlike(a: Counts, b: Counts): boolean {
  if (a.kind !== b.kind || a.singleValued !== b.singleValued || a.unique !== b.unique || a.refers !== b.refers) {
    return false;
  }
  return (
    isNear(a.rows, b.rows) &&
    isNear(a.selected, b.selected) &&
    isNear(a.entities, b.entities) &&
    isNear(a.values, b.values)
  );
}

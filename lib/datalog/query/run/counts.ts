import { Db } from "../../db.ts";
import { FIRST_LOCAL, NONE } from "../../values/ids.ts";
import { type Goal, isFixed, type PatternGoal, slotOf, VALUE } from "../check/program.ts";
import type { RangeBound } from "../plan/ranges.ts";
import type { Counts } from "../plan/statistics.ts";
import type { Execution } from "./execution.ts";
import { fixedId, fixedIndex, hasFixedAttribute, holdsRefs, rangeOf } from "./sources.ts";

const ONE_VALUE = { distinct: 1, skew: 0 };

/** Counts the rows that a goal can match in this execution's inputs. The planner sees the data only through this. */
export function countGoal(execution: Execution, goal: Goal, rangeBounds: readonly RangeBound[]): Counts {
  return goal.kind === "pattern" ? countPattern(execution, goal, rangeBounds) : countTable(execution, goal);
}

function plainCounts(kind: Counts["kind"], rows: number, entities: number, refers: boolean): Counts {
  const spread = { distinct: entities, skew: 0 };
  return { kind, rows, entities: spread, values: spread, selected: rows, singleValued: false, unique: false, refers };
}

function countTable(execution: Execution, goal: Goal): Counts {
  // A goal that failed has no table, and is best run last.
  const table = execution.tables?.get(goal);
  return plainCounts("table", table?.rows.size ?? FIRST_LOCAL, 1, table?.hasEntityNames ?? false);
}

function countPattern(execution: Execution, goal: PatternGoal, rangeBounds: readonly RangeBound[]): Counts {
  const db = execution.inputs[goal.input];
  if (!(db instanceof Db)) return countTable(execution, goal);
  if (!hasFixedAttribute(goal)) {
    const rows = db.indexes.reduce((total, index) => total + index.size, 0);
    const entities = db.indexes.reduce((most, index) => Math.max(most, index.entityCount), 1);
    return plainCounts("any-attribute", rows, entities, true);
  }
  const index = fixedIndex(execution, db, goal);
  if (!index) return plainCounts("attribute", 0, 1, false);
  const { size, entityCount } = index;
  const attribute = db.schema.get(index.name);
  const refers = holdsRefs(db, index);
  const value = goal.operands.at(VALUE);
  let selected = size;
  if (value && isFixed(value)) {
    const id = fixedId(execution, db, value, refers);
    selected = id === NONE ? 0 : index.estimateValue(id);
  } else if (rangeBounds.length > 0) selected = index.estimateRange(rangeOf(execution, rangeBounds));
  const values = value && slotOf(value) >= 0 ? index.valueSpread : ONE_VALUE;
  const unique = attribute?.unique !== undefined;
  return {
    kind: "attribute",
    rows: size,
    entities: index.entitySpread,
    values,
    selected,
    singleValued: size === entityCount,
    unique,
    refers,
  };
}

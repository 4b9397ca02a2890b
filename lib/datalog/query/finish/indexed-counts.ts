// `[:find ?v (count ?e) :where [?e :attr ?v]]` asks how many entities have each value. The index by value holds each
// value's entities side by side, so a million rows of six regions take six subtractions and no scan.

import { Db } from "../../db.ts";
import { COUNT } from "../builtins/aggregates.ts";
import { ENTITY, slotAt, VALUE } from "../check/program.ts";
import { expressionParts } from "../check/variables.ts";
import type { Execution } from "../run/execution.ts";
import { fixedIndex } from "../run/sources.ts";

/** For fewer rows, a scan is as quick. With more values, the index by value is not worth building for this. */
const MIN_ROWS = 4096;
const MAX_VALUES = 256;

export interface ValueCounts {
  readonly ids: Int32Array;
  readonly counts: Float64Array;
}

/** Undefined unless the query has that form, on an attribute with many rows and few values. */
export function indexedCounts(execution: Execution): ValueCounts | undefined {
  const { body, groupBy, query } = execution.program;
  const [goal] = body.goals;
  if (body.goals.length !== 1 || goal.kind !== "pattern" || goal.operands.length !== VALUE + 1) return undefined;
  const [entity, value] = [slotAt(goal, ENTITY), slotAt(goal, VALUE)];
  const isByValue =
    groupBy?.length === 1 && groupBy[0] === value && entity !== value && body.parameters.includes(entity);
  const onlyCounts = query.find
    .flatMap(expressionParts)
    .every((part) => part.kind !== "aggregate" || part.aggregate === COUNT);
  const db = execution.inputs[goal.input];
  if (!isByValue || !onlyCounts || !(db instanceof Db) || db.values !== execution.values.table) return undefined;
  const index = fixedIndex(execution, db, goal);
  // The packed rows know nothing of later edits.
  if (!index || index.size < MIN_ROWS || index.overlay.edits > 0 || index.valueSpread.distinct > MAX_VALUES)
    return undefined;
  const pairs = index.overlay.segment.byValue;
  if (pairs.keyCount > Math.min(MAX_VALUES, execution.buffers.rows)) return undefined;
  const [ids, counts] = [new Int32Array(pairs.keyCount), new Float64Array(pairs.keyCount)];
  for (let at = 0, row = 0; at < ids.length; row += counts[at++]) {
    ids[at] = pairs.keys[row];
    counts[at] = pairs.count(ids[at]);
  }
  return { ids, counts };
}

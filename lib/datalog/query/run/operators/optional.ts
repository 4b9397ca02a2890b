import { Db } from "../../../db.ts";
import type { Cursor } from "../../../indexes/cursor.ts";
import { FIRST_LOCAL } from "../../../values/ids.ts";
import { DATABASE } from "../../builtins/database.ts";
import { type CallGoal, isFixed, slotOf } from "../../check/program.ts";
import type { Budget, Task } from "../../limits.ts";
import { boundColumn, type Matches, type Relation, selection } from "../relation.ts";
import type { Execution } from "../execution.ts";
import { indexOf } from "../sources.ts";

/**
 * A fast path that runs `get-else` and `missing?` as index probes, without decoding. Undefined if it does not apply.
 */
export function probeOptional(execution: Execution, goal: CallGoal, input: Relation): Task<Matches> | undefined {
  const { callee, operands, target } = goal;
  const isMissing = callee === DATABASE["missing?"] && !target;
  if (!isMissing && (callee !== DATABASE["get-else"] || target?.binding.kind !== "variable")) return undefined;
  const [db, , attribute, fallback] = operands.map((operand) =>
    isFixed(operand) ? execution.fixedValue(operand) : null,
  );
  const entities = boundColumn(input, slotOf(operands[1]));
  if (!(db instanceof Db) || db.values !== execution.values.table || !entities || !areNumbers(entities, input.size)) {
    return undefined;
  }
  const index = indexOf(db, attribute);
  if (!index) return undefined;
  if (!target) return selectMissing(execution.budget, index.byEntity(input.size), entities, input.size);
  if (fallback === null || index.size !== index.entityCount) return undefined;
  // A stored nil counts as absent.
  const absent = { stored: execution.encodeLiteral(null), fallback: execution.encode(fallback) };
  return valuesOrElse(execution.budget, index.byEntity(input.size), entities, input.size, absent, target.slots);
}

/** Whether all ids are inline integers. Any other id could be a lookup ref or an ident, which needs the slow path. */
function areNumbers(ids: Int32Array, count: number): boolean {
  let bits = 0;
  for (let row = 0; row < count; row++) bits |= ids[row];
  return bits >>> 0 < FIRST_LOCAL;
}

function* selectMissing(budget: Budget, cursor: Cursor, entities: Int32Array, count: number): Task<Matches> {
  const sources = budget.ints(count);
  let size = 0;
  yield* budget.batches(count, (from, to) => {
    for (let row = from; row < to; row++) if (cursor.seek(entities[row]) === 0) sources[size++] = row;
  });
  return selection(size, sources);
}

function* valuesOrElse(
  budget: Budget,
  cursor: Cursor,
  entities: Int32Array,
  count: number,
  { stored, fallback }: { stored: number; fallback: number },
  slots: readonly number[],
): Task<Matches> {
  const values = budget.ints(count);
  yield* budget.batches(count, (from, to) => {
    for (let row = from; row < to; row++) {
      const value = cursor.seek(entities[row]) > 0 ? cursor.items[cursor.start] : stored;
      values[row] = value === stored ? fallback : value;
    }
  });
  return { size: count, slots, columns: [values] };
}

import { Db } from "../../../db.ts";
import { FIRST_LOCAL, NONE } from "../../../values/ids.ts";
import { DATABASE } from "../../builtins/database.ts";
import { type CallGoal, isFixed, NO_SLOT, slotOf } from "../../check/program.ts";
import { selectId, selection } from "../batch.ts";
import { idsAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import { indexOf } from "../sources.ts";
import type { Shortcut } from "./shortcut.ts";

/** `get-else` and `missing?`, as index probes. */
export function optional(execution: Execution, { callee, operands, target }: CallGoal): Shortcut | undefined {
  if (callee !== DATABASE[target ? "get-else" : "missing?"]) return undefined;
  const [db, , attribute, fallback] = operands.map((operand) =>
    isFixed(operand) ? execution.fixedValue(operand) : null,
  );
  const slot = slotOf(operands[1]);
  const index = db instanceof Db && db.values === execution.values.table ? indexOf(db, attribute) : undefined;
  if (!index || slot === NO_SLOT) return undefined;
  if (target && (fallback === null || index.size !== index.entityCount)) return undefined;
  return (input) => {
    const { size } = input;
    const entities = idsAt(execution, input, slot);
    if (!areNumbers(entities, size)) return undefined;
    const values = execution.buffers.ints();
    index.firstValues(entities, size, values);
    if (!target) {
      const rows = execution.buffers.ints();
      return selection(selectId(values, size, NONE, true, rows), rows, size);
    }
    // A stored nil counts as absent.
    replaceAbsent(values, size, execution.encodeLiteral(null), execution.encode(fallback));
    return { size, slots: target.slots, columns: [values] };
  };
}

/** Whether all ids are inline integers. Any other id could be a lookup ref or an ident, which needs the function. */
function areNumbers(ids: Int32Array, count: number): boolean {
  let bits = 0;
  for (let row = 0; row < count; row++) bits |= ids[row];
  return bits >>> 0 < FIRST_LOCAL;
}

function replaceAbsent(values: Int32Array, count: number, nil: number, fallback: number): void {
  for (let row = 0; row < count; row++) if (values[row] === NONE || values[row] === nil) values[row] = fallback;
}

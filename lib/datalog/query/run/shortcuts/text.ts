import { BUILT_IN_FUNCTIONS } from "../../builtins/index.ts";
import { type CallGoal, isFixed, NO_SLOT, slotOf } from "../../check/program.ts";
import { selection } from "../batch.ts";
import { valueAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import type { Shortcut } from "./shortcut.ts";

const [INCLUDES, STARTS_WITH, ENDS_WITH] = ["includes?", "starts-with?", "ends-with?"].map((name) =>
  BUILT_IN_FUNCTIONS.get(`clojure.string/${name}`),
);
/** A batch cannot pause, so longer texts are left to the function. */
const MAX_TEXT = 4096;
const MAX_PART = 256;

/** The tests for a fixed part of a text. */
export function textTest(execution: Execution, { callee, operands, target }: CallGoal): Shortcut | undefined {
  if (target || (callee !== INCLUDES && callee !== STARTS_WITH && callee !== ENDS_WITH)) return undefined;
  const slot = slotOf(operands[0]);
  const part = isFixed(operands[1]) ? execution.fixedValue(operands[1]) : undefined;
  if (slot === NO_SLOT || typeof part !== "string" || part.length > MAX_PART) return undefined;
  return ({ size: count, columns }) => {
    const rows = execution.buffers.ints();
    const column = columns[slot];
    let size = 0;
    let characters = 0;
    for (let row = 0; row < count; row++) {
      const text = valueAt(execution, column, row);
      if (typeof text !== "string" || text.length > MAX_TEXT) return undefined;
      characters += text.length;
      const holds =
        callee === INCLUDES
          ? text.includes(part)
          : callee === STARTS_WITH
            ? text.startsWith(part)
            : text.endsWith(part);
      if (holds) rows[size++] = row;
    }
    execution.spend(characters >> 2);
    return selection(size, rows, count);
  };
}

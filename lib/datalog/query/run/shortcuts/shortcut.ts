import { isFixed, type Operand, slotOf } from "../../check/program.ts";
import type { Batch, Matches } from "../batch.ts";
import { tagOf, toNumbers } from "../columns.ts";
import type { Execution } from "../execution.ts";

/**
 * Does a function's work for a whole batch without calling it for each row. It returns undefined for a batch that has
 * anything unusual, such as a big integer or a zero divisor, and the function is then called as ever.
 */
export type Shortcut = (input: Batch) => Matches | undefined;

/** An operand's value in each row as a double, if all have the tag NUMBER or INSTANT that is asked for. */
export function operandNumbers(
  execution: Execution,
  input: Batch,
  operand: Operand,
  tag: number,
): Float64Array | undefined {
  if (!isFixed(operand)) return toNumbers(execution, input.columns[slotOf(operand)], input.size, tag);
  const value = execution.fixedValue(operand);
  return tagOf(value) === tag ? execution.buffers.floats().fill(Number(value), 0, input.size) : undefined;
}

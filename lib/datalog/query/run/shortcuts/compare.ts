import { OTHER } from "../../../values/table.ts";
import { type CallGoal, isFixed, type Operand, slotOf } from "../../check/program.ts";
import type { Step } from "../../plan/plan.ts";
import { EQUAL, GREATER, LESS, outcomesOf } from "../../plan/ranges.ts";
import { type Batch, type Matches, selectEqual, selection } from "../batch.ts";
import { compareIds, idsAt, tagOf, valueAt } from "../columns.ts";
import type { Execution } from "../execution.ts";
import { operandNumbers, type Shortcut } from "./shortcut.ts";

/** Below this many rows, comparing texts with a fixed one is cheaper than remembering the outcome for each. */
const FEW_ROWS = 64;

/** `=`, `not=`, `<` and their kin, as predicates. */
export function comparison(execution: Execution, step: Step, goal: CallGoal): Shortcut | undefined {
  const accepted = outcomesOf(goal);
  if (accepted === 0) return undefined;
  const { operands } = goal;
  if (step.mode.includes("f")) {
    // An equality with one side unbound binds it, so that the pattern that follows is a lookup.
    const [free, known] = step.mode[0] === "f" ? operands : operands.toReversed();
    return (input) => ({ size: input.size, slots: [slotOf(free)], columns: [idsOf(execution, known, input)] });
  }
  const isEquality = accepted === EQUAL || accepted === (LESS | GREATER);
  return (input) => {
    const holdsIds = (operand: Operand): boolean =>
      isFixed(operand) || input.columns[slotOf(operand)] instanceof Int32Array;
    const byNumbers =
      isEquality && operands.every(holdsIds) ? undefined : inOrder(execution, operands, accepted, input);
    if (byNumbers || operands.length > 2 || (!isEquality && input.size > FEW_ROWS && operands.some(isFixed)))
      return byNumbers;
    const [left, right] = operands.map((operand) => idsOf(execution, operand, input));
    const rows = execution.buffers.ints();
    if (isEquality) return selection(selectEqual(left, right, input.size, accepted === EQUAL, rows), rows, input.size);
    let size = 0;
    for (let row = 0; row < input.size; row++) {
      const order = compareIds(execution, left[row], right[row]);
      rows[size] = row;
      size += passes(order, 0, accepted);
    }
    return selection(size, rows, input.size);
  };
}

function idsOf(execution: Execution, operand: Operand, input: Batch): Int32Array {
  if (!isFixed(operand)) return idsAt(execution, input, slotOf(operand));
  return execution.buffers.ints().fill(execution.encodeLiteral(execution.fixedValue(operand)), 0, input.size);
}

/** Compares each operand with the next, if all are numbers or all are instants. */
function inOrder(
  execution: Execution,
  operands: readonly Operand[],
  accepted: number,
  input: Batch,
): Matches | undefined {
  const [first] = operands;
  const tag = tagOf(isFixed(first) ? execution.fixedValue(first) : valueAt(execution, input.columns[slotOf(first)], 0));
  if (tag === OTHER) return undefined;
  const rows = execution.buffers.ints();
  let size = input.size;
  let left = operandNumbers(execution, input, first, tag);
  for (let at = 1; at < operands.length; at++) {
    const right = left && operandNumbers(execution, input, operands[at], tag);
    if (!left || !right) return undefined;
    size = at === 1 ? selectOrdered(left, right, accepted, size, rows) : narrow(left, right, accepted, size, rows);
    left = right;
  }
  return selection(size, rows, input.size);
}

/** 1 if the outcome is accepted. LESS, EQUAL and GREATER are the bits 0, 1 and 2. */
function passes(a: number, b: number, accepted: number): number {
  return (accepted >> (Number(a >= b) + Number(a > b))) & 1;
}

function selectOrdered(a: Float64Array, b: Float64Array, accepted: number, count: number, rows: Int32Array): number {
  let size = 0;
  for (let row = 0; row < count; row++) {
    rows[size] = row;
    size += passes(a[row], b[row], accepted);
  }
  return size;
}

/** As `selectOrdered`, among the `count` rows that are listed already. */
function narrow(a: Float64Array, b: Float64Array, accepted: number, count: number, rows: Int32Array): number {
  let size = 0;
  for (let at = 0; at < count; at++) {
    const row = (rows[size] = rows[at]);
    size += passes(a[row], b[row], accepted);
  }
  return size;
}

import { NUMBER } from "../../../values/table.ts";
import { BUILT_IN_FUNCTIONS } from "../../builtins/index.ts";
import type { CallGoal, Operand } from "../../check/program.ts";
import type { Execution } from "../execution.ts";
import { operandNumbers, type Shortcut } from "./shortcut.ts";

/**
 * Works out `size` rows. Where the function would throw, it writes NaN. Each has a loop of its own, because V8 does not
 * inline a callback that differs from one call to the next. Adding zero turns -0 into 0.
 */
type Kernel = (a: Float64Array, b: Float64Array, out: Float64Array, size: number) => void;

const add: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = a[row] + b[row] + 0;
};
const subtract: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = a[row] - b[row] + 0;
};
const multiply: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = a[row] * b[row] + 0;
};
const divide: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = b[row] === 0 ? NaN : a[row] / b[row] + 0;
};
const quotient: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = b[row] === 0 ? NaN : Math.trunc(a[row] / b[row]) + 0;
};
const remainder: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = (a[row] % b[row]) + 0;
};
const modulo: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) {
    const rest = (a[row] % b[row]) + 0;
    out[row] = rest !== 0 && rest < 0 !== b[row] < 0 ? rest + b[row] : rest;
  }
};
const least: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = Math.min(a[row], b[row]) + 0;
};
const greatest: Kernel = (a, b, out, size) => {
  for (let row = 0; row < size; row++) out[row] = Math.max(a[row], b[row]) + 0;
};
const floor: Kernel = (a, _, out, size) => {
  for (let row = 0; row < size; row++) out[row] = Math.floor(a[row]) + 0;
};
const round: Kernel = (a, _, out, size) => {
  for (let row = 0; row < size; row++) out[row] = Math.round(a[row]) + 0;
};
const absolute: Kernel = (a, _, out, size) => {
  for (let row = 0; row < size; row++) out[row] = Math.abs(a[row]);
};

const byFunction = (kernels: Record<string, Kernel>): ReadonlyMap<unknown, Kernel> =>
  new Map(Object.entries(kernels).map(([name, kernel]) => [BUILT_IN_FUNCTIONS.get(name), kernel]));

/** These fold two or more arguments from the left. */
const FOLDS = byFunction({
  "+": add,
  "-": subtract,
  "*": multiply,
  "/": divide,
  quot: quotient,
  rem: remainder,
  mod: modulo,
  min: least,
  max: greatest,
});
/** These take one argument, and get 1 as their second. */
const UNARY = byFunction({ inc: add, dec: subtract, floor, round, abs: absolute });

/** Arithmetic on doubles. The results stay in a column of numbers, and get no ids unless a later step needs them. */
export function arithmetic(execution: Execution, { callee, operands, target, place }: CallGoal): Shortcut | undefined {
  const kernel = (operands.length === 1 ? UNARY : FOLDS).get(callee);
  if (!kernel || !target || operands.length === 0) return undefined;
  const one: Operand = { kind: "constant", value: 1, place };
  const [first, ...rest] = operands.length === 1 ? [...operands, one] : operands;
  return (input) => {
    const { size } = input;
    const out = execution.buffers.floats();
    let left = operandNumbers(execution, input, first, NUMBER);
    for (const operand of rest) {
      const right = left && operandNumbers(execution, input, operand, NUMBER);
      if (!left || !right) return undefined;
      kernel(left, right, out, size);
      if (!areSafe(out, size)) return undefined;
      left = out;
    }
    return { size, slots: target.slots, columns: [out] };
  };
}

/** False for NaN, and for results so large that a double may have rounded an integer. */
function areSafe(numbers: Float64Array, size: number): boolean {
  for (let row = 0; row < size; row++) if (!(Math.abs(numbers[row]) < 2 ** 53)) return false;
  return true;
}

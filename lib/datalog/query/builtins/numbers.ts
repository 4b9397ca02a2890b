import { fitsNumber } from "../../../edn/index.ts";
import type { QueryFunction } from "../types.ts";
import { asInteger, asNumber, asString, badArgument } from "./arguments.ts";
import { binary, define, type FunctionTable, unary } from "./define.ts";

/** The EDN reader accepts integers of up to 1,000 digits, so a larger result could not be read back. */
const BIGINT_BOUND = 10n ** 1000n;

type Operation = (a: unknown, b: unknown) => number | bigint;

const isWhole = (value: unknown): value is number | bigint => typeof value === "bigint" || Number.isSafeInteger(value);

/** An integer is a bigint only if a number cannot hold it. */
const narrowed = (value: bigint): number | bigint => (fitsNumber(value) ? Number(value) : value);

/** Computes with doubles, but switches to big integers where a double would round the result of two integers. */
function arithmetic(doubles: (a: number, b: number) => number, exact: (a: bigint, b: bigint) => bigint): Operation {
  return (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      // Adding zero turns -0 into 0.
      const result = doubles(a, b) + 0;
      if (Math.abs(result) <= Number.MAX_SAFE_INTEGER) return result;
    }
    if (!isWhole(a) || !isWhole(b)) return doubles(asNumber(a), asNumber(b)) + 0;
    const result = exact(BigInt(a), BigInt(b));
    if (result >= BIGINT_BOUND || result <= -BIGINT_BOUND) throw badArgument("the result has over 1,000 digits.");
    return narrowed(result);
  };
}

function dividing(operation: Operation): Operation {
  return (a, b) => {
    if (asNumber(b) !== 0) return operation(a, b);
    throw badArgument("it divides by zero.", "Keep zero out with a clause such as [(not= ?x 0)].");
  };
}

export const add = arithmetic(
  (a, b) => a + b,
  (a, b) => a + b,
);
export const subtract = arithmetic(
  (a, b) => a - b,
  (a, b) => a - b,
);
export const multiply = arithmetic(
  (a, b) => a * b,
  (a, b) => a * b,
);
const divide = dividing((a, b) => {
  const isExact = typeof a === "bigint" && isWhole(b) && a % BigInt(b) === 0n;
  return isExact ? narrowed(a / BigInt(b)) : asNumber(a) / asNumber(b) + 0;
});
const quotient = dividing(
  arithmetic(
    (a, b) => Math.trunc(a / b),
    (a, b) => a / b,
  ),
);
const remainder = dividing(
  arithmetic(
    (a, b) => a % b,
    (a, b) => a % b,
  ),
);

function modulo(a: unknown, b: unknown): number | bigint {
  const rest = remainder(a, b);
  return rest !== 0 && rest < 0 !== asNumber(b) < 0 ? add(rest, b) : rest;
}

/** A single argument is applied to `unit`, which makes `(- 5)` a negation and `(/ 4)` a reciprocal. */
function folding(least: number, doc: string, unit: number, operation: Operation): QueryFunction {
  return define(least, Infinity, doc, (args) => {
    const first = args.length > 1 ? 1 : 0;
    let result = first === 1 ? args[0] : unit;
    for (let at = first; at < args.length; at++) result = operation(result, args[at]);
    return result;
  });
}

function isEven(value: unknown): boolean {
  return typeof value === "bigint" ? value % 2n === 0n : asInteger(value) % 2 === 0;
}

const math = (doc: string, apply: (value: number) => number): QueryFunction =>
  unary(doc, (value) => apply(asNumber(value)) + 0);

const rounding = (doc: string, round: (value: number) => number): QueryFunction =>
  unary(doc, (value) => (typeof value === "bigint" ? value : round(asNumber(value)) + 0));

function parseLong(text: unknown): number | bigint | null {
  return /^[+-]?\d{1,1000}$/.test(asString(text)) ? narrowed(BigInt(asString(text))) : null;
}

function parseDouble(text: unknown): number | null {
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/.test(asString(text)) ? Number(text) + 0 : null;
}

export const NUMBERS: FunctionTable = {
  "+": folding(0, "The sum.", 0, add),
  "-": folding(1, "The first argument less the others; alone, its negation.", 0, subtract),
  "*": folding(0, "The product.", 1, multiply),
  "/": folding(1, "The first argument divided by the others; alone, its reciprocal.", 1, divide),
  quot: binary("The quotient, rounded towards zero.", quotient),
  rem: binary("The remainder, with the sign of the dividend.", remainder),
  mod: binary("The remainder, with the sign of the divisor.", modulo),
  inc: unary("One more.", (value) => add(value, 1)),
  dec: unary("One less.", (value) => subtract(value, 1)),
  abs: unary("The absolute value.", (value) => (asNumber(value) < 0 ? subtract(0, value) : value)),
  floor: rounding("The number rounded down.", Math.floor),
  ceil: rounding("The number rounded up.", Math.ceil),
  round: rounding("The nearest whole number; a half rounds up.", Math.round),
  int: rounding("The number rounded towards zero.", Math.trunc),
  long: rounding("The same as int.", Math.trunc),
  double: math("The number as a double.", Number),
  sqrt: math("The square root.", Math.sqrt),
  exp: math("e to the power of the number.", Math.exp),
  log: math("The natural logarithm.", Math.log),
  pow: binary("The first argument to the power of the second.", (a, b) => asNumber(a) ** asNumber(b)),
  "zero?": unary("Whether the number is zero.", (value) => asNumber(value) === 0),
  "pos?": unary("Whether the number is above zero.", (value) => asNumber(value) > 0),
  "neg?": unary("Whether the number is below zero.", (value) => asNumber(value) < 0),
  "even?": unary("Whether the whole number is even.", isEven),
  "odd?": unary("Whether the whole number is odd.", (value) => !isEven(value)),
  "parse-long": unary("The whole number that a string spells, or nil.", parseLong),
  "parse-double": unary("The number that a string spells, or nil.", parseDouble),
  rand: {
    ...define(0, 1, "A random number from 0 up to the argument, or 1.", ([most = 1]) => Math.random() * asNumber(most)),
    volatile: true,
  },
  "rand-int": {
    ...unary("A random whole number from 0 up to the argument.", (most) => Math.trunc(Math.random() * asNumber(most))),
    volatile: true,
  },
};

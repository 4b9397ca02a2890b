import { Char, type Edn, ednEqual, isMap, isSet, isVector, Keyword, kw, List, Sym, Uuid } from "../../../edn/index.ts";
import { compareValues } from "../../values/order.ts";
import type { Comparison, QueryFunction } from "../types.ts";
import { isTruthy, itemsOf } from "./arguments.ts";
import { binary, define, type FunctionTable, unary } from "./define.ts";

export const compare = (a: unknown, b: unknown): number => compareValues(a as Edn, b as Edn);

function allEqual(args: readonly unknown[]): boolean {
  for (let at = 1; at < args.length; at++) if (!ednEqual(args[0] as Edn, args[at] as Edn)) return false;
  return true;
}

function ordered(comparison: Comparison, doc: string, holds: (order: number) => boolean): QueryFunction {
  const call = (args: readonly unknown[]): boolean => {
    for (let at = 1; at < args.length; at++) if (!holds(compare(args[at - 1], args[at]))) return false;
    return true;
  };
  return { ...define(1, Infinity, doc, call), comparison };
}

function differ(args: readonly unknown[]): boolean {
  const half = Math.floor(args.length / 2);
  return !ednEqual(args.slice(0, half) as Edn, args.slice(half) as Edn);
}

const isNumber = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";
const isInteger = (value: unknown): boolean => Number.isInteger(value) || typeof value === "bigint";

const TYPES: readonly (readonly [name: string, test: (value: unknown) => boolean])[] = [
  ["nil", (value) => value === null],
  ["boolean", (value) => typeof value === "boolean"],
  ["number", isNumber],
  ["string", (value) => typeof value === "string"],
  ["keyword", (value) => value instanceof Keyword],
  ["symbol", (value) => value instanceof Sym],
  ["char", (value) => value instanceof Char],
  ["inst", (value) => value instanceof Date],
  ["uuid", (value) => value instanceof Uuid],
  ["vector", isVector],
  ["list", (value) => value instanceof List],
  ["set", isSet],
  ["map", isMap],
];

const typeName = (value: unknown): string => TYPES.find(([, test]) => test(value))?.[0] ?? "object";

export const COMPARISONS = {
  "=": define(1, Infinity, "Whether all arguments are equal.", allEqual),
  "==": define(1, Infinity, "The same as =.", allEqual),
  "not=": define(1, Infinity, "Whether some arguments differ.", (args) => !allEqual(args)),
  "!=": define(1, Infinity, "The same as not=.", (args) => !allEqual(args)),
  "<": ordered("<", "Whether the arguments ascend.", (order) => order < 0),
  "<=": ordered("<=", "Whether the arguments never descend.", (order) => order <= 0),
  ">": ordered(">", "Whether the arguments descend.", (order) => order > 0),
  ">=": ordered(">=", "Whether the arguments never ascend.", (order) => order >= 0),
  compare: binary("-1, 0 or 1, as the first is less than, equal to or more than the second.", (a, b) =>
    Math.sign(compare(a, b)),
  ),
  min: define(1, Infinity, "The least argument.", (args) => args.reduce((a, b) => (compare(b, a) < 0 ? b : a))),
  max: define(1, Infinity, "The greatest argument.", (args) => args.reduce((a, b) => (compare(b, a) > 0 ? b : a))),
  "identical?": define(2, 2, "Whether two values are the same; equal values always are.", allEqual),
  "-differ?": define(0, Infinity, "Whether the first half of the arguments differs from the second.", differ),
} satisfies FunctionTable;

export const LOGIC: FunctionTable = {
  "true?": unary("Whether the value is true itself.", (value) => value === true),
  "false?": unary("Whether the value is false itself.", (value) => value === false),
  "some?": unary("Whether the value is not nil.", (value) => value !== null),
  not: unary("True for nil and false, else false.", (value) => !isTruthy(value)),
  boolean: unary("False for nil and false, else true.", isTruthy),
  and: define(0, Infinity, "The first argument that is nil or false, or else the last.", (args) =>
    args.reduce((result, value) => (isTruthy(result) ? value : result), true),
  ),
  or: define(0, Infinity, "The first argument that is neither nil nor false, or else the last.", (args) =>
    args.reduce((result, value) => (isTruthy(result) ? result : value), null),
  ),
  if: define(
    2,
    3,
    "The second argument if the first holds, else the third.",
    (args) => args[isTruthy(args[0]) ? 1 : 2],
  ),
  identity: unary("The value itself.", (value) => value),
  ground: unary("The value itself: binds a constant.", (value) => value),
};

export const TYPE_TESTS: FunctionTable = {
  ...Object.fromEntries(
    TYPES.map(([name, test]) => [`${name}?`, unary(`Whether the value's type is :${name}.`, test)]),
  ),
  "int?": unary("Whether the value is a whole number.", isInteger),
  "integer?": unary("The same as int?.", isInteger),
  "pos-int?": unary("Whether the value is a whole number above 0.", (value) => isInteger(value) && Number(value) > 0),
  "nat-int?": unary(
    "Whether the value is a whole number, 0 or more.",
    (value) => isInteger(value) && Number(value) >= 0,
  ),
  "any?": unary("Always true.", () => true),
  "seq?": unary("The same as list?.", (value) => value instanceof List),
  "sequential?": unary("Whether the value is a vector or a list.", (value) => isVector(value) || value instanceof List),
  "coll?": unary("Whether the value is a vector, list, set or map.", (value) => value !== null && !!itemsOf(value)),
  type: unary("The value's type as a keyword, such as :string.", (value) => kw(typeName(value))),
  meta: unary("Always nil: values carry no metadata.", () => null),
};

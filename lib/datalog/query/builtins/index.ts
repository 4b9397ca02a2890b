import { Keyword, isMap, isSet } from "../../../edn/index.ts";
import type { QueryFunction } from "../types.ts";
import { BUILT_IN_AGGREGATES } from "./aggregates.ts";
import { wrongType } from "./arguments.ts";
import { COLLECTIONS } from "./collections.ts";
import { COMPARISONS, LOGIC, TYPE_TESTS } from "./comparisons.ts";
import { DATABASE } from "./database.ts";
import type { FunctionTable } from "./define.ts";
import { INSTANTS } from "./instants.ts";
import { NUMBERS } from "./numbers.ts";
import { REGEXES } from "./regex.ts";
import { STRINGS } from "./strings.ts";

const TABLES: readonly FunctionTable[] = [
  COMPARISONS,
  LOGIC,
  TYPE_TESTS,
  NUMBERS,
  STRINGS,
  REGEXES,
  COLLECTIONS,
  INSTANTS,
  DATABASE,
];

export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, QueryFunction> = new Map(
  TABLES.flatMap((table) => Object.entries(table)),
);

export const findBuiltIn = (name: string): QueryFunction | undefined =>
  BUILT_IN_FUNCTIONS.get(name.replace(/^clojure\.core\//, ""));

const OWN_FUNCTIONS = new Set(BUILT_IN_FUNCTIONS.values());

export const isBuiltIn = (fn: QueryFunction): boolean => OWN_FUNCTIONS.has(fn);

export const GET = COLLECTIONS.get;

/** `[(?f ?x)]`, where `?f` holds a JavaScript function, a keyword, a set or a map. */
export const INVOKE: QueryFunction = {
  arity: [1, Infinity],
  call([fn, ...args], context) {
    if (typeof fn === "function") return (fn as (...args: unknown[]) => unknown)(...args);
    if (fn instanceof Keyword) return GET.call([args[0], fn, args[1]], context);
    if (isSet(fn) || isMap(fn)) return GET.call([fn, args[0], args[1]], context);
    throw wrongType(fn, "a function");
  },
};

interface BuiltIn {
  readonly name: string;
  readonly kind: "function" | "aggregate";
  /** The fewest and the most arguments as written; the most may be `Infinity`. */
  readonly arity: readonly [least: number, most: number];
  readonly doc: string;
}

/** Every built-in function and aggregate, for completion and reference. */
export const builtIns: readonly BuiltIn[] = [
  ...Array.from(BUILT_IN_FUNCTIONS, ([name, { arity, doc = "" }]): BuiltIn => ({ name, kind: "function", arity, doc })),
  ...Array.from(BUILT_IN_AGGREGATES, ([name, { arity, doc = "" }]): BuiltIn => {
    return { name, kind: "aggregate", arity: [arity[0] + 1, arity[1] + 1], doc };
  }),
];

/**
 * The function library. Queries in both dialects and transaction functions all call these definitions.
 * A function that has a namesake in Clojure gives the same results.
 */
import type { Edn } from "../../../edn/index.ts";
import type { QueryFunction } from "../types.ts";
import { BUILT_IN_AGGREGATES } from "./aggregates.ts";
import { BUCKETS } from "./buckets.ts";
import { COLLECTIONS } from "./collections.ts";
import { COMPARISONS, LOGIC, TYPE_TESTS } from "./comparisons.ts";
import { DATABASE } from "./database.ts";
import type { HigherOrderFunction } from "./define.ts";
import { COMBINATORS, HIGHER_ORDER } from "./higher-order.ts";
import { INSTANTS } from "./instants.ts";
import { Invocation, type Library, libraryName } from "./invoke.ts";
import { MAPS, SETS } from "./maps.ts";
import { NUMBERS } from "./numbers.ts";
import { REGEXES } from "./regex.ts";
import { SEQUENCES } from "./sequences.ts";
import { STRINGS } from "./strings.ts";

const TABLES: readonly Readonly<Record<string, QueryFunction | HigherOrderFunction>>[] = [
  COMPARISONS,
  LOGIC,
  TYPE_TESTS,
  NUMBERS,
  STRINGS,
  REGEXES,
  COLLECTIONS,
  SEQUENCES,
  MAPS,
  SETS,
  HIGHER_ORDER,
  COMBINATORS,
  INSTANTS,
  BUCKETS,
  DATABASE,
];

export const LIBRARY: Library = new Map(TABLES.flatMap((table) => Object.entries(table)));

function toQueryFunction(fn: QueryFunction | HigherOrderFunction): QueryFunction {
  if (!("start" in fn)) return fn;
  const { arity, doc } = fn;
  return {
    arity,
    doc,
    call: (args, context) => new Invocation(LIBRARY, context).run(fn.start(args as Edn[], context)),
  };
}

/** The library in the form that a query calls: every function returns its result at once. */
export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, QueryFunction> = new Map(
  Array.from(LIBRARY, ([name, fn]) => [name, toQueryFunction(fn)]),
);

export const findBuiltIn = (name: string): QueryFunction | undefined => BUILT_IN_FUNCTIONS.get(libraryName(name));

const OWN_FUNCTIONS = new Set(BUILT_IN_FUNCTIONS.values());

export const isBuiltIn = (fn: QueryFunction): boolean => OWN_FUNCTIONS.has(fn);

export const GET = COLLECTIONS.get;

/** `[(?f ?x)]`, where `?f` holds a function, the name of a built-in, a keyword or a collection. */
export const INVOKE: QueryFunction = {
  arity: [1, Infinity],
  call: ([fn, ...args], context) => new Invocation(LIBRARY, context).call(fn, args),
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

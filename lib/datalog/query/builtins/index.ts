import { Keyword, isMap, isSet } from "../../../edn/index.ts";
import type { QueryFunction } from "../types.ts";
import { BUILT_IN_AGGREGATES } from "./aggregates.ts";
import { wrongType } from "./arguments.ts";
import { COLLECTIONS } from "./collections.ts";
import { COMPARISONS, LOGIC, TYPE_TESTS } from "./comparisons.ts";
import { DATABASE } from "./database.ts";
import type { Table } from "./define.ts";
import { INSTANTS } from "./instants.ts";
import { NUMBERS } from "./numbers.ts";
import { REGEXES } from "./regex.ts";
import { STRINGS } from "./strings.ts";

const GROUPS: Readonly<Record<string, Table>> = {
  Comparison: COMPARISONS,
  Logic: LOGIC,
  Types: TYPE_TESTS,
  Numbers: NUMBERS,
  Strings: STRINGS,
  "Regular expressions": REGEXES,
  Collections: COLLECTIONS,
  "Instants and UUIDs": INSTANTS,
  Database: DATABASE,
};

export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, QueryFunction> = new Map(
  Object.values(GROUPS).flatMap((table) => Object.entries(table)),
);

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

export interface BuiltIn {
  readonly name: string;
  readonly kind: "function" | "aggregate";
  readonly group: string;
  /** The fewest and the most arguments as written; the most may be `Infinity`. */
  readonly arity: readonly [least: number, most: number];
  readonly doc: string;
}

/** Every built-in function and aggregate, for completion and reference. */
export const builtIns: readonly BuiltIn[] = [
  ...Object.entries(GROUPS).flatMap(([group, table]) =>
    Object.entries(table).map(([name, { arity, doc = "" }]): BuiltIn => ({
      name,
      kind: "function",
      group,
      arity,
      doc,
    })),
  ),
  ...Array.from(BUILT_IN_AGGREGATES, ([name, { arity, doc = "" }]): BuiltIn => {
    return { name, kind: "aggregate", group: "Aggregates", arity: [arity[0] + 1, arity[1] + 1], doc };
  }),
];

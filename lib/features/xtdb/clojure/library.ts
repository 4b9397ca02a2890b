import type { QueryFunction } from "../../../datalog/host.ts";
import { asNumber, asString, BUILT_IN_FUNCTIONS, DATABASE } from "../../../datalog/query/front-end.ts";
import type { Edn } from "../../../edn/index.ts";
import { COLLECTION_FUNCTIONS } from "./collections.ts";
import { HIGHER_ORDER } from "./higher-order.ts";
import { type Callable, callable } from "./runtime.ts";
import { Opaque } from "./values.ts";

/** A query may order any two values, but in Clojure `(< "old" 18)` is an error, and functions rely on that. */
const NUMERIC = ["<", "<=", ">", ">=", "==", "min", "max"];

const EXCEPTIONS = ["Exception.", "RuntimeException.", "IllegalArgumentException.", "IllegalStateException."];

function fromQueryFunction([name, fn]: readonly [string, QueryFunction]): [string, Callable] {
  const isNumeric = NUMERIC.includes(name);
  return callable(name, fn.arity, (args, { budget }) => {
    if (isNumeric) args.forEach(asNumber);
    // No call can pause, so the work of one is bounded by what it is given.
    budget.reserve(args.reduce<number>((bytes, arg) => bytes + budget.measure(arg).size, 0) / 2);
    return (fn.call(args, budget.context) ?? null) as Edn;
  });
}

/** Every function that a transaction function may name, apart from those that read the store. */
export const LIBRARY: ReadonlyMap<string, Callable> = new Map([
  ...[...BUILT_IN_FUNCTIONS].filter(([name]) => !Object.hasOwn(DATABASE, name)).map(fromQueryFunction),
  ...Object.entries(COLLECTION_FUNCTIONS).map(fromQueryFunction),
  ...HIGHER_ORDER,
  ...["ex-info", ...EXCEPTIONS].map((name) => callable(name, [1, 3], ([message]) => new Opaque(asString(message)))),
]);

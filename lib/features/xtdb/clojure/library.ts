import type { QueryFunction } from "../../../datalog/host.ts";
import { asNumber, asString, DATABASE, type HigherOrderFunction, LIBRARY } from "../../../datalog/query/front-end.ts";
import type { Edn } from "../../../edn/index.ts";
import { Callable, callable } from "./runtime.ts";
import { Opaque } from "./opaque.ts";

/**
 * A query may order any two values. In Clojure `(< "old" 18)` throws, and functions rely on that to refuse bad data.
 */
const NUMBERS_ONLY = ["<", "<=", ">", ">=", "==", "min", "max"];

const EXCEPTIONS = ["Exception.", "RuntimeException.", "IllegalArgumentException.", "IllegalStateException."];

function toCallable([name, fn]: readonly [string, QueryFunction | HigherOrderFunction]): [string, Callable] {
  if ("start" in fn) {
    return callable(name, fn.arity, (args, runtime) => {
      const work = fn.start(args, runtime.budget.context);
      return typeof work === "function" ? new Callable(name, (inner) => runtime.run(work(inner))) : runtime.run(work);
    });
  }
  const takesNumbersOnly = NUMBERS_ONLY.includes(name);
  return callable(name, fn.arity, (args, { budget }) => {
    if (takesNumbersOnly) args.forEach(asNumber);
    // The call cannot pause, so its arguments together may be at most twice the limit for one value.
    budget.reserve(args.reduce<number>((bytes, arg) => bytes + budget.measure(arg).size, 0) / 2);
    return (fn.call(args, budget.context) ?? null) as Edn;
  });
}

/** The engine's library without the functions that take a query's `$`, and with constructors for what `throw` takes. */
export const CORE_FUNCTIONS: ReadonlyMap<string, Callable> = new Map([
  ...[...LIBRARY].filter(([name]) => !Object.hasOwn(DATABASE, name)).map(toCallable),
  ...["ex-info", ...EXCEPTIONS].map((name) => callable(name, [1, 3], ([message]) => new Opaque(asString(message)))),
]);

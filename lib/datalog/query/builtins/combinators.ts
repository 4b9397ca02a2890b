import type { Edn } from "../../../edn/index.ts";
import { isTruthy } from "./arguments.ts";
import { type Calls, higherOrder, type HigherOrderFunction } from "./define.ts";

type Args = readonly Edn[];

/** Defines a function that returns a function. `call` gets the arguments of the first, and then those of the second. */
function combinator(
  least: number,
  most: number,
  doc: string,
  call: (captured: Args, args: Args) => Calls,
): HigherOrderFunction {
  return higherOrder(least, most, doc, (given) => {
    // A query reuses the array of arguments for its next call.
    const captured = [...given];
    return (args) => call(captured, args);
  });
}

export const COMBINATORS: Readonly<Record<string, HigherOrderFunction>> = {
  // eslint-disable-next-line require-yield -- It calls nothing, but must have the shape of those that do.
  constantly: combinator(1, 1, "A function that always returns the value.", function* ([value]) {
    return value;
  }),
  partial: combinator(1, Infinity, "A function with its first arguments filled in.", function* ([fn, ...first], args) {
    return yield [fn, [...first, ...args]];
  }),
  complement: combinator(1, 1, "The opposite of a predicate.", function* ([fn], args) {
    return !isTruthy(yield [fn, args]);
  }),
  fnil: combinator(2, 4, "(fnil inc 0): a function with defaults for nil.", function* ([fn, ...defaults], args) {
    return yield [fn, args.map((arg, at) => arg ?? defaults[at] ?? null)];
  }),
  juxt: combinator(1, Infinity, "A function that gives a vector of each function's result.", function* (fns, args) {
    const results: Edn[] = [];
    for (const fn of fns) results.push(yield [fn, args]);
    return results;
  }),
  comp: combinator(0, Infinity, "A function that applies the functions from last to first.", function* (fns, args) {
    let values = args;
    for (const fn of fns.toReversed()) values = [yield [fn, values]];
    return values[0] ?? null;
  }),
};

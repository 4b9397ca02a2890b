import type { Edn } from "../../../edn/index.ts";
import type { CallContext, QueryFunction } from "../types.ts";

export type FunctionTable = Readonly<Record<string, QueryFunction>>;

export function unary(doc: string, apply: (value: unknown, context: CallContext) => unknown): QueryFunction {
  return { arity: [1, 1], doc, call: (args, context) => apply(args[0], context) };
}

export function binary(doc: string, apply: (a: unknown, b: unknown, context: CallContext) => unknown): QueryFunction {
  return { arity: [2, 2], doc, call: (args, context) => apply(args[0], args[1], context) };
}

export function define(least: number, most: number, doc: string, call: QueryFunction["call"]): QueryFunction {
  return { arity: [least, most], doc, call };
}

/** Like `define`, for a function that treats all of its arguments as EDN values. */
export function defineOnValues(
  least: number,
  most: number,
  doc: string,
  call: (args: readonly Edn[], context: CallContext) => Edn,
): QueryFunction {
  return define(least, most, doc, call);
}

/**
 * Work that calls other functions. It yields each call and is resumed with the result, so that one definition of `map`
 * serves a query, which calls at once, and a transaction function, which may wait for a document in between.
 */
export type Calls<T = Edn> = Generator<readonly [fn: Edn, args: readonly Edn[]], T, Edn>;

/** A function that was made by another, such as the result of `(partial + 1)`. */
export type Closure = (args: readonly Edn[]) => Calls;

/** A function that takes functions as arguments, or returns one. */
export interface HigherOrderFunction extends Pick<QueryFunction, "arity" | "doc"> {
  start(args: readonly Edn[], context: CallContext): Calls | Closure;
}

export function higherOrder(
  least: number,
  most: number,
  doc: string,
  start: HigherOrderFunction["start"],
): HigherOrderFunction {
  return { arity: [least, most], doc, start };
}

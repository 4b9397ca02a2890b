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

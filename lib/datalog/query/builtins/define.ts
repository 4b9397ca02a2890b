import { type Edn, isMap, isSet, mapEntries, sequenceItems } from "../../../edn/index.ts";
import { DatalogError, show } from "../../errors.ts";
import type { CallContext, QueryFunction } from "../types.ts";

export type Table = Readonly<Record<string, QueryFunction>>;

/** What an item of a collection is taken to cost. */
export const ITEM_BYTES = 8;

export function unary(doc: string, apply: (value: unknown, context: CallContext) => unknown): QueryFunction {
  return { arity: [1, 1], doc, call: (args, context) => apply(args[0], context) };
}

export function binary(doc: string, apply: (a: unknown, b: unknown, context: CallContext) => unknown): QueryFunction {
  return { arity: [2, 2], doc, call: (args, context) => apply(args[0], args[1], context) };
}

export function define(least: number, most: number, doc: string, call: QueryFunction["call"]): QueryFunction {
  return { arity: [least, most], doc, call };
}

/** The executor adds the clause and its place. */
export function badArgument(problem: string, hint?: string): DatalogError {
  return new DatalogError(problem, { code: "bad-argument", hint });
}

export function wrongType(value: unknown, wanted: string, guard?: string): DatalogError {
  const hint = guard && `Keep other values out with a clause such as [(${guard} ?x)].`;
  return badArgument(`${show(value)} is not ${wanted}.`, hint);
}

export function asNumber(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value === "bigint") return Number(value);
  throw wrongType(value, "a number", "number?");
}

export function asInteger(value: unknown): number {
  if (Number.isInteger(asNumber(value))) return Number(value);
  throw wrongType(value, "a whole number", "int?");
}

export function asString(value: unknown): string {
  if (typeof value === "string") return value;
  throw wrongType(value, "a string", "string?");
}

export const isTruthy = (value: unknown): boolean => value !== false && value !== null && value !== undefined;

/** The items of a vector, list or set, or the entries of a map; nil has none. Undefined for anything else. */
export function itemsOf(value: unknown): readonly Edn[] | undefined {
  if (value === null) return [];
  if (isSet(value)) return [...value];
  return sequenceItems(value) ?? (isMap(value) ? mapEntries(value) : undefined);
}

export function asItems(value: unknown): readonly Edn[] {
  const items = itemsOf(value);
  if (items) return items;
  throw wrongType(value, "a collection", "coll?");
}

import { Char, type Edn, isMap, isSet, mapEntries, sequenceItems } from "../../../edn/index.ts";
import { DatalogError, show } from "../../errors.ts";

/** `problem` starts in lower case, because the caller puts the position of the failed call before it. */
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

/** Splitting a string into characters cannot pause, and takes far more memory than the string. */
const MAX_CHARACTERS = 2_000_000;

/** What Clojure's `seq` iterates over: the items of a collection, or the characters of a string. */
export function asSequence(value: unknown): readonly Edn[] {
  if (typeof value !== "string") return asItems(value ?? null);
  if (value.length <= MAX_CHARACTERS) return value.split("").map((unit) => Char.of(unit));
  const message = `A string that is read as a sequence may have ${MAX_CHARACTERS} characters.`;
  throw new DatalogError(message, { code: "memory-limit", kind: "limit", hint: "Cut it with subs first." });
}

/** The entries of a map. Nil and other empty collections have none. */
export function asEntries(value: unknown): [key: Edn, value: Edn][] {
  if (isMap(value)) return mapEntries(value);
  if (itemsOf(value)?.length === 0) return [];
  throw wrongType(value, "a map", "map?");
}

/** Reads `key value key value …`. */
export function asPairs(items: readonly Edn[]): [key: Edn, value: Edn][] {
  if (items.length % 2 === 1) throw badArgument("a key has no value.");
  return Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at], items[2 * at + 1]]);
}

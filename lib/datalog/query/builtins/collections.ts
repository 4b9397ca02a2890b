import { type Edn, isMap, isSet, isVector, List, mapGet, mapOf, ownKey, setOf } from "../../../edn/index.ts";
import type { CallContext, QueryFunction } from "../types.ts";
import { asInteger, asItems, asNumber, asPairs, asSequence, badArgument } from "./arguments.ts";
import { compare } from "./comparisons.ts";
import { binary, define, defineOnValues, type FunctionTable, unary } from "./define.ts";
import { ITEM_BYTES, reserveKeys } from "./size.ts";

const SORTED_ITEM_BYTES = 4 * ITEM_BYTES;

/** Clojure's `get`, except that a missing key gives undefined, as nil can be a value. A list has no keys. */
export function lookUp(collection: unknown, key: unknown): Edn | undefined {
  if (isSet(collection)) return ownKey(collection, key as Edn);
  if (isMap(collection)) return mapGet(collection, key as Edn);
  const isIndexed = typeof collection === "string" || isVector(collection);
  return isIndexed && typeof key === "number" ? collection[key] : undefined;
}

const orElse = (found: unknown, fallback: unknown): unknown => (found === undefined ? fallback : found);

export function toSet(members: readonly Edn[], context: CallContext): Set<Edn> {
  reserveKeys(members, context);
  return setOf(members);
}

export function toMap(entries: readonly (readonly [Edn, Edn])[], context: CallContext): Edn {
  const keys = entries.map(([key]) => key);
  reserveKeys(keys, context);
  return mapOf(entries);
}

/** The items of all the collections in turn. */
export function concatenate(collections: readonly Edn[], context: CallContext): Edn[] {
  const all: Edn[] = [];
  for (const collection of collections) {
    const items = asSequence(collection);
    context.reserve((all.length + items.length) * ITEM_BYTES);
    for (const item of items) all.push(item);
  }
  return all;
}

function count(value: unknown): number {
  if (typeof value === "string") return value.length;
  return isSet(value) ? value.size : asItems(value).length;
}

function range(args: readonly unknown[], context: CallContext): List {
  const [start, end, step = 1] = args.length === 1 ? [0, asNumber(args[0])] : args.map(asNumber);
  const length = start === end ? 0 : Math.max(0, Math.ceil((end - start) / step)) || 0;
  context.reserve(length * ITEM_BYTES);
  context.spend(length);
  const items = new Array<number>(length);
  for (let at = 0; at < length; at++) items[at] = start + at * step;
  return new List(items);
}

function mapFrom(args: readonly Edn[], context: CallContext): Edn {
  return toMap(asPairs(args), context);
}

function nth([collection, index, fallback]: readonly unknown[]): unknown {
  const found = orElse((typeof collection === "string" ? collection : asItems(collection))[asInteger(index)], fallback);
  if (found === undefined) throw badArgument(`there is no item at index ${asInteger(index)}.`);
  return found;
}

const itemAt = (doc: string, index: number): QueryFunction =>
  unary(doc, (value) => (typeof value === "string" ? value : asItems(value)).at(index));

export const COLLECTIONS = {
  vector: define(0, Infinity, "A vector of the arguments.", (args) => [...args]),
  tuple: define(1, Infinity, "The same as vector.", (args) => [...args]),
  untuple: unary("The tuple itself, to be taken apart by the binding.", (tuple) => tuple),
  list: define(0, Infinity, "A list of the arguments.", (args) => new List([...args] as Edn[])),
  vec: unary("The items of a collection as a vector.", asSequence),
  set: unary("The items of a collection as a set.", (items, context) => toSet(asSequence(items), context)),
  "hash-set": defineOnValues(0, Infinity, "A set of the arguments.", toSet),
  "sorted-set": defineOnValues(0, Infinity, "A set of the arguments, in ascending order.", (args, context) => {
    reserveKeys(args, context);
    return setOf(sorted(args, context));
  }),
  "hash-map": defineOnValues(0, Infinity, "A map of keys and values in turn.", mapFrom),
  "array-map": defineOnValues(0, Infinity, "The same as hash-map.", mapFrom),
  range: define(1, 3, "The numbers from a start, or 0, up to an end, by a step, or 1.", range),
  count: unary("The length of a string or a collection.", count),
  "empty?": unary("Whether a string or a collection is empty, as nil is.", (value) => count(value) === 0),
  "not-empty": unary("The string or collection, or nil if it is empty.", (value) => (count(value) > 0 ? value : null)),
  "contains?": binary(
    "Whether a set has a member, a map a key, or a vector an index.",
    (collection, key) => lookUp(collection, key) !== undefined,
  ),
  get: define(2, 3, "The value at a map's key or a vector's index, or else an optional default.", (args) =>
    orElse(lookUp(args[0], args[1]), args[2]),
  ),
  "get-in": define(2, 3, "The value at a path of keys, or else an optional default.", ([root, path, fallback]) =>
    orElse(asItems(path).reduce<unknown>(lookUp, root), fallback),
  ),
  nth: define(2, 3, "The item at an index, or else an optional default.", nth),
  first: itemAt("The first item, or nil.", 0),
  second: unary("The second item, or nil; of an instant, its second.", (value) =>
    value instanceof Date ? value.getUTCSeconds() : nth([value, 1, null]),
  ),
  last: itemAt("The last item, or nil.", -1),
} satisfies FunctionTable;

/** A sort cannot pause for other requests, so its size counts against the limit for a single value. */
export function sorted(items: readonly Edn[], context: CallContext): Edn[] {
  context.reserve(items.length * SORTED_ITEM_BYTES);
  return items.toSorted((a, b) => {
    context.spend(1);
    return compare(a, b);
  });
}

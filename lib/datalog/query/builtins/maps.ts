import { canonicalEdn, type Edn, isMap, isSet, isVector, List, mapEntries } from "../../../edn/index.ts";
import type { CallContext, QueryFunction } from "../types.ts";
import { asEntries, asInteger, asPairs, asSequence, badArgument } from "./arguments.ts";
import { concatenate, lookUp, toMap, toSet } from "./collections.ts";
import { defineOnValues, type FunctionTable, unary } from "./define.ts";
import { ITEM_BYTES, reserveKeys } from "./size.ts";

type Pair = readonly [key: Edn, value: Edn];

function assoc(collection: Edn, changes: readonly Pair[], context: CallContext): Edn {
  if (!isVector(collection)) return toMap([...asEntries(collection), ...changes], context);
  const items = [...collection];
  for (const [key, value] of changes) {
    const index = asInteger(key);
    if (index < 0 || index > items.length) throw badArgument(`there is no item at index ${index}.`);
    items[index] = value;
  }
  return items;
}

/** The value at each level of a path, starting with `root`. For `{:a {:b 1}}` and `[:a :c]`: the map, `{:b 1}`, nil. */
export function valuesAlong(root: Edn, path: readonly Edn[], { maxDepth }: CallContext): Edn[] {
  if (path.length > maxDepth) throw badArgument(`a path may have at most ${maxDepth} keys.`);
  const levels = [root];
  for (const key of path) levels.push(lookUp(levels.at(-1), key) ?? null);
  return levels;
}

/** Rebuilds the `levels` that `valuesAlong` gave, with `value` at the end of the path. */
export function assocAlong(levels: readonly Edn[], path: readonly Edn[], value: Edn, context: CallContext): Edn {
  return path.reduceRight((inner, key, at) => assoc(levels[at], [[key, inner]], context), value);
}

function conj(collection: Edn, items: readonly Edn[], context: CallContext): Edn {
  if (items.length === 0) return collection;
  if (isVector(collection)) return [...collection, ...items];
  if (isSet(collection)) return toSet([...collection, ...items], context);
  if (!isMap(collection)) return new List([...items.toReversed(), ...asSequence(collection)]);
  const entries = mapEntries(collection);
  for (const item of items) {
    const added = isVector(item) && item.length === 2 ? asPairs(item) : asEntries(item);
    context.reserve((entries.length + added.length) * 2 * ITEM_BYTES);
    for (const entry of added) entries.push(entry);
  }
  return toMap(entries, context);
}

/** Returns a test for being equal to one of the items. */
function memberTest(collection: Edn, context: CallContext): (value: Edn) => boolean {
  const items = asSequence(collection);
  reserveKeys(items, context);
  context.spend(items.length);
  const known = new Set(items.map(canonicalEdn));
  return (value) => known.has(canonicalEdn(value));
}

/** The set of the items that are in `others`, or of those that are not. */
function filterSet(items: Edn, others: Edn, keepsShared: boolean, context: CallContext): Edn {
  const isShared = memberTest(others, context);
  const kept = asSequence(items).filter((item) => isShared(item) === keepsShared);
  return toSet(kept, context);
}

/** Groups the items by the key at the same index, in the order in which the keys first occur. */
export function groupByKeys(keys: readonly Edn[], items: readonly Edn[], context: CallContext): [Edn, Edn[]][] {
  reserveKeys(keys, context);
  const groups = new Map<string, [Edn, Edn[]]>();
  keys.forEach((key, at) => {
    const text = canonicalEdn(key);
    const group = groups.get(text) ?? [key, []];
    groups.set(text, group);
    group[1].push(items[at]);
  });
  return [...groups.values()];
}

/** Defines a function that returns the map of some entries. */
const mapBuilder = (
  arity: number,
  doc: string,
  entriesOf: (args: readonly Edn[], context: CallContext) => readonly Pair[],
): QueryFunction => defineOnValues(arity, arity, doc, (args, context) => toMap(entriesOf(args, context), context));

const entryParts = (doc: string, part: 0 | 1): QueryFunction =>
  unary(doc, (map) => {
    const entries = asEntries(map);
    return entries.length > 0 ? new List(entries.map((entry) => entry[part])) : null;
  });

/** A renamed key replaces one that already had its new name. */
function renameKeys([map, names]: readonly Edn[]): Pair[] {
  const kept: Pair[] = [];
  const renamed: Pair[] = [];
  for (const [key, value] of asEntries(map)) {
    const name = lookUp(names, key);
    if (name === undefined) kept.push([key, value]);
    else renamed.push([name, value]);
  }
  return [...kept, ...renamed];
}

function empty(collection: unknown): Edn {
  if (isVector(collection)) return [];
  if (isSet(collection)) return new Set();
  return isMap(collection) ? {} : collection instanceof List ? new List([]) : null;
}

export const MAPS: FunctionTable = {
  keys: entryParts("The keys of a map.", 0),
  vals: entryParts("The values of a map.", 1),
  key: unary("The key of a map's entry.", (entry) => asSequence(entry).at(0)),
  val: unary("The value of a map's entry.", (entry) => asSequence(entry).at(1)),
  assoc: defineOnValues(3, Infinity, "The map or vector with keys set to values.", ([map, ...changes], context) =>
    assoc(map, asPairs(changes), context),
  ),
  "assoc-in": defineOnValues(3, 3, "The map with a value set at a path of keys.", ([map, path, value], context) =>
    assocAlong(valuesAlong(map, asSequence(path), context), asSequence(path), value, context),
  ),
  dissoc: defineOnValues(1, Infinity, "The map without the keys that follow it.", ([map, ...keys], context) => {
    const isDropped = memberTest(keys, context);
    const kept = asEntries(map).filter(([key]) => !isDropped(key));
    return map === null ? null : toMap(kept, context);
  }),
  "select-keys": mapBuilder(2, "The map with only the keys in a collection.", ([map, keys], context) => {
    const isKept = memberTest(keys, context);
    return (isVector(map) ? [...map.entries()] : asEntries(map)).filter(([key]) => isKept(key));
  }),
  merge: defineOnValues(0, Infinity, "The maps as one. For a shared key, the last wins.", (maps, context) =>
    maps.every((map) => map === null) ? null : conj({}, maps, context),
  ),
  zipmap: mapBuilder(2, "A map from a collection of keys and one of values.", ([keys, values]) => {
    const column = asSequence(values);
    return asSequence(keys)
      .slice(0, column.length)
      .map((key, at) => [key, column[at]]);
  }),
  frequencies: mapBuilder(1, "A map from each item to the number of times it occurs.", ([collection], context) => {
    const items = asSequence(collection);
    return groupByKeys(items, items, context).map(([item, group]) => [item, group.length]);
  }),
  conj: defineOnValues(
    0,
    Infinity,
    "The collection with items added: at the end of a vector, at the start of a list.",
    ([collection = [], ...items], context) => conj(collection, items, context),
  ),
  into: defineOnValues(2, 2, "As conj, with the items of a second collection.", ([collection, items], context) =>
    conj(collection, asSequence(items), context),
  ),
  empty: unary("An empty collection of the same kind.", empty),
};

export const SETS: FunctionTable = {
  disj: defineOnValues(1, Infinity, "The set without the members that follow it.", ([set, ...members], context) =>
    set === null ? null : filterSet(set, members, false, context),
  ),
  "clojure.set/union": defineOnValues(0, Infinity, "The members of any of the sets.", (sets, context) =>
    toSet(concatenate(sets, context), context),
  ),
  "clojure.set/difference": defineOnValues(1, Infinity, "The members of only the first set.", (sets, context) =>
    sets.reduce((a, b) => filterSet(a, b, false, context)),
  ),
  "clojure.set/intersection": defineOnValues(1, Infinity, "The members of all of the sets.", (sets, context) =>
    sets.reduce((a, b) => filterSet(a, b, true, context)),
  ),
  "clojure.set/subset?": defineOnValues(
    2,
    2,
    "Whether the second set has every member of the first.",
    ([a, b], context) => asSequence(a).every(memberTest(b, context)),
  ),
  "clojure.set/superset?": defineOnValues(
    2,
    2,
    "Whether the first set has every member of the second.",
    ([a, b], context) => asSequence(b).every(memberTest(a, context)),
  ),
  "clojure.set/rename-keys": mapBuilder(2, "The map with its keys renamed by a second map.", renameKeys),
  "clojure.set/map-invert": mapBuilder(1, "The map with its keys and values swapped.", ([map]) =>
    asEntries(map).map(([key, value]) => [value, key]),
  ),
};

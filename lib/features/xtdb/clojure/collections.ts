import type { CallContext, QueryFunction } from "../../../datalog/host.ts";
import { asInteger, asString, badArgument, ITEM_BYTES, measure } from "../../../datalog/query/front-end.ts";
import {
  canonicalEdn,
  type Edn,
  isMap,
  isSet,
  isVector,
  List,
  mapEntries,
  mapOf,
  printEdn,
  sequenceItems,
  setOf,
} from "../../../edn/index.ts";
import { pairs } from "./macros.ts";
import { itemsOf, lookUp, orElse, wrongType } from "./values.ts";

type Body = (args: readonly Edn[], context: CallContext) => Edn;

const MANY = Infinity;

function define(least: number, most: number, body: Body): QueryFunction {
  return { arity: [least, most], call: (args, context) => body(args as readonly Edn[], context) };
}

/** For a function whose result can be as large as all of its arguments together. */
const gathering =
  (body: Body): Body =>
  (args, context) => {
    measure(args, context);
    return body(args, context);
  };

export function entriesOf(map: Edn): [Edn, Edn][] {
  if (map !== null && !isMap(map)) throw wrongType(map, "a map");
  return mapEntries(map ?? {});
}

function assoc(collection: Edn, key: Edn, value: Edn): Edn {
  if (!isVector(collection)) return mapOf([...entriesOf(collection), [key, value]]);
  const index = asInteger(key);
  if (index < 0 || index > collection.length) throw badArgument(`there is no item at index ${index}.`);
  return collection.toSpliced(index, 1, value);
}

/** The values along a path, from the root down; nil where it runs out. */
export function valuesAlong(root: Edn, path: readonly Edn[], maxDepth: number): Edn[] {
  if (path.length > maxDepth) throw badArgument(`a path may have at most ${maxDepth} keys.`);
  const levels = [root];
  for (const key of path) levels.push(lookUp(levels.at(-1), key) ?? null);
  return levels;
}

export function assocAlong(levels: readonly Edn[], path: readonly Edn[], value: Edn): Edn {
  return path.reduceRight((inner, key, at) => assoc(levels[at], key, inner), value);
}

function conj(collection: Edn, items: readonly Edn[]): Edn {
  if (isVector(collection)) return [...collection, ...items];
  if (isSet(collection)) return setOf([...collection, ...items]);
  if (!isMap(collection)) return new List([...items.toReversed(), ...itemsOf(collection)]);
  const entries = items.flatMap((item) =>
    isVector(item) && item.length === 2 ? pairs(item, "conj", "") : entriesOf(item),
  );
  return mapOf([...mapEntries(collection), ...entries]);
}

function isAmong(items: Edn): (value: Edn) => boolean {
  const known = new Set(itemsOf(items).map(canonicalEdn));
  return (value) => known.has(canonicalEdn(value));
}

function without(items: Edn, unwanted: Edn): Edn {
  const isUnwanted = isAmong(unwanted);
  return setOf(itemsOf(items).filter((item) => !isUnwanted(item)));
}

function frequencies([items]: readonly Edn[]): Edn {
  const counts = new Map<string, [Edn, number]>();
  for (const item of itemsOf(items))
    counts.set(canonicalEdn(item), [item, 1 + (counts.get(canonicalEdn(item))?.[1] ?? 0)]);
  return mapOf([...counts.values()]);
}

function repeat([times, value]: readonly Edn[], context: CallContext): Edn {
  const length = Math.max(0, asInteger(times));
  context.reserve(length * (ITEM_BYTES + measure(value, context)));
  return new List(new Array<Edn>(length).fill(value));
}

function format([template, ...values]: readonly Edn[]): string {
  return asString(template).replace(/%(?:\.(\d\d?)f|(.?))/g, (directive, digits?: string, letter?: string) => {
    if (letter === "%") return "%";
    const value = values.shift();
    if (digits && typeof value === "number") return value.toFixed(Number(digits));
    if (value === undefined || (letter !== "s" && letter !== "d"))
      throw badArgument(`format cannot fill in ${directive}.`);
    return typeof value === "string" ? value : printEdn(value);
  });
}

const flatten = (value: Edn): readonly Edn[] => sequenceItems(value)?.flatMap(flatten) ?? [value];
const seq = (items: readonly Edn[]): Edn => (items.length > 0 ? new List(items) : null);
const count = (value: Edn): number => Math.max(0, asInteger(value));

/** What clojure.core and clojure.set have for data, beyond the engine's built-in functions. */
export const COLLECTION_FUNCTIONS: Readonly<Record<string, QueryFunction>> = {
  assoc: define(3, MANY, ([map, ...rest]) =>
    pairs(rest, "assoc", "map key value …").reduce((all, [key, value]) => assoc(all, key, value), map),
  ),
  "assoc-in": define(3, 3, ([map, path, value], { maxDepth }) =>
    assocAlong(valuesAlong(map, itemsOf(path), maxDepth), itemsOf(path), value),
  ),
  dissoc: define(1, MANY, ([map, ...keys]) => {
    const isDropped = isAmong(keys);
    return map === null ? null : mapOf(entriesOf(map).filter(([key]) => !isDropped(key)));
  }),
  "select-keys": define(2, 2, ([map, keys]) => {
    const isKept = isAmong(keys);
    return mapOf(entriesOf(map).filter(([key]) => isKept(key)));
  }),
  merge: define(0, MANY, (maps) => (maps.every((map) => map === null) ? null : conj({}, maps))),
  zipmap: define(2, 2, ([keys, values]) => {
    const column = itemsOf(values);
    return mapOf(
      itemsOf(keys)
        .slice(0, column.length)
        .map((key, at) => [key, column[at]]),
    );
  }),
  frequencies: define(1, 1, frequencies),
  conj: define(0, MANY, ([collection = [], ...items]) => conj(collection, items)),
  into: define(2, 2, ([collection, items]) => conj(collection, itemsOf(items))),
  disj: define(1, MANY, ([set, ...items]) => (set === null ? null : without(set, items))),
  cons: define(2, 2, ([item, items]) => new List([item, ...itemsOf(items)])),
  concat: define(
    0,
    MANY,
    gathering((collections) => new List(collections.flatMap(itemsOf))),
  ),
  flatten: define(
    1,
    1,
    gathering(([items]) => new List(sequenceItems(items) ? flatten(items) : [])),
  ),
  repeat: define(2, 2, repeat),
  seq: define(1, 1, ([items]) => seq(itemsOf(items))),
  rest: define(1, 1, ([items]) => new List(itemsOf(items).slice(1))),
  next: define(1, 1, ([items]) => seq(itemsOf(items).slice(1))),
  butlast: define(1, 1, ([items]) => seq(itemsOf(items).slice(0, -1))),
  ffirst: define(1, 1, ([items]) => itemsOf(itemsOf(items).at(0)).at(0) ?? null),
  key: define(1, 1, ([entry]) => itemsOf(entry).at(0) ?? null),
  val: define(1, 1, ([entry]) => itemsOf(entry).at(1) ?? null),
  peek: define(1, 1, ([items]) => itemsOf(items).at(isVector(items) ? -1 : 0) ?? null),
  pop: define(1, 1, ([items]) => (isVector(items) ? items.slice(0, -1) : new List(itemsOf(items).slice(1)))),
  take: define(2, 2, ([most, items]) => new List(itemsOf(items).slice(0, count(most)))),
  "take-last": define(2, 2, ([most, items]) => seq(count(most) > 0 ? itemsOf(items).slice(-count(most)) : [])),
  drop: define(2, 2, ([most, items]) => new List(itemsOf(items).slice(count(most)))),
  subvec: define(2, 3, ([items, from, to]) =>
    itemsOf(items).slice(count(from), to === undefined ? undefined : count(to)),
  ),
  reverse: define(1, 1, ([items]) => new List(itemsOf(items).toReversed())),
  distinct: define(1, 1, ([items]) => new List([...setOf(itemsOf(items))])),
  "any?": define(1, 1, () => true),
  "seq?": define(1, 1, ([value]) => value instanceof List),
  "sequential?": define(1, 1, ([value]) => sequenceItems(value) !== undefined),
  "pos-int?": define(1, 1, ([value]) => Number.isInteger(value) && Number(value) > 0),
  "nat-int?": define(1, 1, ([value]) => Number.isInteger(value) && Number(value) >= 0),
  format: define(1, MANY, gathering(format)),
  "clojure.set/union": define(
    0,
    MANY,
    gathering((sets) => setOf(sets.flatMap(itemsOf))),
  ),
  "clojure.set/difference": define(1, MANY, (sets) => sets.reduce(without)),
  "clojure.set/intersection": define(1, MANY, (sets) => sets.reduce((a, b) => setOf(itemsOf(a).filter(isAmong(b))))),
  "clojure.set/subset?": define(2, 2, ([part, whole]) => itemsOf(part).every(isAmong(whole))),
  "clojure.set/superset?": define(2, 2, ([whole, part]) => itemsOf(part).every(isAmong(whole))),
  "clojure.set/rename-keys": define(2, 2, ([map, names]) =>
    mapOf(entriesOf(map).map(([key, value]) => [orElse(lookUp(names, key), key), value])),
  ),
};

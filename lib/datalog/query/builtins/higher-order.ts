import { type Edn, isVector, List } from "../../../edn/index.ts";
import type { CallContext } from "../types.ts";
import { asEntries, asSequence, isTruthy } from "./arguments.ts";
import { concatenate, sorted, toMap } from "./collections.ts";
import { compare } from "./comparisons.ts";
import { type Calls, higherOrder, type HigherOrderFunction } from "./define.ts";
import { assocAlong, groupByKeys, valuesAlong } from "./maps.ts";
import { ITEM_BYTES, measure, reserveKeys } from "./size.ts";

type Args = readonly Edn[];

/** Calls `fn` with the first item of each collection, then with the second, until one of them ends. */
function* mapItems([fn, ...collections]: Args, context: CallContext): Calls<Edn[]> {
  let total = 0;
  const columns = collections.map((collection) => {
    const items = asSequence(collection);
    context.reserve((total += items.length) * ITEM_BYTES);
    return items;
  });
  const results: Edn[] = [];
  for (let at = 0; columns.every((column) => at < column.length); at++) {
    results.push(yield [fn, columns.map((column) => column[at])]);
  }
  return results;
}

/** Defines a function that maps over its collections, and then builds its result from what the calls returned. */
function mapping(
  most: number,
  doc: string,
  finish: (results: Edn[], args: Args, context: CallContext) => Edn,
): HigherOrderFunction {
  return higherOrder(2, most, doc, function* (args, context) {
    return finish(yield* mapItems(args, context), args, context);
  });
}

const itemsWhere = (wanted: boolean, tests: Args, [, items]: Args): Edn[] =>
  asSequence(items).filter((_, at) => isTruthy(tests[at]) === wanted);

/**
 * Defines a function that stops at the first item whose test is `wanted`. Without such an item, `at` is past the end.
 */
function searching(
  wanted: boolean,
  doc: string,
  finish: (found: { items: Args; at: number; test: Edn }) => Edn,
): HigherOrderFunction {
  return higherOrder(2, 2, doc, function* ([fn, collection]) {
    const items = asSequence(collection);
    for (const [at, item] of items.entries()) {
      const test = yield [fn, [item]];
      if (isTruthy(test) === wanted) return finish({ items, at, test });
    }
    return finish({ items, at: items.length, test: null });
  });
}

/** (reduce fn start? items) */
function* reduce([fn, ...rest]: Args): Calls {
  const items = [...rest.slice(0, -1), ...asSequence(rest.at(-1))];
  let result = items.length > 0 ? items[0] : yield [fn, []];
  for (const item of items.slice(1)) result = yield [fn, [result, item]];
  return result;
}

function* reduceEntries([fn, start, map]: Args): Calls {
  let result = start;
  for (const entry of isVector(map) ? map.entries() : asEntries(map)) result = yield [fn, [result, ...entry]];
  return result;
}

function* updateIn([root, keys, fn, ...args]: Args, context: CallContext): Calls {
  const path = asSequence(keys);
  const levels = valuesAlong(root, path, context);
  return assocAlong(levels, path, yield [fn, [levels[path.length], ...args]], context);
}

function updatingEntries(doc: string, part: 0 | 1): HigherOrderFunction {
  return higherOrder(2, 2, doc, function* ([map, fn], context) {
    const entries = asEntries(map);
    for (const entry of entries) entry[part] = yield [fn, [entry[part]]];
    return toMap(entries, context);
  });
}

function* mergeWith([fn, ...maps]: Args, context: CallContext): Calls {
  if (maps.every((map) => map === null)) return null;
  let total = 0;
  const entries = maps.flatMap((map) => {
    const own = asEntries(map);
    context.reserve((total += own.length) * 2 * ITEM_BYTES);
    return own;
  });
  const [keys, values] = [0, 1].map((part) => entries.map((entry) => entry[part]));
  const merged: [Edn, Edn][] = [];
  for (const [key, group] of groupByKeys(keys, values, context)) merged.push([key, yield* reduce([fn, group])]);
  return toMap(merged, context);
}

/** A merge sort of indexes into `keys`. `Array.sort` cannot be used, as it cannot yield the comparator's calls. */
function* mergeSort(indexes: number[], keys: Args, comparator: Edn): Calls<number[]> {
  if (indexes.length < 2) return indexes;
  const left = yield* mergeSort(indexes.slice(0, indexes.length >> 1), keys, comparator);
  const right = yield* mergeSort(indexes.slice(indexes.length >> 1), keys, comparator);
  const merged: number[] = [];
  let [l, r] = [0, 0];
  while (l < left.length && r < right.length) {
    // As in Clojure, a comparator may return a number, like `compare`, or a boolean, like `<`.
    const order = yield [comparator, [keys[right[r]], keys[left[l]]]];
    merged.push((typeof order === "number" ? order < 0 : isTruthy(order)) ? right[r++] : left[l++]);
  }
  return merged.concat(left.slice(l), right.slice(r));
}

/** (sort comparator? items) */
function* sort(args: Args, context: CallContext): Calls {
  const items = asSequence(args.at(-1));
  if (args.length === 2) return new List((yield* mergeSort([...items.keys()], items, args[0])).map((at) => items[at]));
  measure(items, context);
  return new List(sorted(items, context));
}

/** (sort-by key-fn comparator? items) */
function* sortBy([fn, ...rest]: Args, context: CallContext): Calls {
  const items = asSequence(rest.at(-1));
  const keys = yield* mapItems([fn, items], context);
  reserveKeys(keys, context);
  const byKey = (a: number, b: number): number => {
    context.spend(1);
    return compare(keys[a], keys[b]);
  };
  const indexes = [...items.keys()];
  const order = rest.length === 2 ? yield* mergeSort(indexes, keys, rest[0]) : indexes.sort(byKey);
  return new List(order.map((at) => items[at]));
}

function extremeByKey(doc: string, sign: 1 | -1): HigherOrderFunction {
  return higherOrder(2, Infinity, doc, function* ([fn, ...items], context) {
    const keys = yield* mapItems([fn, items], context);
    return items[keys.reduce<number>((best, key, at) => (sign * compare(key, keys[best]) >= 0 ? at : best), 0)];
  });
}

/** Functions that call a function. Their results are computed at once, never lazily. */
export const HIGHER_ORDER: Readonly<Record<string, HigherOrderFunction>> = {
  map: mapping(Infinity, "(map f items): the result of f for each item.", (results) => new List(results)),
  mapv: mapping(Infinity, "As map, but gives a vector.", (results) => results),
  "map-indexed": higherOrder(2, 2, "As map, but f takes an index and an item.", function* ([fn, items], context) {
    return new List(yield* mapItems([fn, [...asSequence(items).keys()], items], context));
  }),
  mapcat: mapping(
    Infinity,
    "As map, but concatenates the results.",
    (results, _, context) => new List(concatenate(results, context)),
  ),
  keep: mapping(2, "As map, but leaves out nil.", (results) => new List(results.filter((result) => result !== null))),
  filter: mapping(
    2,
    "(filter f items): the items that pass f.",
    (tests, args) => new List(itemsWhere(true, tests, args)),
  ),
  filterv: mapping(2, "As filter, but gives a vector.", (tests, args) => itemsWhere(true, tests, args)),
  remove: mapping(2, "The items that fail a test.", (tests, args) => new List(itemsWhere(false, tests, args))),
  "group-by": mapping(
    2,
    "A map from each result of a function to the items that give it.",
    (keys, [, items], context) => toMap(groupByKeys(keys, asSequence(items), context), context),
  ),
  some: searching(true, "The first result of a test that is neither nil nor false, or nil.", ({ test }) => test),
  "not-any?": searching(true, "Whether no item passes a test.", ({ items, at }) => at === items.length),
  "every?": searching(false, "Whether every item passes a test.", ({ items, at }) => at === items.length),
  "not-every?": searching(false, "Whether some item fails a test.", ({ items, at }) => at < items.length),
  "take-while": searching(
    false,
    "The items before the first that fails a test.",
    ({ items, at }) => new List(items.slice(0, at)),
  ),
  "drop-while": searching(
    false,
    "The items from the first that fails a test.",
    ({ items, at }) => new List(items.slice(at)),
  ),
  reduce: higherOrder(2, 3, "(reduce + 0 items): combines an optional start with each item in turn.", reduce),
  "reduce-kv": higherOrder(3, 3, "As reduce, with each key and value of a map.", reduceEntries),
  apply: higherOrder(2, Infinity, "(apply f items): calls f with the items as arguments.", function* ([fn, ...args]) {
    return yield [fn, [...args.slice(0, -1), ...asSequence(args.at(-1))]];
  }),
  update: higherOrder(
    3,
    Infinity,
    "(update map :n + 2): replaces a key's value by a result.",
    ([map, key, ...call], context) => updateIn([map, [key], ...call], context),
  ),
  "update-in": higherOrder(3, Infinity, "As update, at a path of keys.", updateIn),
  "update-keys": updatingEntries("(update-keys map f): the map with f applied to each key.", 0),
  "update-vals": updatingEntries("(update-vals map f): the map with f applied to each value.", 1),
  "merge-with": higherOrder(1, Infinity, "(merge-with f a b): merges maps; f combines values of one key.", mergeWith),
  sort: higherOrder(1, 2, "The items in ascending order, or in that of a comparator given first.", sort),
  "sort-by": higherOrder(2, 3, "(sort-by :age > items): sorts by a key; the comparator is optional.", sortBy),
  "max-key": extremeByKey("(max-key f a b): the argument for which f is greatest.", 1),
  "min-key": extremeByKey("(min-key f a b): the argument for which f is least.", -1),
};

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

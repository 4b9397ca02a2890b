import { type Edn, isVector, List, sequenceItems } from "../../../edn/index.ts";
import type { CallContext, QueryFunction } from "../types.ts";
import { asInteger, asNumber, asSequence, badArgument } from "./arguments.ts";
import { concatenate, toSet } from "./collections.ts";
import { defineOnValues, type FunctionTable, unary } from "./define.ts";
import { ITEM_BYTES, measure } from "./size.ts";

const listOrNil = (items: readonly Edn[]): Edn => (items.length > 0 ? new List(items) : null);

/** As in Clojure, a negative count takes nothing and a fraction rounds up. */
const asCount = (value: Edn): number => Math.max(0, Math.ceil(asNumber(value))) || 0;

const onItems = (doc: string, apply: (items: readonly Edn[], context: CallContext) => Edn): QueryFunction =>
  unary(doc, (value, context) => apply(asSequence(value), context));

const onCountAndItems = (doc: string, apply: (count: number, items: readonly Edn[]) => Edn): QueryFunction =>
  defineOnValues(2, 2, doc, ([count, items]) => apply(asCount(count), asSequence(items)));

function repeat([times, value]: readonly Edn[], context: CallContext): Edn {
  const length = asCount(times);
  context.reserve(length * (ITEM_BYTES + measure(value, context)));
  return new List(new Array<Edn>(length).fill(value));
}

function flatten(value: unknown, context: CallContext): Edn {
  measure(value, context);
  const leaves = (item: Edn): readonly Edn[] => sequenceItems(item)?.flatMap(leaves) ?? [item];
  return new List(sequenceItems(value)?.flatMap(leaves) ?? []);
}

function interleave(collections: readonly Edn[], context: CallContext): Edn {
  let total = 0;
  const columns = collections.map((collection) => {
    const items = asSequence(collection);
    context.reserve((total += items.length) * ITEM_BYTES);
    return items;
  });
  const length = columns.reduce((least, column) => Math.min(least, column.length), total);
  return new List(Array.from({ length }, (_, at) => columns.map((column) => column[at])).flat(1));
}

/** (partition size step? items) */
function partitioning(doc: string, keepsShortParts: boolean): QueryFunction {
  return defineOnValues(2, 3, doc, (args, context) => {
    const [size, step = size] = args.slice(0, -1).map(asInteger);
    if (size < 1 || step < 1) throw badArgument("the size and the step must be 1 or more.");
    const items = asSequence(args.at(-1));
    const parts: Edn[] = [];
    for (let at = 0; at + (keepsShortParts ? 1 : size) <= items.length; at += step) {
      context.reserve(parts.push(new List(items.slice(at, at + size))) * Math.min(size, items.length) * ITEM_BYTES);
    }
    return new List(parts);
  });
}

function pop(collection: unknown): Edn {
  if (collection === null) return null;
  return isVector(collection) ? collection.slice(0, -1) : new List(asSequence(collection).slice(1));
}

/** Functions that read any collection as a sequence of items. None is lazy. */
export const SEQUENCES: FunctionTable = {
  seq: onItems("The items as a list, or nil if there are none.", listOrNil),
  rest: onItems("The items after the first.", (items) => new List(items.slice(1))),
  next: onItems("The items after the first, or nil if there are none.", (items) => listOrNil(items.slice(1))),
  butlast: onItems("The items before the last, or nil if there are none.", (items) => listOrNil(items.slice(0, -1))),
  ffirst: onItems("The first item of the first item.", (items) => asSequence(items.at(0)).at(0) ?? null),
  peek: unary("The last item of a vector, or the first of a list.", (items) =>
    asSequence(items).at(isVector(items) ? -1 : 0),
  ),
  pop: unary("The vector or list without the item that peek gives.", pop),
  take: onCountAndItems("(take 2 items): the first two items.", (count, items) => new List(items.slice(0, count))),
  "take-last": onCountAndItems("(take-last 2 items): the last two items, or nil if there are none.", (count, items) =>
    listOrNil(count > 0 ? items.slice(-count) : []),
  ),
  drop: onCountAndItems("(drop 2 items): all but the first two items.", (count, items) => new List(items.slice(count))),
  "drop-last": defineOnValues(1, 2, "(drop-last 2 items): all but the last two items; one by default.", (args) => {
    const items = asSequence(args.at(-1));
    return new List(items.slice(0, Math.max(0, items.length - asCount(args.length === 2 ? args[0] : 1))));
  }),
  subvec: defineOnValues(2, 3, "The part of a vector from a start up to an optional end.", ([items, from, to]) =>
    asSequence(items).slice(asCount(from), to === undefined ? undefined : asCount(to)),
  ),
  reverse: onItems("The items in reverse order.", (items) => new List(items.toReversed())),
  distinct: onItems("The items without repeats.", (items, context) => new List([...toSet(items, context)])),
  "distinct?": defineOnValues(
    1,
    Infinity,
    "Whether no two arguments are equal.",
    (args, context) => toSet(args, context).size === args.length,
  ),
  cons: defineOnValues(
    2,
    2,
    "A list of an item and then the items of a collection.",
    ([item, items]) => new List([item, ...asSequence(items)]),
  ),
  concat: defineOnValues(
    0,
    Infinity,
    "The items of each collection in turn.",
    (collections, context) => new List(concatenate(collections, context)),
  ),
  flatten: unary("The items of nested vectors and lists, as one list.", flatten),
  repeat: defineOnValues(2, 2, "(repeat 3 x): a list that holds x three times.", repeat),
  interleave: defineOnValues(0, Infinity, "The first item of each collection, then the second, and so on.", interleave),
  interpose: defineOnValues(
    2,
    2,
    "(interpose x items): the items with x between each two.",
    ([separator, items]) => new List(asSequence(items).flatMap((item, at) => (at > 0 ? [separator, item] : [item]))),
  ),
  partition: partitioning("(partition 2 items): lists of two items, after an optional step.", false),
  "partition-all": partitioning("As partition, but keeps the shorter lists at the end.", true),
};

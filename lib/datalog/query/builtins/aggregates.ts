import { type Edn, setOf } from "../../../edn/index.ts";
import { decimalSum } from "../../../support/decimals.ts";
import type { Aggregate, CallContext } from "../types.ts";
import { asInteger, asNumber, badArgument, wrongType } from "./arguments.ts";
import { sorted } from "./collections.ts";
import { compare } from "./comparisons.ts";
import { add } from "./numbers.ts";
import { ITEM_BYTES } from "./size.ts";

const SMALLEST_POOL = 256;
const SET_ITEM_BYTES = 4 * ITEM_BYTES;

function plain(doc: string, reduce: (values: Edn[], context: CallContext) => unknown): Aggregate {
  return { arity: [0, 0], doc, reduce: (values, _, context) => reduce(values, context) };
}

function sum(values: readonly Edn[]): number | bigint {
  let total: number | bigint = 0;
  for (const value of values) total = add(total, value);
  return total;
}

const mean = (values: readonly Edn[]): number => Number(sum(values)) / values.length;

function variance(values: readonly Edn[]): number {
  const centre = mean(values);
  return values.reduce<number>((total, value) => total + (asNumber(value) - centre) ** 2, 0) / values.length;
}

/**
 * Reorders `numbers` in linear time, so that index `rank` holds what a sort would put there and nothing after it is
 * less.
 */
function quickselect(numbers: Float64Array, rank: number, context: CallContext): void {
  for (let low = 0, high = numbers.length - 1; low < high;) {
    context.spend(high - low);
    const pivot = numbers[low + Math.floor(Math.random() * (high - low))];
    let [left, right] = [low, high];
    while (left <= right) {
      while (numbers[left] < pivot) left++;
      while (numbers[right] > pivot) right--;
      if (left > right) break;
      const moved = numbers[left];
      numbers[left++] = numbers[right];
      numbers[right--] = moved;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else return;
  }
}

/** Interpolates between the two nearest ranks. */
function quantile(values: readonly Edn[], share: number, context: CallContext): number {
  const numbers = new Float64Array(values.length);
  for (let at = 0; at < values.length; at++) numbers[at] = asNumber(values[at]);
  if (numbers.includes(NaN)) return NaN;
  const position = share * (values.length - 1);
  const rank = Math.floor(position);
  quickselect(numbers, rank, context);
  if (rank === position) return numbers[rank];
  const next = numbers.subarray(rank + 1).reduce((least, number) => Math.min(least, number));
  return next === numbers[rank] ? next : numbers[rank] + (next - numbers[rank]) * (position - rank);
}

function median(values: Edn[], context: CallContext): Edn {
  const hasMiddle = values.length % 2 === 1 && values.some((value) => typeof value !== "number");
  return hasMiddle ? sorted(values, context)[values.length >> 1] : quantile(values, 0.5, context);
}

function percentile(values: Edn[], [percent]: readonly unknown[], context: CallContext): number {
  if (asNumber(percent) >= 0 && asNumber(percent) <= 100) return quantile(values, asNumber(percent) / 100, context);
  throw badArgument(`a percentile runs from 0 to 100, and ${asNumber(percent)} is outside.`);
}

/** The executor passes equal values as the same object, so a plain Set removes the repeats. */
function distinct(values: readonly Edn[], context: CallContext): Set<Edn> {
  const set = new Set<Edn>();
  for (const value of values) context.reserve(set.add(value).size * SET_ITEM_BYTES);
  return set;
}

const asCount = (value: unknown): number => Math.max(0, asInteger(value));

function extreme(doc: string, sign: 1 | -1): Aggregate {
  const reduce: Aggregate["reduce"] = (values, [wanted], context) => {
    if (wanted === undefined) return values.reduce((best, value) => (sign * compare(value, best) > 0 ? value : best));
    const count = Math.min(asCount(wanted), values.length);
    const best = (pool: readonly Edn[]): Edn[] =>
      sorted(pool, context).splice(sign > 0 ? pool.length - count : 0, count);
    // Candidates collect in a pool, which is cut back to the best `count` when full. A value worse than those is
    // skipped.
    let pool: Edn[] = [];
    let worst: Edn | undefined;
    for (const value of count > 0 ? values : []) {
      if (worst !== undefined && sign * compare(value, worst) <= 0) continue;
      if (pool.push(value) < 2 * count + SMALLEST_POOL) continue;
      pool = best(pool);
      worst = pool.at(sign > 0 ? 0 : -1);
    }
    return best(pool);
  };
  return { arity: [0, 1], doc, reduce };
}

function random(values: Edn[], [wanted]: readonly unknown[], context: CallContext): Edn {
  const pick = (): Edn => values[Math.floor(Math.random() * values.length)];
  if (wanted === undefined) return pick();
  context.reserve(asCount(wanted) * ITEM_BYTES);
  return Array.from({ length: asCount(wanted) }, pick);
}

function sample(values: Edn[], [wanted]: readonly unknown[]): Edn[] {
  const count = Math.min(asCount(wanted), values.length);
  for (let at = 0; at < count; at++) {
    const other = at + Math.floor(Math.random() * (values.length - at));
    [values[at], values[other]] = [values[other], values[at]];
  }
  return values.slice(0, count);
}

// The executor recognises these objects, and computes them directly without listing each group's values.
export const SUM = plain("The sum.", sum);
export const DECIMAL_SUM = plain("The sum, exact to the values' decimal places: 0.1 and 0.2 make 0.3.", (values) =>
  decimalSum(values.map(asNumber)),
);
export const AVG = plain("The mean.", mean);
export const MIN = extreme("The least value; (min 3 ?x) gives the least three, ascending.", -1);
export const MAX = extreme("The greatest value; (max 3 ?x) gives the greatest three, ascending.", 1);
export const COUNT = plain("How many values there are.", (values) => values.length);
export const COUNT_DISTINCT = plain("How many different values there are.", (values) => setOf(values).size);

export const BUILT_IN_AGGREGATES: ReadonlyMap<string, Aggregate> = new Map(
  Object.entries<Aggregate>({
    count: COUNT,
    "count-distinct": COUNT_DISTINCT,
    distinct: plain("The set of the values.", distinct),
    sum: SUM,
    "decimal-sum": DECIMAL_SUM,
    avg: AVG,
    median: plain("The middle value, or the mean of the middle two.", median),
    variance: plain("The population variance.", variance),
    stddev: plain("The population standard deviation.", (values) => Math.sqrt(variance(values))),
    percentile: {
      arity: [1, 1],
      doc: "(percentile 90 ?x): the value 90% of the way up, interpolated.",
      reduce: percentile,
    },
    min: MIN,
    max: MAX,
    rand: { arity: [0, 1], doc: "A random value; (rand 3 ?x) gives three, which may repeat.", reduce: random },
    sample: { arity: [1, 1], doc: "(sample 3 ?x): up to three random values, none drawn twice.", reduce: sample },
  }),
);

/** `(aggregate ?f ?x)`, where `?f` is a JavaScript function given as an input. */
export const INVOKE_AGGREGATE: Aggregate = {
  arity: [1, Infinity],
  reduce(values, [fn, ...parameters]) {
    if (typeof fn !== "function") throw wrongType(fn, "a function");
    return (fn as (...args: unknown[]) => unknown)(...parameters, values);
  },
};

import { compareValues } from "../../../datalog/host.ts";
import { canonicalEdn, type Edn, List, mapOf } from "../../../edn/index.ts";
import { assocAlong, entriesOf, valuesAlong } from "./collections.ts";
import { Callable, callable, type Runtime } from "./runtime.ts";
import { isTruthy, itemsOf } from "./values.ts";

async function mapEach([fn, ...collections]: readonly Edn[], runtime: Runtime): Promise<Edn[]> {
  const columns = collections.map(itemsOf);
  const results: Edn[] = [];
  for (let at = 0; columns.every((column) => at < column.length); at++) {
    results.push(
      await runtime.call(
        fn,
        columns.map((column) => column[at]),
      ),
    );
  }
  return results;
}

async function where(wanted: boolean, args: readonly Edn[], runtime: Runtime): Promise<Edn[]> {
  const tests = await mapEach(args, runtime);
  return itemsOf(args[1]).filter((_, at) => isTruthy(tests[at]) === wanted);
}

/** Stops at the first item whose test comes out as wanted. */
async function firstWhere(
  wanted: boolean,
  [fn, items]: readonly Edn[],
  runtime: Runtime,
): Promise<{ at: number; test: Edn } | undefined> {
  for (const [at, item] of itemsOf(items).entries()) {
    const test = await runtime.call(fn, [item]);
    if (isTruthy(test) === wanted) return { at, test };
  }
  return undefined;
}

async function fold(fn: Edn, start: Edn, rows: readonly (readonly Edn[])[], runtime: Runtime): Promise<Edn> {
  let result = start;
  for (const row of rows) result = await runtime.call(fn, [result, ...row]);
  return result;
}

async function updateIn(
  value: Edn,
  path: readonly Edn[],
  [fn, ...args]: readonly Edn[],
  runtime: Runtime,
): Promise<Edn> {
  const levels = valuesAlong(value, path, runtime.budget.maxDepth);
  return assocAlong(levels, path, await runtime.call(fn, [levels[path.length], ...args]));
}

/** A merge sort, as the comparator is the user's and must be waited for. It may give a number or a truth. */
async function sorted(
  keys: readonly Edn[],
  items: readonly Edn[],
  comparator: Edn | undefined,
  runtime: Runtime,
): Promise<List> {
  const isBefore = async (a: Edn, b: Edn): Promise<boolean> => {
    await runtime.budget.step();
    const order = comparator === undefined ? compareValues(a, b) : await runtime.call(comparator, [a, b]);
    return typeof order === "number" ? order < 0 : isTruthy(order);
  };
  const sort = async (places: number[]): Promise<number[]> => {
    if (places.length < 2) return places;
    const left = await sort(places.slice(0, places.length >> 1));
    const right = await sort(places.slice(places.length >> 1));
    const merged: number[] = [];
    let [l, r] = [0, 0];
    while (l < left.length && r < right.length)
      merged.push((await isBefore(keys[right[r]], keys[left[l]])) ? right[r++] : left[l++]);
    return merged.concat(left.slice(l), right.slice(r));
  };
  return new List((await sort([...items.keys()])).map((at) => items[at]));
}

async function extreme(sign: number, [fn, ...items]: readonly Edn[], runtime: Runtime): Promise<Edn> {
  const keys = await mapEach([fn, items], runtime);
  return items[keys.reduce<number>((best, key, at) => (sign * compareValues(key, keys[best]) >= 0 ? at : best), 0)];
}

const MANY = Infinity;

/** The functions that take or make functions. Sequences are worked out at once, never lazily. */
export const HIGHER_ORDER: readonly (readonly [string, Callable])[] = [
  callable("map", [2, MANY], async (args, runtime) => new List(await mapEach(args, runtime))),
  callable("mapv", [2, MANY], mapEach),
  callable(
    "map-indexed",
    [2, 2],
    async ([fn, items], runtime) => new List(await mapEach([fn, [...itemsOf(items).keys()], items], runtime)),
  ),
  callable(
    "mapcat",
    [2, MANY],
    async (args, runtime) => new List(runtime.budget.admit(await mapEach(args, runtime)).flatMap(itemsOf)),
  ),
  callable(
    "keep",
    [2, 2],
    async (args, runtime) => new List((await mapEach(args, runtime)).filter((item) => item !== null)),
  ),
  callable("filter", [2, 2], async (args, runtime) => new List(await where(true, args, runtime))),
  callable("filterv", [2, 2], (args, runtime) => where(true, args, runtime)),
  callable("remove", [2, 2], async (args, runtime) => new List(await where(false, args, runtime))),
  callable("some", [2, 2], async (args, runtime) => (await firstWhere(true, args, runtime))?.test ?? null),
  callable("not-any?", [2, 2], async (args, runtime) => !(await firstWhere(true, args, runtime))),
  callable("every?", [2, 2], async (args, runtime) => !(await firstWhere(false, args, runtime))),
  callable(
    "take-while",
    [2, 2],
    async (args, runtime) => new List(itemsOf(args[1]).slice(0, (await firstWhere(false, args, runtime))?.at)),
  ),
  callable(
    "drop-while",
    [2, 2],
    async (args, runtime) => new List(itemsOf(args[1]).slice((await firstWhere(false, args, runtime))?.at ?? MANY)),
  ),
  callable("reduce", [2, 3], ([fn, ...rest], runtime) => {
    const [start, ...items] = [...rest.slice(0, -1), ...itemsOf(rest.at(-1))];
    return start === undefined
      ? runtime.call(fn, [])
      : fold(
          fn,
          start,
          items.map((item) => [item]),
          runtime,
        );
  }),
  callable("reduce-kv", [3, 3], ([fn, start, map], runtime) => fold(fn, start, entriesOf(map), runtime)),
  callable("apply", [2, MANY], ([fn, ...args], runtime) =>
    runtime.call(fn, [...args.slice(0, -1), ...itemsOf(args.at(-1))]),
  ),
  callable("update", [3, MANY], ([map, key, ...change], runtime) => updateIn(map, [key], change, runtime)),
  callable("update-in", [3, MANY], ([map, path, ...change], runtime) => updateIn(map, itemsOf(path), change, runtime)),
  callable("update-vals", [2, 2], async ([map, fn], runtime) => {
    const entries = entriesOf(map);
    const values = await mapEach([fn, entries.map(([, value]) => value)], runtime);
    return mapOf(entries.map(([key], at) => [key, values[at]]));
  }),
  callable("merge-with", [1, MANY], async ([fn, ...maps], runtime) => {
    const merged = new Map<string, [Edn, Edn]>();
    for (const [key, value] of runtime.budget.admit(maps).flatMap(entriesOf)) {
      const earlier = merged.get(canonicalEdn(key));
      merged.set(canonicalEdn(key), [key, earlier ? await runtime.call(fn, [earlier[1], value]) : value]);
    }
    return mapOf([...merged.values()]);
  }),
  callable("group-by", [2, 2], async (args, runtime) => {
    const keys = runtime.budget.admit(await mapEach(args, runtime));
    const groups = new Map<string, [Edn, Edn[]]>();
    itemsOf(args[1]).forEach((item, at) => {
      const group = groups.get(canonicalEdn(keys[at])) ?? [keys[at], []];
      groups.set(canonicalEdn(keys[at]), group);
      group[1].push(item);
    });
    return mapOf([...groups.values()]);
  }),
  callable("sort", [1, 2], (args, runtime) => sorted(itemsOf(args.at(-1)), itemsOf(args.at(-1)), args.at(-2), runtime)),
  callable("sort-by", [2, 3], async ([fn, ...rest], runtime) => {
    const items = itemsOf(rest.at(-1));
    return sorted(await mapEach([fn, items], runtime), items, rest.at(-2), runtime);
  }),
  callable("max-key", [2, MANY], (args, runtime) => extreme(1, args, runtime)),
  callable("min-key", [2, MANY], (args, runtime) => extreme(-1, args, runtime)),
  callable("constantly", [1, 1], ([value]) => new Callable("constantly", () => value)),
  callable(
    "partial",
    [1, MANY],
    ([fn, ...first]) => new Callable("partial", (args, runtime) => runtime.call(fn, [...first, ...args])),
  ),
  callable(
    "complement",
    [1, 1],
    ([fn]) => new Callable("complement", async (args, runtime) => !isTruthy(await runtime.call(fn, args))),
  ),
  callable(
    "fnil",
    [2, 4],
    ([fn, ...defaults]) =>
      new Callable("fnil", (args, runtime) =>
        runtime.call(
          fn,
          args.map((arg, at) => arg ?? defaults[at] ?? null),
        ),
      ),
  ),
  callable(
    "juxt",
    [1, MANY],
    (fns) =>
      new Callable("juxt", async (args, runtime) => {
        const results: Edn[] = [];
        for (const fn of fns) results.push(await runtime.call(fn, args));
        return results;
      }),
  ),
  callable(
    "comp",
    [0, MANY],
    (fns) =>
      new Callable("comp", async (args, runtime) => {
        let values = args;
        for (const fn of fns.toReversed()) values = [await runtime.call(fn, values)];
        return values[0] ?? null;
      }),
  ),
];

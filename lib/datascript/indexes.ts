// Lists datoms as DataScript's three sorted indexes would. The engine finds them, and they are then put in that order.

import { compareValues, show } from "../datalog/host.ts";
import { DatalogError, datoms as engineDatoms } from "../datalog/index.ts";
import type { Edn } from "../edn/index.ts";
import { type Datom, datomOf, type Fact, factOf } from "./datom.ts";
import { checkDb, type DB } from "./db.ts";
import { requireId, storedValue } from "./entity-ids.ts";
import { fromEngineName, keywordOf, nameOf, toEngineName } from "./names.ts";

/**
 * An index, named for the order in which it sorts by entity, attribute, value and transaction.
 * @example const byValue: Index = ":avet"
 */
export type Index = ":eavt" | ":aevt" | ":avet";

const ORDERS: ReadonlyMap<unknown, readonly (keyof Fact)[]> = new Map([
  [":eavt", ["e", "a", "v", "tx"]],
  [":aevt", ["a", "e", "v", "tx"]],
  [":avet", ["a", "v", "e", "tx"]],
]);

function orderOf(index: Index): readonly (keyof Fact)[] {
  const order = ORDERS.get(index);
  if (order) return order;
  const hint = `Use ${[...ORDERS.keys()].join(", ")}.`;
  throw new DatalogError(`${show(index)} is not an index.`, { code: "bad-index", hint });
}

/** As the engine's order, except that DataScript puts dates between booleans and numbers. */
function compareParts(a: Edn, b: Edn): number {
  if (a instanceof Date === b instanceof Date || typeof a === "boolean" || typeof b === "boolean") {
    return compareValues(a, b);
  }
  return a instanceof Date ? -1 : 1;
}

/** Compares in the order of an index. A part that `b` lacks is passed over. */
export function comparatorFor(index: Index): (a: Fact, b: Partial<Fact>) => number {
  const order = orderOf(index);
  return (a, b) => {
    for (const part of order) {
      const other = b[part];
      const sign = other === undefined ? 0 : compareParts(a[part], other);
      if (sign !== 0) return sign;
    }
    return 0;
  };
}

/** Reads the leading parts of an index's key. One that is null is left out. */
function readKey(db: DB, index: Index, components: readonly unknown[]): Partial<Fact> {
  // A lookup ref still names its entity if a filter hides the unique fact.
  const { engine, schema } = db.unfiltered ?? db;
  const order = orderOf(index);
  const [e, a, v, tx] = orderOf(":eavt").map((part) => components.at(order.indexOf(part)) ?? undefined);
  const name = a === undefined ? undefined : nameOf(a);
  if (index === ":avet" && name !== undefined && !schema.isIndexed(name)) {
    throw new DatalogError(`${show(name)} is not in the :avet index.`, {
      code: "bad-index",
      hint: 'Declare it with ":db/index": true.',
    });
  }
  return {
    e: e === undefined ? undefined : requireId(engine, e),
    a: name,
    v: storedValue(engine, name ?? "", v) ?? undefined,
    tx: tx === undefined ? undefined : requireId(engine, tx),
  };
}

/** The attributes that have datoms in an index, in its order. */
function attributesIn({ engine, schema }: DB, index: Index): string[] {
  const names = engine.indexes.map(({ name }) => fromEngineName(name));
  return names.filter((name) => index !== ":avet" || schema.isIndexed(name)).sort();
}

/** An attribute's facts about the entities from `first` up. No object is made for the others. */
function scan({ engine }: DB, a: string, first = 0): Fact[] {
  const index = engine.index(toEngineName(a));
  if (!index) return [];
  const { entities, values, txs } = index.scan();
  const facts: Fact[] = [];
  for (let row = 0; row < entities.length; row++) {
    const e = engine.values.decode(entities[row]) as number;
    if (e >= first) facts.push({ e, a, v: engine.values.decode(values[row]), tx: txs[row] });
  }
  return facts;
}

/** The facts in an index that match a key, in order. */
export function factsIn(db: DB, index: Index, key: Partial<Fact> = {}): Fact[] {
  const { e, a, v } = key;
  const compare = comparatorFor(index);
  const found =
    e === undefined && v === undefined
      ? (a === undefined ? attributesIn(db, index) : [a]).flatMap((name) => scan(db, name))
      : engineDatoms(db.engine, "eavt", ...([e, a === undefined ? a : keywordOf(a), v] as Edn[])).map(factOf);
  return found.filter((fact) => compare(fact, key) === 0).sort(compare);
}

/**
 * Returns the datoms of an index whose leading parts equal `components`.
 * @example datoms(init_db([[1, "age", 30], [2, "age", 19]]), ":eavt", 2).map(({ v }) => v) // => [19]
 */
export function datoms(db: DB, index: Index, ...components: readonly unknown[]): Datom[] {
  return factsIn(db, index, readKey(checkDb(db), index, components)).map(datomOf);
}

/**
 * Returns the datoms of an index from the place of `components` to its end.
 * @example seek_datoms(init_db([[1, "age", 30], [5, "age", 19]]), ":eavt", 2).map(({ e }) => e) // => [5]
 */
export function seek_datoms(db: DB, index: Index, ...components: readonly unknown[]): Datom[] {
  const start = readKey(checkDb(db), index, components);
  const compare = comparatorFor(index);
  const facts = attributesIn(db, index).flatMap((name) => {
    if (index === ":eavt") return scan(db, name, start.e);
    return name < (start.a ?? "") ? [] : scan(db, name);
  });
  return facts
    .filter((fact) => compare(fact, start) >= 0)
    .sort(compare)
    .map(datomOf);
}

/**
 * Returns an indexed attribute's datoms with values from `start` to `end`, both included. Null leaves an end open.
 * @example
 * index_range(init_db([[1, "age", 30], [2, "age", 19]], { age: { ":db/index": true } }), "age", 18, 20).length
 * // => 1
 */
export function index_range(db: DB, attribute: string, start?: unknown, end?: unknown): Datom[] {
  const a = nameOf(attribute);
  const [lower, upper] = [start, end].map((bound) => readKey(checkDb(db), ":avet", [a, bound]));
  const compare = comparatorFor(":avet");
  return candidatesBetween(db, a, lower.v, upper.v)
    .filter((fact) => compare(fact, lower) >= 0 && compare(fact, upper) <= 0)
    .map(datomOf);
}

/** The engine's range serves if both ends are of one type, since the two orders then agree. */
function candidatesBetween(db: DB, a: string, lower: Edn | undefined, upper: Edn | undefined): Fact[] {
  const index = db.engine.index(toEngineName(a));
  if (!index) return [];
  if (lower === undefined || upper === undefined || lower?.constructor !== upper?.constructor) {
    return factsIn(db, ":avet", { a });
  }
  const table = db.engine.values;
  const range = index.range({ lower: { value: lower, inclusive: true }, upper: { value: upper, inclusive: true } });
  return Array.from(range.entities, (entity, row) => {
    const value = range.values[row];
    return { e: table.decode(entity) as number, a, v: table.decode(value), tx: index.txOf(entity, value) };
  }).sort(comparatorFor(":avet"));
}

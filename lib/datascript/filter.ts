import type { Db } from "../datalog/index.ts";
import { type Datom, datomOf } from "./datom.ts";
import { checkDb, DB, engineOf } from "./db.ts";
import { factsIn } from "./indexes.ts";

/**
 * Returns a read-only database of the datoms that `predicate` accepts. The first read calls it once for each datom,
 * with the unfiltered database. As in Clojure, only false, null and undefined refuse a datom.
 * @example
 * pull(filter(init_db([[1, "name", "Storm"], [1, "pin", 7]]), (_, { a }) => a !== "pin"), "[*]", 1)
 * // => { ":db/id": 1, name: "Storm" }
 */
export function filter(db: DB, predicate: (db: DB, datom: Datom) => unknown): DB {
  const whole = checkDb(db).unfiltered ?? db;
  const build = (): Db => {
    const kept = factsIn(db, ":eavt").filter((fact) => (predicate(whole, datomOf(fact)) ?? false) !== false);
    return engineOf(kept, db.schema, db.engine.maxTx);
  };
  return new DB(build, db.schema, db.maxEntityId, whole);
}

/**
 * Whether the value is a database that `filter` returned.
 * @example is_filtered(filter(empty_db(), () => true)) // => true
 */
export function is_filtered(db: unknown): boolean {
  return db instanceof DB && db.unfiltered !== undefined;
}

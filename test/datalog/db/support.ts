import { DatalogError, datoms, type Db, dbWith, emptyDb, printEdn } from "../../../lib/datalog/index.ts";

const SCHEMA = `{
  :name    {:db/unique :db.unique/identity}
  :email   {:db/unique :db.unique/identity}
  :badge   {:db/unique :db.unique/value}
  :powers  {:db/cardinality :db.cardinality/many}
  :mentor  {:db/valueType :db.type/ref}
  :nemesis {:db/valueType :db.type/ref :db/cardinality :db.cardinality/many}
  :gear    {:db/valueType :db.type/ref :db/cardinality :db.cardinality/many :db/isComponent true}}`;

export const blank = emptyDb(SCHEMA);

export const heroes = dbWith(
  blank,
  `[{:db/id 1 :name "Storm" :age 30 :badge 7 :powers [:wind :flight] :gear [{:db/id 10 :label "cape" :gear [{:db/id 11 :label "clasp"}]}]}
    {:db/id 2 :name "Kitty" :email "kitty@example.org" :mentor 1 :nemesis [3]}
    {:db/id 3 :name "Callisto" :nemesis [1 2] :db/ident :the-morlock}]`,
);

/** The datoms of the database or of one entity, each as `e a v`. */
export function facts(db: Db, entity?: number): string[] {
  const found = entity === undefined ? datoms(db, "eavt") : datoms(db, "eavt", entity);
  return found.map(({ e, a, v }) => [e, a, v].map(printEdn).join(" "));
}

export function errorOf(work: () => unknown): DatalogError {
  try {
    work();
  } catch (error) {
    if (error instanceof DatalogError) return error;
    throw error;
  }
  throw new Error("Nothing was thrown.");
}

import { readFile } from "node:fs/promises";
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

/** What the index.ts of a folder in lib/ exports, types included. */
export async function exportedNames(folder: string): Promise<string[]> {
  const read = (file: string) => readFile(new URL(`../../../lib/${folder}/${file}`, import.meta.url), "utf8");
  const index = await read("index.ts");
  const included = await Promise.all(Array.from(index.matchAll(/export \* from "(.*)"/g), ([, file]) => read(file)));
  const lists = [index, ...included].join("\n").matchAll(/\{([^}]*)\}/g);
  return Array.from(lists, ([, list]) => list.match(/\b(?!type\b)\w+/g) ?? []).flat();
}

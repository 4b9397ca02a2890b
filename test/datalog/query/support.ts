import { dbWith, type Edn, emptyDb, parseEdn, printEdn, q } from "../../../lib/datalog/index.ts";

export { errorOf } from "../db/support.ts";

const SCHEMA = `{
  :name   {:db/unique :db.unique/identity :db/valueType :db.type/string}
  :side   {:db/valueType :db.type/keyword}
  :powers {:db/cardinality :db.cardinality/many :db/valueType :db.type/keyword}
  :debut  {:db/valueType :db.type/instant}
  :mentor {:db/valueType :db.type/ref}}`;

export const db = dbWith(
  emptyDb(SCHEMA),
  `[{:db/id 1 :name "Xavier" :age 60 :side :good :powers [:telepathy] :debut #inst "1963-09-01" :db/ident :founder}
    {:db/id 2 :name "Storm" :age 30 :side :good :powers [:flight :weather] :debut #inst "1975-05-01" :mentor 1}
    {:db/id 3 :name "Kitty" :age 16 :side :good :powers [:phasing] :debut #inst "1980-01-01" :mentor 2}
    {:db/id 4 :name "Rogue" :age 30 :side :good :powers [:flight] :mentor 1}
    {:db/id 5 :name "Magneto" :side :evil :powers [:flight :magnetism] :code "M" :rank 0}]`,
);

/** People numbered from 1, each the mentor of the one before. */
export function crowd(size: number): typeof db {
  const person = (id: number): Record<string, Edn> => ({
    "db/id": id,
    name: `person ${id}`,
    age: id % 50,
    ...(id < size && { mentor: id + 1 }),
  });
  return dbWith(
    emptyDb(SCHEMA),
    Array.from({ length: size }, (_, at) => person(at + 1)),
  );
}

/** The rows of an answer as sorted text. */
export const rows = (result: Iterable<unknown>): string[] => Array.from(result, printEdn).sort();

export const ask = (query: string, ...inputs: unknown[]): string[] => rows(q(query, db, ...inputs));

export const rowsOf = (text: string): string[] => rows(parseEdn(text) as Edn[]);

export function permutations<T>(items: readonly T[]): T[][] {
  if (items.length <= 1) return [[...items]];
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

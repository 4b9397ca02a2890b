import { createRequire } from "node:module";
import { type Db, dbWith, type Edn, emptyDb, pull, q } from "../../lib/datalog/index.ts";
import type { Dataset, Field, Row } from "./data.ts";

/** A Datalog engine behind one interface. Text is translated once, outside the timed part. */
export interface DatalogEngine<Database = unknown> {
  empty(dataset: Dataset): Database;
  entityMap(row: Row): object;
  /** Adapts EDN text in which attributes are keywords. */
  dialect(text: string): string;
  dbWith(db: Database, tx: readonly unknown[]): Database;
  q(query: string, db: Database, inputs: readonly unknown[]): unknown;
  pull(db: Database, pattern: string, id: number): unknown;
}

function definitionOf(field: Field): Record<string, string> {
  return {
    ...(field.unique && { "db/unique": "db.unique/identity" }),
    ...(field.ref && { "db/valueType": "db.type/ref" }),
    ...(field.many && { "db/cardinality": "db.cardinality/many" }),
  };
}

export const OURS: DatalogEngine<Db> = {
  empty: ({ fields }) => emptyDb(Object.fromEntries(fields.map((field) => [field.name, definitionOf(field)]))),
  entityMap: ({ id, ...facts }) => ({ "db/id": id, ...facts }),
  dialect: (text) => text,
  dbWith: (db, tx) => dbWith(db, tx as Edn[]),
  q: (query, db, inputs) => q(query, db, ...(inputs as Edn[])),
  pull: (db, pattern, id) => pull(db, pattern, id),
};

interface DataScript {
  empty_db(schema: object): unknown;
  db_with(db: unknown, tx: readonly unknown[]): unknown;
  q(query: string, ...inputs: readonly unknown[]): unknown;
  pull(db: unknown, pattern: string, id: number): unknown;
}

const datascript = createRequire(import.meta.url)("datascript") as DataScript;

function dataScriptDefinition(field: Field): object {
  const traits = Object.entries(definitionOf(field)).map(([key, value]) => [`:${key}`, `:${value}`] as const);
  return { ...Object.fromEntries(traits), ...(field.indexed && { ":db/index": true }) };
}

export const DATASCRIPT: DatalogEngine = {
  empty: ({ fields }) =>
    datascript.empty_db(Object.fromEntries(fields.map((field) => [field.name, dataScriptDefinition(field)]))),
  entityMap: ({ id, ...facts }) => ({ ":db/id": id, ...facts }),
  // From JavaScript, DataScript's attributes are strings.
  dialect: (text) => text.replace(/:(?!find|in\b|with|where)([a-z]+)/g, '"$1"'),
  dbWith: (db, tx) => datascript.db_with(db, tx),
  q: (query, db, inputs) => datascript.q(query, db, ...inputs),
  pull: (db, pattern, id) => datascript.pull(db, pattern, id),
};

export function load<Database>(engine: DatalogEngine<Database>, dataset: Dataset, scale: number): Database {
  const maps = dataset.rows(scale).map((row) => engine.entityMap(row));
  return engine.dbWith(engine.empty(dataset), maps);
}

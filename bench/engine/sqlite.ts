import Database from "libsql";
import type { Dataset, Row } from "./data.ts";

export type Sqlite = Database.Database;

/** The tables that a person would write: a row for each entity, and a link table for each field of many values. */
export function createTables({ name, fields }: Dataset): Sqlite {
  const db = new Database(":memory:");
  const single = fields.filter((field) => !field.many);
  db.exec(`create table ${name} (id integer primary key, ${single.map((field) => field.name).join(", ")})`);
  for (const field of single.filter(({ unique, indexed }) => unique ?? indexed)) {
    db.exec(`create ${field.unique ? "unique " : ""}index by_${field.name} on ${name} (${field.name})`);
  }
  for (const field of fields.filter(({ many }) => many)) {
    const type = field.ref ? "integer" : "text";
    db.exec(`create table ${field.name} (id integer, value ${type}, primary key (id, value)) without rowid`);
    db.exec(`create index by_${field.name} on ${field.name} (value, id)`);
  }
  return db;
}

export function rowInserter(db: Sqlite, { name, fields }: Dataset): (row: Row) => void {
  const columns = ["id", ...fields.filter((field) => !field.many).map((field) => field.name)];
  const insert = db.prepare(`insert into ${name} values (${columns.map(() => "?").join(", ")})`);
  const links = fields
    .filter((field) => field.many)
    .map((field) => ({ field: field.name, insert: db.prepare(`insert into ${field.name} values (?, ?)`) }));
  return (row) => {
    insert.run(columns.map((column) => row[column]));
    for (const link of links) for (const value of row[link.field] as unknown[]) link.insert.run([row.id, value]);
  };
}

export function insertAll(db: Sqlite, dataset: Dataset, rows: readonly Row[]): Sqlite {
  const insert = rowInserter(db, dataset);
  db.exec("begin");
  for (const row of rows) insert(row);
  db.exec("commit");
  return db;
}

export function loadSqlite(dataset: Dataset): Sqlite {
  const db = insertAll(createTables(dataset), dataset, dataset.rows(1));
  db.exec("analyze");
  return db;
}

/** Prepares once; each call gives the rows as arrays. */
export function select(db: Sqlite, sql: string, parameters: readonly unknown[] = []): () => unknown[][] {
  const statement = db.prepare(sql).raw();
  return () => statement.all(parameters) as unknown[][];
}

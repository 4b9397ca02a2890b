// Loads a dataset into each of the three engines.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type DuckDBPreparedStatement, DuckDBInstance } from "@duckdb/node-api";
import Database from "libsql";
import { type Db, dbWith, type Edn, emptyDb } from "../../lib/datalog/index.ts";
import type { Cell, Column, Dataset, Rows, Sql } from "./workload.ts";

export interface Peer {
  readonly run: Sql;
  close(): void;
}

const REF = { "db/valueType": "db.type/ref" };
const ROWS_PER_TRANSACTION = 100_000;

export function loadOurs({ tables = [], edges = [] }: Dataset): Db {
  const refs = tables.flatMap(({ name, columns }) =>
    Object.keys(columns).flatMap((column) => (columns[column].type === "ref" ? [[`${name}/${column}`, REF]] : [])),
  );
  const links = edges.map(({ name }) => [name, { ...REF, "db/cardinality": "db.cardinality/many" }]);
  let db = emptyDb(Object.fromEntries([...refs, ...links]) as Edn);
  for (const { name, firstId, columns } of tables) {
    for (const [column, { cells }] of Object.entries(columns)) {
      const attribute = `${name}/${column}`;
      db = dbWith(
        db,
        cells.map((cell, row) => ["db/add", firstId + row, attribute, cell]),
      );
    }
  }
  for (const { name, pairs } of edges)
    db = dbWith(
      db,
      pairs.map(([a, b]) => ["db/add", a, name, b]),
    );
  return db;
}

interface SqlTable {
  readonly name: string;
  readonly columns: readonly (readonly [name: string, column: Column])[];
}

function sqlTables({ tables = [], edges = [] }: Dataset): SqlTable[] {
  const integers = (cells: readonly number[]): Column => ({ type: "integer", cells });
  return [
    ...tables.map(({ name, firstId, columns }): SqlTable => {
      const ids = Object.values(columns)[0].cells.map((_, row) => firstId + row);
      return { name, columns: [["id", integers(ids)], ...Object.entries(columns)] };
    }),
    ...edges.map(({ name, pairs }): SqlTable => ({
      name,
      columns: [
        ["a", integers(pairs.map(([a]) => a))],
        ["b", integers(pairs.map(([, b]) => b))],
      ],
    })),
  ];
}

/** An instant is text that both peers read, and that sorts by time. */
export const sqlCell = (cell: Cell): number | string =>
  cell instanceof Date ? cell.toISOString().slice(0, 19).replace("T", " ") : cell;

function rowsOf({ columns }: SqlTable, from = 0, to = Infinity): (number | string)[][] {
  return columns[0][1].cells.slice(from, to).map((_, at) => columns.map(([, { cells }]) => sqlCell(cells[from + at])));
}

const DUCKDB_TYPES = { integer: "integer", ref: "integer", double: "double", text: "text", instant: "timestamp" };

export async function loadDuckDb(dataset: Dataset): Promise<Peer> {
  const instance = await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" });
  const connection = await instance.connect();
  const folder = mkdtempSync(join(tmpdir(), "hero-bench-"));
  try {
    for (const table of sqlTables(dataset)) {
      const file = join(folder, "rows.tsv");
      writeFileSync(
        file,
        rowsOf(table)
          .map((row) => row.join("\t"))
          .join("\n"),
      );
      const declared = table.columns.map(([name, { type }]) => `${name} ${DUCKDB_TYPES[type]}`);
      await connection.run(`create table ${table.name} (${declared.join(", ")})`);
      await connection.run(`copy ${table.name} from '${file.replaceAll("'", "''")}' (delimiter '\t', header false)`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const prepared = new Map<string, DuckDBPreparedStatement>();
  return {
    async run(text, ...parameters) {
      const statement = prepared.get(text) ?? (await connection.prepare(text));
      prepared.set(text, statement);
      if (parameters.length > 0) statement.bind(parameters);
      return (await statement.runAndReadAll()).getRowsJS();
    },
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}

const SQLITE_TYPES = { ...DUCKDB_TYPES, double: "real", instant: "text" };

/** Each table has the indexes that a person would give it: on its key, its references and what is searched by. */
export function loadSqlite(dataset: Dataset): Peer {
  const db = new Database(":memory:");
  db.exec("pragma temp_store = memory");
  for (const table of sqlTables(dataset)) {
    const { name, columns } = table;
    const isEdges = columns[0][0] === "a";
    const declared = columns.map(([column, { type }]) => `${column} ${SQLITE_TYPES[type]}`).join(", ");
    db.exec(`create table ${name} (${declared}, primary key ${isEdges ? "(a, b)) without rowid" : "(id))"}`);
    const insert = db.prepare(
      `insert into ${name} select ${columns.map((_, at) => `value ->> ${at}`).join()} from json_each(?)`,
    );
    for (let from = 0; from < columns[0][1].cells.length; from += ROWS_PER_TRANSACTION) {
      insert.run([JSON.stringify(rowsOf(table, from, from + ROWS_PER_TRANSACTION))]);
    }
    const searched = columns.filter(([, { type, indexed }]) => indexed ?? type === "ref").map(([column]) => column);
    for (const [at, key] of (isEdges ? ["b, a"] : searched).entries())
      db.exec(`create index ${name}_${at} on ${name} (${key})`);
  }
  db.exec("analyze");
  const prepared = new Map<string, (parameters: number[]) => Rows>();
  const prepare = (text: string): ((parameters: number[]) => Rows) => {
    const statement = db.prepare(text);
    if (statement.columns().length === 0) return (parameters) => [[statement.run(parameters).changes]];
    statement.raw();
    return (parameters) => statement.all(parameters) as Rows;
  };
  return {
    run(text, ...parameters) {
      const statement = prepared.get(text) ?? prepare(text);
      prepared.set(text, statement);
      return Promise.resolve(statement(parameters));
    },
    close: () => void db.close(),
  };
}

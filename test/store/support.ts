import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, onTestFinished } from "vitest";
import { datoms, type Db, type TxInput } from "../../lib/datalog/index.ts";
import { canonicalEdn } from "../../lib/edn/index.ts";
import {
  type Document,
  type Draft,
  openStore,
  type Store,
  type StoreOptions,
  type ValidRange,
} from "../../lib/store/index.ts";
import { connectPostgresql } from "../../lib/store/storage/postgresql.ts";
import { connectSqlite } from "../../lib/store/storage/sqlite.ts";
import { type Postgres, startPostgres } from "../helpers/postgres.ts";
import { TEST_ORIGIN as origin } from "../helpers/store.ts";

export { origin };

export const SCHEMA = `[
  {:db/ident :name :db/valueType :db.type/string :db/cardinality :db.cardinality/one :db/unique :db.unique/identity}
  {:db/ident :age :db/valueType :db.type/long :db/cardinality :db.cardinality/one}
  {:db/ident :alias :db/valueType :db.type/string :db/cardinality :db.cardinality/many}
  {:db/ident :friend :db/valueType :db.type/ref :db/cardinality :db.cardinality/many}
  {:db/ident :gear :db/valueType :db.type/ref :db/cardinality :db.cardinality/many :db/isComponent true}
  {:db/ident :label :db/valueType :db.type/string :db/cardinality :db.cardinality/one}]`;

export const year = (number: number): number => Date.UTC(number, 0);

/** Removed when the test ends. */
export function tempFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const sqliteUrl = (folder = tempFolder()): string => `file:${join(folder, "store.db")}`;

/** Closed when the test ends. */
export async function open(databaseUrl = sqliteUrl(), options: Partial<StoreOptions> = {}): Promise<Store> {
  const store = await openStore({ databaseUrl, ...options });
  onTestFinished(() => store.close());
  return store;
}

/** A server for the tests of the enclosing suite. */
export function usePostgres(): () => Postgres {
  let postgres: Postgres;
  beforeAll(async () => void (postgres = await startPostgres()));
  afterAll(() => postgres?.stop());
  return () => postgres;
}

/** Declares the same tests for both databases. `newUrl` gives an empty one. */
export function onBothDatabases(declare: (newUrl: () => Promise<string>) => void): void {
  describe("on SQLite", () => declare(async () => sqliteUrl()));
  describe("on PostgreSQL", () => {
    const postgres = usePostgres();
    declare(() => postgres().createDatabase());
  });
}

/** Runs SQL behind the store's back. */
export async function sql(url: string, statement: string): Promise<Record<string, unknown>[]> {
  const connection = url.startsWith("file:")
    ? await connectSqlite(url.slice(5))
    : await connectPostgresql(new URL(url));
  return connection.reader.$queryRawUnsafe<Record<string, unknown>[]>(statement).finally(() => connection.close());
}

export const write = <T>(store: Store, build: (draft: Draft) => T | Promise<T>) => store.write(build, { origin });
export const apply = (store: Store, data: TxInput) => write(store, (draft) => draft.apply(data));
export const put = (store: Store, document: Document, range?: ValidRange) =>
  write(store, (draft) => draft.put(document, range));

/** Every datom with its transaction, comparable between nodes. */
export function contents(db: Db): string[] {
  return Array.from(datoms(db, "eavt"), ({ e, a, v, tx }) => canonicalEdn([e, a, v, tx])).sort();
}

export async function all<T>(items: AsyncIterable<T>): Promise<T[]> {
  const found: T[] = [];
  for await (const item of items) found.push(item);
  return found;
}

/** The files under `folder` whose bytes hold `text`, as UTF-8 or UTF-16. */
export function filesHolding(folder: string, text: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) =>
      [Buffer.from(text), Buffer.from(text, "utf16le")].some((bytes) => readFileSync(path).includes(bytes)),
    );
}

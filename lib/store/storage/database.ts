import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ExplorerError } from "../../support/errors.ts";
import { unavailable } from "../errors.ts";
import { type Client, type Connection, withStorageErrors } from "./connection.ts";
import { FORMAT, migrate, storedFormat } from "./migrations.ts";
import { Tables } from "./tables.ts";

/**
 * Why a database is opened:
 * - "read" needs an existing store, and changes nothing.
 * - "follow" changes nothing in an existing store until `prepareToWrite` is called. It creates a missing one.
 * - "write" creates the store or migrates it.
 * - "archive" is like "write", but leaves SQLite as a single file with no write-ahead log, as a backup needs.
 */
type Purpose = "read" | "follow" | "write" | "archive";

/** SQLite or PostgreSQL, through Prisma. */
export class Database {
  /** The tables, for calls outside a transaction. */
  readonly tables: Tables;
  private readonly connection: Connection;
  private isPrepared = false;

  private constructor(connection: Connection) {
    this.connection = connection;
    this.tables = new Tables(connection, connection.reader);
  }

  static async open(url: string, purpose: Purpose, warn?: (message: string) => void): Promise<Database> {
    const connection = await connect(url, purpose, warn);
    const database = new Database(connection);
    try {
      const isNew = (await withStorageErrors(connection, () => storedFormat(connection))) === 0;
      if (purpose === "read" && isNew) throw noStore(connection.name);
      if (purpose === "archive") await withStorageErrors(connection, () => migrate(connection));
      else if (purpose === "write" || isNew) await database.prepareToWrite();
    } catch (error) {
      await connection.close();
      throw error;
    }
    return database;
  }

  /** False while the database is only being followed. */
  get isWritable(): boolean {
    return this.isPrepared;
  }

  /** Creates the store or migrates it, unless that has been done. */
  async prepareToWrite(): Promise<void> {
    if (this.isPrepared) return;
    const { connection } = this;
    await withStorageErrors(connection, async () => {
      await connection.prepare();
      if ((await storedFormat(connection)) < FORMAT) await migrate(connection);
    });
    this.isPrepared = true;
  }

  get name(): string {
    return this.connection.name;
  }

  /** Runs `work` atomically, under a lock that excludes writers in every process. Resolves once it is durable. */
  writeTransaction<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    return this.transaction("writeTransaction", work);
  }

  /** Runs `work` on one unchanging state of the database, without blocking writers. */
  readTransaction<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    return this.transaction("readTransaction", work);
  }

  vacuum(): Promise<void> {
    return withStorageErrors(this.connection, () => this.connection.vacuum());
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async transaction<T>(
    kind: "writeTransaction" | "readTransaction",
    work: (tables: Tables) => Promise<T>,
  ): Promise<T> {
    // An error from `work` is rethrown as it is, so that it is not reported as a failure of the database.
    const thrown: unknown[] = [];
    const run = (client: Client): Promise<T> =>
      work(new Tables(this.connection, client)).catch((error: unknown) => {
        thrown.push(error);
        throw error;
      });
    return withStorageErrors(this.connection, () => this.connection[kind](run)).catch((error: unknown) => {
      throw thrown.length > 0 ? thrown[0] : error;
    });
  }
}

/** The absolute path that a `file:` URL names. As in Prisma, `file:name` is relative and taken literally. */
export function pathOfFileUrl(url: string): string {
  return url.startsWith("file://") ? fileURLToPath(url) : resolve(url.slice("file:".length));
}

async function connect(url: string, purpose: Purpose, warn?: (message: string) => void): Promise<Connection> {
  if (/^postgres(ql)?:\/\//.test(url) && URL.canParse(url)) {
    return (await import("./postgresql.ts")).connectPostgresql(new URL(url), warn);
  }
  if (!/^file:(\/\/\/|\/(?!\/)|[^/])/.test(url)) {
    throw new ExplorerError("DATABASE_URL must be file:PATH or postgresql://USER:PASSWORD@HOST:PORT/DATABASE.", {
      code: "bad-database-url",
    });
  }
  const path = pathOfFileUrl(url);
  if (purpose === "read" && !existsSync(path)) throw noStore(path);
  const { connectSqlite } = await import("./sqlite.ts");
  return connectSqlite(path).catch((error: unknown) => {
    throw unavailable(`the database ${path}`, error);
  });
}

function noStore(place: string): ExplorerError {
  return new ExplorerError(`There is no store in ${place}.`, { code: "no-store", kind: "not-found" });
}

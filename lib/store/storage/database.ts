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
 * - "write" creates the store or migrates it.
 * - "archive" is like "write", but leaves SQLite as a single file with no write-ahead log, as a backup needs.
 */
type Purpose = "read" | "write" | "archive";

/** SQLite or PostgreSQL, through Prisma. */
export class Database {
  /** The tables, for calls outside a transaction. */
  readonly tables: Tables;
  private readonly connection: Connection;

  private constructor(connection: Connection) {
    this.connection = connection;
    this.tables = new Tables(connection, connection.reader);
  }

  static async open(url: string, purpose: Purpose): Promise<Database> {
    const connection = await connect(url, purpose);
    try {
      await withStorageErrors(connection, async () => {
        const format = await storedFormat(connection);
        if (purpose === "read" && format === 0) throw noStore(connection.name);
        if (purpose === "write") await connection.prepare();
        if (purpose !== "read" && format < FORMAT) await migrate(connection);
      });
    } catch (error) {
      await connection.close();
      throw error;
    }
    return new Database(connection);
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

async function connect(url: string, purpose: Purpose): Promise<Connection> {
  if (/^postgres(ql)?:\/\//.test(url) && URL.canParse(url)) {
    return (await import("./postgresql.ts")).connectPostgresql(new URL(url));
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

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ExplorerError } from "../../support/errors.ts";
import { unavailable } from "../failures.ts";
import { type Client, type Connection, guarded } from "./connection.ts";
import { FORMAT, migrate, storedFormat } from "./migrations.ts";
import { Tables } from "./tables.ts";

/**
 * To "read" needs a store, and changes nothing. To "write" creates or migrates one. So does "archive", but it leaves
 * SQLite as a single file, with no write-ahead log.
 */
type Purpose = "read" | "write" | "archive";

/** SQLite or PostgreSQL, through Prisma. */
export class Database {
  /** Outside any transaction. */
  readonly tables: Tables;
  private readonly connection: Connection;

  private constructor(connection: Connection) {
    this.connection = connection;
    this.tables = new Tables(connection, connection.reader);
  }

  static async open(url: string, purpose: Purpose): Promise<Database> {
    const connection = await connect(url, purpose);
    try {
      await guarded(connection, async () => {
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

  /** All or nothing, while no other process writes. Resolves once it is durable. */
  exclusively<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    return this.transaction("exclusively", work);
  }

  /** Reads one unchanging state, and holds up no writer. */
  consistently<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    return this.transaction("consistently", work);
  }

  scrub(): Promise<void> {
    return guarded(this.connection, () => this.connection.scrub());
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  private async transaction<T>(kind: "exclusively" | "consistently", work: (tables: Tables) => Promise<T>): Promise<T> {
    // What `work` throws is its own affair, and must not pass for a failure of the database.
    const thrown: unknown[] = [];
    const run = (client: Client): Promise<T> =>
      work(new Tables(this.connection, client)).catch((error: unknown) => {
        thrown.push(error);
        throw error;
      });
    return guarded(this.connection, () => this.connection[kind](run)).catch((error: unknown) => {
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

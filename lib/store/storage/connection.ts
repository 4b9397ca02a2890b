import { ExplorerError } from "../../support/errors.ts";
import { driverErrorOf, unavailable } from "../errors.ts";
import type { Prisma } from "../generated/sqlite/client.ts";

export type Provider = "sqlite" | "postgresql";

/** The providers' generated clients have the same models, so one type stands for both. */
export type Client = Prisma.TransactionClient;

export interface DocumentRow {
  readonly hash: string;
  readonly idHash: string;
  readonly pack: string | null;
  readonly body: string | null;
}

/** PostgreSQL's SQLSTATE for a character that the database's encoding lacks. */
const UNTRANSLATABLE_CHARACTER = "22P05";

/** How long a writer waits for another process's transaction. */
export const LOCK_WAIT_MS = 60_000;

/** Prisma's own limits, of a few seconds, would end a large load or a backup. */
export const TRANSACTION_LIMITS = { maxWait: 2 * LOCK_WAIT_MS, timeout: 24 * 3_600_000 };

/** Everything that differs between SQLite and PostgreSQL. */
export interface Connection {
  readonly provider: Provider;
  /** Names the database in messages. It holds no credentials. */
  readonly name: string;
  /** The client for reads outside a transaction. It never waits for a writer. */
  readonly reader: Client;
  /** A transaction that no other writer, in any process, overlaps. */
  writeTransaction<T>(work: (client: Client) => Promise<T>): Promise<T>;
  /** A transaction that reads one unchanging state. */
  readTransaction<T>(work: (client: Client) => Promise<T>): Promise<T>;
  hasTables(client: Client): Promise<boolean>;
  /** Readies the database for migrations and writes. */
  prepare(): Promise<void>;
  /** Documents are inserted, selected and deleted in raw SQL, which is several times faster than Prisma's models. */
  insertDocuments(client: Client, rows: readonly DocumentRow[]): Promise<unknown>;
  selectDocuments(client: Client, hashes: readonly string[]): Promise<DocumentRow[]>;
  deleteDocuments(client: Client, idHashes: readonly string[]): Promise<unknown>;
  /** Of these idempotency records, the bodies in which format 1 stored a bare NUL, each as a JSON string. */
  escapeAnswersWithNul(client: Client, keyHashes: readonly string[]): Promise<Map<string, string>>;
  /** Removes the bytes of deleted rows from the database's files. */
  vacuum(): Promise<void>;
  close(): Promise<void>;
}

/** Runs a call to the database, and turns the driver's errors into ours. */
export async function withStorageErrors<T>(connection: Connection, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    const { originalCode, originalMessage = "" } = driverErrorOf(error);
    if (originalCode === UNTRANSLATABLE_CHARACTER) throw notUtf8(connection.name, originalMessage);
    throw unavailable(`the database ${connection.name}`, error);
  }
}

/** The server's message names the encoding, in any language. It also holds content, so it is not repeated. */
function notUtf8(place: string, serverMessage: string): ExplorerError {
  const encoding = serverMessage.match(/\b[A-Z][A-Z\d_]{2,}\b/g)?.findLast((name) => name !== "UTF8") ?? "another";
  return new ExplorerError(
    `The database ${place} has the encoding ${encoding}, not UTF-8, and cannot hold a character of this write.`,
    {
      code: "database-encoding",
      hint: "Back up the store, and restore it into a database created with ENCODING 'UTF8'.",
    },
  );
}

import { mkdir } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { PrismaClient } from "../generated/sqlite/client.ts";
import { type Connection, type DocumentRow, TRANSACTION_LIMITS } from "./connection.ts";
import { releaseClosedConnections, SqliteAdapter } from "./sqlite-adapter.ts";

const TRUNCATE_TRIES = 40;
const TRUNCATE_PAUSE_MS = 50;

export async function connectSqlite(path: string): Promise<Connection> {
  await mkdir(dirname(path), { recursive: true });
  const url = pathToFileURL(path).href;
  const reader = new PrismaClient({ adapter: new SqliteAdapter(url, "DEFERRED") });
  const writer = new PrismaClient({ adapter: new SqliteAdapter(url, "IMMEDIATE") });

  /** False while another connection still reads from the write-ahead log. */
  async function emptyWriteAheadLog(): Promise<boolean> {
    const [outcome] = await writer.$queryRaw<{ busy: bigint }[]>`PRAGMA wal_checkpoint(TRUNCATE)`;
    return Number(outcome.busy) === 0;
  }

  return {
    provider: "sqlite",
    name: path,
    reader,
    writeTransaction: (work) => writer.$transaction(work, TRANSACTION_LIMITS),
    readTransaction: (work) => reader.$transaction(work, TRANSACTION_LIMITS),
    async hasTables(client) {
      return (await client.$queryRaw<unknown[]>`SELECT name FROM sqlite_master WHERE name = 'store_head'`).length > 0;
    },
    async prepare() {
      await writer.$queryRaw`PRAGMA journal_mode = WAL`;
    },
    insertDocuments: (client, rows) =>
      client.$executeRawUnsafe(
        `INSERT OR IGNORE INTO document (hash, id_hash, pack, body) VALUES ${rows.map(() => "(?, ?, ?, ?)").join()}`,
        ...rows.flatMap(({ hash, idHash, pack, body }) => [hash, idHash, pack, body]),
      ),
    async selectDocuments(client, hashes) {
      // One JSON value crosses the driver much faster than many rows.
      const [{ found }] = await client.$queryRaw<{ found: string }[]>`
        SELECT json_group_array(json_object('hash', hash, 'idHash', id_hash, 'pack', pack, 'body', body)) AS found
        FROM document WHERE hash IN (SELECT value FROM json_each(${JSON.stringify(hashes)}))`;
      return JSON.parse(found) as DocumentRow[];
    },
    deleteDocuments: (client, idHashes) => client.$executeRaw`
      DELETE FROM document WHERE id_hash IN (SELECT value FROM json_each(${JSON.stringify(idHashes)}))`,
    async escapeAnswersWithNul(client, keyHashes) {
      const rows = await client.$queryRaw<{ keyHash: string; body: string }[]>`
        SELECT key_hash AS keyHash, json_quote(body) AS body FROM answer
        WHERE key_hash IN (SELECT value FROM json_each(${JSON.stringify(keyHashes)})) AND instr(CAST(body AS BLOB), x'00')`;
      return new Map(rows.map(({ keyHash, body }) => [keyHash, body]));
    },
    async vacuum() {
      // `secure_delete` zeroes a deleted row, but not the stale copies left when it moved between pages.
      await writer.$executeRaw`VACUUM`;
      for (let tries = 1; !(await emptyWriteAheadLog()); tries++) {
        if (tries === TRUNCATE_TRIES) throw new Error("another process is still reading the write-ahead log");
        await sleep(TRUNCATE_PAUSE_MS);
      }
    },
    async close() {
      await Promise.allSettled([reader.$disconnect(), writer.$disconnect()]);
      await releaseClosedConnections();
    },
  };
}

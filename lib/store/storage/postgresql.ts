import { Socket } from "node:net";
import { PrismaPg } from "@prisma/adapter-pg";
import { PrismaClient } from "../generated/postgresql/client.ts";
import { type Client, type Connection, LOCK_WAIT_MS, TRANSACTION_LIMITS } from "./connection.ts";

const CONNECT_TIMEOUT_MS = 5000;
const CLOSE_TIMEOUT_MS = 1000;
/** After this long without traffic, we drop the connection, and the server ends an idle writer's transaction. */
const IDLE_TIMEOUT_MS = 2 * LOCK_WAIT_MS;

export function connectPostgresql(url: URL): Connection {
  const schema = url.searchParams.get("schema") ?? undefined;
  const quotedSchema = schema === undefined ? undefined : `"${schema.replaceAll('"', '""')}"`;
  const sockets = new Set<Socket>();
  const pool = {
    connectionString: url.href,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    options: quotedSchema && `-c search_path=${quotedSchema.replace(/[\\ ]/g, "\\$&")}`,
    stream: () => {
      const socket: Socket = socketWithIdleTimeout().once("close", () => sockets.delete(socket));
      sockets.add(socket);
      return socket;
    },
  };
  const prisma = new PrismaClient({ adapter: new PrismaPg(pool, { schema }) });
  const asClient = (client: unknown): Client => client as Client;
  const lockName = `hero-explorer/${schema ?? "public"}`;

  return {
    provider: "postgresql",
    name: `postgresql://${url.host}${url.pathname}`,
    reader: asClient(prisma),
    writeTransaction: (work) =>
      prisma.$transaction(
        async (client) => {
          await client.$executeRaw`SELECT
            set_config('lock_timeout', ${String(LOCK_WAIT_MS)}, true),
            set_config('idle_in_transaction_session_timeout', ${String(IDLE_TIMEOUT_MS)}, true),
            set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true)`;
          await client.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${lockName}, 0))`;
          return work(asClient(client));
        },
        { ...TRANSACTION_LIMITS, isolationLevel: "ReadCommitted" },
      ),
    readTransaction: (work) =>
      prisma.$transaction((client) => work(asClient(client)), {
        ...TRANSACTION_LIMITS,
        isolationLevel: "RepeatableRead",
      }),
    async hasTables(client) {
      const found = await client.$queryRaw<unknown[]>`
        SELECT 1 FROM pg_tables WHERE tablename = 'store_head' AND schemaname = ${schema ?? "public"}`;
      return found.length > 0;
    },
    async prepare() {
      if (quotedSchema === undefined) return;
      await this.writeTransaction(async (client) => {
        const found = await client.$queryRaw<unknown[]>`SELECT 1 FROM pg_namespace WHERE nspname = ${schema}`;
        if (found.length === 0) await client.$executeRawUnsafe(`CREATE SCHEMA ${quotedSchema}`);
      });
    },
    insertDocuments: (client, rows) => client.$executeRaw`
      INSERT INTO document (hash, id_hash, pack, body)
      SELECT * FROM json_to_recordset(${JSON.stringify(rows)}::json) AS r (hash text, "idHash" text, pack text, body text)
      ON CONFLICT DO NOTHING`,
    selectDocuments: (client, hashes) => client.$queryRaw`
      SELECT hash, id_hash AS "idHash", pack, body FROM document
      WHERE hash = ANY (string_to_array(${hashes.join(",")}, ','))`,
    deleteDocuments: (client, idHashes) => client.$executeRaw`
      DELETE FROM document WHERE id_hash IN (SELECT unnest(string_to_array(${idHashes.join(",")}, ',')))`,
    async vacuum() {
      await prisma.$executeRaw`VACUUM document, answer, log_entry`;
    },
    async close() {
      const forceClose = setTimeout(() => sockets.forEach((socket) => socket.destroy()), CLOSE_TIMEOUT_MS);
      await prisma.$disconnect().finally(() => clearTimeout(forceClose));
    },
  };
}

/** A socket that closes when idle too long. A query timeout instead would return it to the pool in mid-transaction. */
function socketWithIdleTimeout(): Socket {
  const socket = new Socket();
  return socket.setTimeout(IDLE_TIMEOUT_MS, () => socket.destroy(new Error("the server has stopped answering")));
}

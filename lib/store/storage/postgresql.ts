import { Socket } from "node:net";
import { PrismaPg } from "@prisma/adapter-pg";
import { ExplorerError } from "../../support/errors.ts";
import { unavailable } from "../errors.ts";
import { PrismaClient } from "../generated/postgresql/client.ts";
import { type Client, type Connection, LOCK_WAIT_MS, TRANSACTION_LIMITS } from "./connection.ts";
import { connectWithSslMode } from "./postgresql-tls.ts";

const CONNECT_TIMEOUT_MS = 5000;
const CLOSE_TIMEOUT_MS = 1000;
/** After this long without traffic, we drop the connection, and the server ends an idle writer's transaction. */
const IDLE_TIMEOUT_MS = 2 * LOCK_WAIT_MS;
const HEARTBEAT_MS = 1000;
/** The tables from which an eviction deletes. */
const VACUUMED_TABLES = ["document", "answer", "log_entry"];

type PoolConfig = ConstructorParameters<typeof PrismaPg>[0];

/** The schema of a URL that names none: the first in the role's search path that holds a store, or else the first. */
const DEFAULT_SCHEMA = `
  SELECT coalesce((
    SELECT name::text FROM unnest(current_schemas(false)) WITH ORDINALITY AS path (name, position)
    WHERE has_table_privilege(to_regclass(format('%I.store_head', name)), 'SELECT')
    ORDER BY position LIMIT 1
  ), current_schema()::text)`;

/**
 * Connects to PostgreSQL, directly or through a pooler. A pooler gives each transaction whichever session is free, so
 * nothing here relies on a session: every statement names its schema, and settings and locks last for one transaction.
 */
export async function connectPostgresql(url: URL, warn?: (message: string) => void): Promise<Connection> {
  const name = `postgresql://${url.host}${url.pathname}`;
  const sockets = new Set<Socket>();
  const poolAt = (connectionString: string): PoolConfig => ({
    connectionString,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    stream: () => {
      const socket: Socket = socketWithIdleTimeout().once("close", () => sockets.delete(socket));
      sockets.add(socket);
      return socket;
    },
  });
  const { pool, defaultSchema } = await connectWithSslMode(
    url,
    async (address) => ({ pool: poolAt(address), defaultSchema: await readDefaultSchema(poolAt(address)) }),
    warn,
  ).catch((error: unknown) => {
    throw unavailable(`the database ${name}`, error);
  });
  const schema = url.searchParams.get("schema") || defaultSchema;
  if (schema === undefined) throw noSchema(name);
  const prisma = new PrismaClient({ adapter: new PrismaPg(pool, { schema }) });
  return {
    provider: "postgresql",
    name,
    ...statementsIn(schema, prisma),
    async close() {
      const forceClose = setTimeout(() => sockets.forEach((socket) => socket.destroy()), CLOSE_TIMEOUT_MS);
      await prisma.$disconnect().finally(() => clearTimeout(forceClose));
    },
  };
}

function statementsIn(schema: string, prisma: PrismaClient): Omit<Connection, "provider" | "name" | "close"> {
  const quotedSchema = `"${schema.replaceAll('"', '""')}"`;
  const table = (name: string): string => `${quotedSchema}.${name}`;
  const writeTransaction: Connection["writeTransaction"] = (work) =>
    prisma.$transaction(
      async (client) => {
        // The search path is for migrations, whose SQL cannot know the schema.
        await client.$executeRaw`SELECT
          set_config('search_path', ${quotedSchema}, true),
          set_config('lock_timeout', ${String(LOCK_WAIT_MS)}, true),
          set_config('idle_in_transaction_session_timeout', ${String(IDLE_TIMEOUT_MS)}, true),
          set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true)`;
        await client.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`hero-explorer/${schema}`}, 0))`;
        return withHeartbeat(asClient(client), work);
      },
      { ...TRANSACTION_LIMITS, isolationLevel: "ReadCommitted" },
    );

  return {
    reader: asClient(prisma),
    writeTransaction,
    readTransaction: (work) =>
      prisma.$transaction((client) => withHeartbeat(asClient(client), work), {
        ...TRANSACTION_LIMITS,
        isolationLevel: "RepeatableRead",
      }),
    async hasTables(client) {
      const found = await client.$queryRaw<unknown[]>`
        SELECT 1 FROM pg_tables WHERE tablename = 'store_head' AND schemaname = ${schema}`;
      return found.length > 0;
    },
    async prepare() {
      const exists = async (client: Client): Promise<boolean> =>
        (await client.$queryRaw<unknown[]>`SELECT 1 FROM pg_namespace WHERE nspname = ${schema}`).length > 0;
      if (await exists(asClient(prisma))) return;
      await writeTransaction(async (client) => {
        if (!(await exists(client))) await client.$executeRawUnsafe(`CREATE SCHEMA ${quotedSchema}`);
      });
    },
    insertDocuments: (client, rows) =>
      client.$executeRawUnsafe(
        `INSERT INTO ${table("document")} (hash, id_hash, pack, body)
        SELECT * FROM json_to_recordset($1::json) AS r (hash text, "idHash" text, pack text, body text)
        ON CONFLICT DO NOTHING`,
        JSON.stringify(rows),
      ),
    selectDocuments: (client, hashes) =>
      client.$queryRawUnsafe(
        `SELECT hash, id_hash AS "idHash", pack, body FROM ${table("document")}
        WHERE hash = ANY (string_to_array($1, ','))`,
        hashes.join(","),
      ),
    deleteDocuments: (client, idHashes) =>
      client.$executeRawUnsafe(
        `DELETE FROM ${table("document")} WHERE id_hash IN (SELECT unnest(string_to_array($1, ',')))`,
        idHashes.join(","),
      ),
    escapeAnswersWithNul: () => Promise.resolve(new Map()),
    async vacuum() {
      await prisma.$executeRawUnsafe(`VACUUM ${VACUUMED_TABLES.map(table).join(", ")}`);
      // VACUUM succeeds even if it has skipped every table.
      const skipped = await prisma.$queryRaw<{ name: string; owner: string }[]>`
        SELECT relname::text AS name, pg_get_userbyid(relowner)::text AS owner
        FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace, pg_database
        WHERE datname = current_database() AND nspname = ${schema}
          AND relname = ANY (string_to_array(${VACUUMED_TABLES.join()}, ','))
          AND NOT pg_has_role(relowner, 'USAGE') AND NOT pg_has_role(datdba, 'USAGE')
          AND CASE WHEN current_setting('server_version_num')::int < 170000 THEN true
            ELSE NOT has_table_privilege(pg_class.oid, 'MAINTAIN') END
        ORDER BY name`;
      if (skipped.length > 0) throw vacuumSkipped(skipped);
    },
  };
}

const asClient = (client: unknown): Client => client as Client;

async function readDefaultSchema(pool: PoolConfig): Promise<string | undefined> {
  const driver = await new PrismaPg(pool).connect();
  try {
    const { rows } = await driver.queryRaw({ sql: DEFAULT_SCHEMA, args: [], argTypes: [] });
    return typeof rows[0][0] === "string" ? rows[0][0] : undefined;
  } finally {
    await driver.dispose();
  }
}

/**
 * Keeps a transaction from counting as idle while `work` waits for something else, such as a bucket. A process that has
 * frozen sends no heartbeat, so it still loses its lock.
 */
async function withHeartbeat<T>(client: Client, work: (client: Client) => Promise<T>): Promise<T> {
  let beat: Promise<unknown> | undefined;
  let failure: { readonly error: unknown } | undefined;
  const timer = setInterval(() => {
    beat ??= client.$executeRaw`SELECT 1`
      .catch((error: unknown) => (failure ??= { error }))
      .finally(() => (beat = undefined));
  }, HEARTBEAT_MS);
  const result = await work(client).finally(() => {
    clearInterval(timer);
    return beat;
  });
  // After a failed statement, PostgreSQL answers COMMIT by rolling back, without an error.
  if (failure) throw failure.error;
  return result;
}

/** A socket that closes when idle too long. A query timeout instead would return it to the pool in mid-transaction. */
function socketWithIdleTimeout(): Socket {
  const socket = new Socket();
  return socket.setTimeout(IDLE_TIMEOUT_MS, () => socket.destroy(new Error("the server has stopped answering")));
}

function noSchema(place: string): ExplorerError {
  return new ExplorerError(`No schema in the search path of ${place} exists, or the role may use none of them.`, {
    code: "bad-database-url",
    hint: "Name one in DATABASE_URL, as ?schema=NAME.",
  });
}

function vacuumSkipped(tables: readonly { name: string; owner: string }[]): ExplorerError {
  return new ExplorerError(
    `PostgreSQL skipped the VACUUM of ${tables.map(({ name }) => name).join(", ")}, because this role is not the ` +
      `owner, so the deleted rows are still in its files. Start a node as the owner, ${tables[0].owner}, or grant ` +
      "this role MAINTAIN on the tables.",
    { code: "vacuum-skipped", kind: "unavailable" },
  );
}

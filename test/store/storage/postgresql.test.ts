import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { verifyStore } from "../../../lib/store/index.ts";
import { connectPostgresql } from "../../../lib/store/storage/postgresql.ts";
import { open, put, sql, usePostgres, write } from "../support.ts";

const postgres = usePostgres();

async function run(url: string, ...statements: string[]): Promise<void> {
  const connection = await connectPostgresql(new URL(url));
  try {
    for (const statement of statements) await connection.reader.$executeRawUnsafe(statement);
  } finally {
    await connection.close();
  }
}

async function newRole(url: string, username: string): Promise<string> {
  await run(url, `CREATE ROLE ${username} LOGIN PASSWORD 'pw'`);
  return Object.assign(new URL(url), { username, password: "pw" }).href;
}

const schemasWithStores = async (url: string) =>
  (await sql(url, "SELECT schemaname::text AS s FROM pg_tables WHERE tablename = 'document' ORDER BY 1")).map(
    ({ s }) => s,
  );

async function expectWorking(databaseUrl: string): Promise<void> {
  const warn = vi.fn();
  const store = await open(databaseUrl, { warn });
  for (const id of [1, 2]) await put(store, { "xt/id": id });
  await write(store, (draft) => draft.evict(1));
  expect(await verifyStore({ databaseUrl })).toEqual({ transactions: 3, documents: 1, problems: [] });
  expect(warn).not.toHaveBeenCalled();
}

it("keeps to its schema with options= in the URL, and passes them on", async () => {
  const url = await postgres().createDatabase();
  await expectWorking(url);
  const withOptions = `${url}?schema=other&options=${encodeURIComponent("-c statement_timeout=54321")}`;
  await expectWorking(withOptions);
  expect(await sql(withOptions, "SELECT current_setting('statement_timeout') AS t")).toEqual([{ t: "54321ms" }]);
  await run(url, "CREATE SCHEMA third");
  await expectWorking(`${url}?options=-csearch_path%3Dthird`);
  expect(await schemasWithStores(url)).toEqual(["other", "public", "third"]);
  await expect(open(`${url}?options=-csearch_path%3Dabsent`)).rejects.toThrow(/No schema in the search path/);
});

it("uses a role's own schema, beside a store in public that the role may not read", async () => {
  const url = await postgres().createDatabase();
  await expectWorking(url);
  const tenant = await newRole(url, "tenant");
  await run(url, "CREATE SCHEMA AUTHORIZATION tenant");
  await expectWorking(tenant);
  expect(await schemasWithStores(url)).toEqual(["public", "tenant"]);
});

it("still finds its store in public after its role has got a schema", async () => {
  const url = await postgres().createDatabase();
  await expectWorking(url);
  await run(url, "CREATE SCHEMA hero");
  expect((await open(url)).latest()?.txId).toBe(2);
  expect(await schemasWithStores(url)).toEqual(["public"]);
});

it("gets back documents that went to public, by the SQL in the docs", async () => {
  const url = await postgres().createDatabase();
  const databaseUrl = `${url}?schema=heroes`;
  await put(await open(url), { "xt/id": "theirs" });
  await put(await open(databaseUrl), { "xt/id": "ours" });
  await run(url, "INSERT INTO public.document SELECT * FROM heroes.document", "DELETE FROM heroes.document");
  await run(url, /```sql\n(.*?)```/s.exec(readFileSync("docs/how-to/back-up-and-restore.md", "utf8"))![1]);
  expect(await verifyStore({ databaseUrl })).toEqual({ transactions: 1, documents: 1, problems: [] });
});

it("says that VACUUM was skipped for a role that does not own the tables, until it may run it", async () => {
  const [url, warn] = [await postgres().createDatabase(), vi.fn()];
  await (await open(url)).close();
  const guest = await newRole(url, "guest");
  await run(url, "GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO guest");
  const store = await open(guest, { warn });
  await put(store, { "xt/id": 1 });
  await write(store, (draft) => draft.evict(1));
  await store.close();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/not yet fully erased.*skipped the VACUUM.*owner, hero/)]]);

  await run(url, "GRANT MAINTAIN ON ALL TABLES IN SCHEMA public TO guest");
  await open(guest, { warn });
  expect(warn).toHaveBeenCalledOnce();
  expect(await sql(url, "SELECT erased_tx_id AS erased FROM store_head")).toEqual([{ erased: 1 }]);
});

it("names the encoding of a database that cannot hold a write, and takes the writes that it can", async () => {
  const url = await postgres().createDatabase();
  await run(url, "CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0");
  const latin = Object.assign(new URL(url), { pathname: "/latin" }).href;
  const store = await open(latin);
  await expect(put(store, { "xt/id": 1, name: "嵐" })).rejects.toMatchObject({
    code: "database-encoding",
    kind: "invalid",
    message: expect.stringContaining("has the encoding LATIN1, not UTF-8"),
  });
  await put(store, { "xt/id": 1, name: "Tempête" });
  expect(await verifyStore({ databaseUrl: latin })).toEqual({ transactions: 1, documents: 1, problems: [] });
});

it.each(["writeTransaction", "readTransaction"] as const)("keeps a %s alive while it waits", async (kind) => {
  const connection = await connectPostgresql(new URL(await postgres().createDatabase()));
  const waiting = connection[kind](async (client) => {
    await client.$executeRaw`SET LOCAL idle_in_transaction_session_timeout = 3000`;
    await sleep(3500);
    return client.$queryRaw`SELECT 1 AS alive`;
  });
  expect(await waiting.finally(() => connection.close())).toEqual([{ alive: 1 }]);
});

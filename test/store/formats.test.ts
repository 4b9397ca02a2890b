import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { pull, q } from "../../lib/datalog/index.ts";
import { kw } from "../../lib/edn/index.ts";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { restoreStore, verifyStore } from "../../lib/store/index.ts";
import { FORMAT } from "../../lib/store/storage/migrations.ts";
import { all, apply, open, origin, sql, sqliteUrl, year } from "./support.ts";

// A fixture is a store as a released version wrote it. It is never rewritten.
const FORMAT_1 = join(import.meta.dirname, "fixtures/format-1.db");
const FORMAT_2 = join(import.meta.dirname, "fixtures/format-2.db");

it.each<[string, (databaseUrl: string) => unknown]>([
  ["opens", (databaseUrl) => copyFileSync(FORMAT_1, databaseUrl.slice("file:".length))],
  ["restores", (databaseUrl) => restoreStore(FORMAT_1, { databaseUrl })],
])("%s a store of format 1, with its history, an abort and an eviction", async (_, install) => {
  const databaseUrl = sqliteUrl();
  await install(databaseUrl);
  const store = await open(databaseUrl);
  const powers = async (txId?: number) => pull((await store.at({ txId })).db, ["powers"], ["name", "Storm"]);
  expect(await powers(0)).toEqual({ powers: [kw("flight")] });
  expect(await powers()).toEqual({ powers: [kw("flight"), kw("weather-control")] });

  const worn = async (when: number) => (await (await store.at({ validTime: year(when) })).document(kw("robin")))?.worn;
  expect(await Promise.all([1939, 1950, 1985, 1990, 2001].map(worn))).toEqual([
    undefined,
    ["Dick", "Dick"],
    ["Jason"],
    ["Dick", "Dick"],
    undefined,
  ]);
  expect(await (await store.at({ txId: 2 })).document("spy")).toBeUndefined();

  const log = await all(store.log());
  expect(log.map(({ ops }) => ops.map(({ op }) => op).join())).toEqual([
    "put,put,put",
    "put",
    "call,put,put,put",
    "",
    "match,evict,delete",
  ]);
  expect(log[0]).toMatchObject({ txTime: year(2025), origin: { kind: "files", files: [{ name: "heroes.csv" }] } });
  expect(log[3]).toMatchObject({ committed: false, abortReason: "Not today." });
  const retried = await store.write(() => ({}), { origin, idempotency: { key: "first", requestHash: "same" } });
  expect(retried).toMatchObject({ tx: { txId: 1 }, value: { name: "Storm" }, repeated: true });

  const { value } = await apply(store, '[{:db/id "new" :name "Rogue"}]');
  expect(value.tempids.new).toBe(1_000_004);
  expect(await verifyStore({ databaseUrl })).toEqual({ transactions: 6, documents: 7, problems: [] });
});

it.each<[string, (databaseUrl: string) => unknown]>([
  ["opens", (databaseUrl) => copyFileSync(FORMAT_2, databaseUrl.slice("file:".length))],
  ["restores", (databaseUrl) => restoreStore(FORMAT_2, { databaseUrl })],
])("%s a store of format 2, with blocks that were put, overridden, deleted and rewritten", async (_, install) => {
  const databaseUrl = sqliteUrl();
  await install(databaseUrl);
  const store = await open(databaseUrl);
  const row = async (key: number, txId?: number) => (await store.at({ txId })).document(1_000_007 + key);
  expect((await all(store.log())).map(({ ops }) => ops.map(({ op }) => op).join())).toEqual([
    "put-block,put,put,put,put,put,put",
    "put-block",
    "put",
    "delete-block",
    "evict,rewrite-block,rewrite-block",
  ]);
  const third = { "xt/id": 1_000_010, "t/key": 3, "t/name": "row 3 é", "t/when": new Date("2024-01-04") };
  expect(await row(3, 0)).toEqual({ ...third, "t/price": 3.25, "t/tags": new Set(["odd", "row"]) });
  expect(await row(3, 1)).toMatchObject({ ...third, "t/price": 1 / 4 });
  expect(await row(2)).toMatchObject({ "t/name": "edited", "t/price": 1 / 3 });
  expect([await row(99, 2), await row(99), await row(5, 0)]).toMatchObject([{ "t/key": 99 }, undefined, undefined]);
  expect(q("[:find (count ?e) . :where [?e :t/key]]", (await store.at()).db)).toBe(59);
  expect(await verifyStore({ databaseUrl })).toEqual({ transactions: 5, documents: 145, problems: [] });
});

it("upgrades all or nothing, so that a process that dies during it leaves a whole store of format 1", async () => {
  const databaseUrl = sqliteUrl();
  copyFileSync(FORMAT_1, databaseUrl.slice("file:".length));
  const script = join(import.meta.dirname, "faults/dying-upgrade-process.ts");
  expect(spawnSync(process.execPath, ["--import", "tsx", script, databaseUrl]).signal).toBe("SIGKILL");
  const format = async () => Number((await sql(databaseUrl, "SELECT format FROM store_head"))[0].format);
  expect(await format()).toBe(1);
  expect((await open(databaseUrl)).latest()?.txId).toBe(4);
  expect(await format()).toBe(FORMAT);
  expect((await verifyStore({ databaseUrl })).problems).toEqual([]);
});

it("has a fixture for each format, and for both databases the same models and a migration each", () => {
  expect(readdirSync(join(import.meta.dirname, "fixtures"))).toHaveLength(FORMAT);
  const [sqlite, postgresql] = ["sqlite", "postgresql"].map((provider) => ({
    schema: readFileSync(join(PACKAGE_ROOT, "prisma", provider, "schema.prisma"), "utf8").replaceAll(provider, ""),
    migrations: readdirSync(join(PACKAGE_ROOT, "prisma", provider, "migrations")).filter((name) => /^\d/.test(name)),
  }));
  expect(sqlite).toEqual(postgresql);
  expect(sqlite.migrations).toHaveLength(FORMAT);
});

import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { pull } from "../../lib/datalog/index.ts";
import { kw } from "../../lib/edn/index.ts";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { restoreStore, verifyStore } from "../../lib/store/index.ts";
import { FORMAT } from "../../lib/store/storage/migrations.ts";
import { all, apply, open, origin, sqliteUrl, year } from "./support.ts";

// A fixture is a store as a released version wrote it. It is never rewritten.
const FORMAT_1 = join(import.meta.dirname, "fixtures/format-1.db");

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

it("has a fixture for each format, and for both databases the same models and a migration each", () => {
  expect(readdirSync(join(import.meta.dirname, "fixtures"))).toHaveLength(FORMAT);
  const [sqlite, postgresql] = ["sqlite", "postgresql"].map((provider) => ({
    schema: readFileSync(join(PACKAGE_ROOT, "prisma", provider, "schema.prisma"), "utf8").replaceAll(provider, ""),
    migrations: readdirSync(join(PACKAGE_ROOT, "prisma", provider, "migrations")).filter((name) => /^\d/.test(name)),
  }));
  expect(sqlite).toEqual(postgresql);
  expect(sqlite.migrations).toHaveLength(FORMAT);
});

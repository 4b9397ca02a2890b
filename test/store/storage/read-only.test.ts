import { chmodSync, copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { backUpStore, verifyStore } from "../../../lib/store/index.ts";
import { startTestSystem } from "../../helpers/system.ts";
import { open, put, sqliteUrl, tempFolder, usePostgres } from "../support.ts";

const FORMAT_1 = join(import.meta.dirname, "../fixtures/format-1.db");
const postgres = usePostgres();

it("serves, verifies and backs up a format 1 backup without changing a byte or making a file", async () => {
  const folder = tempFolder();
  const [file, databaseUrl] = [join(folder, "store.db"), sqliteUrl(folder)];
  copyFileSync(FORMAT_1, file);
  const system = await startTestSystem({ env: { DATABASE_URL: databaseUrl, READ_ONLY: "true" } });
  onTestFinished(system.stop);
  expect((await system.request("/_xtdb/entity?eid-edn=:robin&valid-time=1985-01-01")).text).toContain("Jason");
  expect((await verifyStore({ databaseUrl })).problems).toEqual([]);
  expect((await backUpStore({ databaseUrl }, join(tempFolder(), "backup.db"))).problems).toEqual([]);
  expect(readdirSync(folder)).toEqual(["store.db"]);
  expect(readFileSync(file).equals(readFileSync(FORMAT_1))).toBe(true);
});

/** Runs `work` as a user who may not write to `folder`. Root may write anywhere, so it takes another id meanwhile. */
async function withoutWriteAccess<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const isRoot = process.geteuid?.() === 0;
  chmodSync(folder, 0o555);
  if (isRoot) process.seteuid?.(65534);
  return work().finally(() => {
    if (isRoot) process.seteuid?.(0);
    chmodSync(folder, 0o755);
  });
}

it("reads a backup in a read-only folder, and says why it cannot read a live store's file there", async () => {
  const [folder, backups] = [tempFolder(), tempFolder()];
  const store = await open(sqliteUrl(folder));
  await put(store, { "xt/id": 1 });
  await store.close();
  await backUpStore({ databaseUrl: sqliteUrl(folder) }, join(backups, "store.db"));

  await withoutWriteAccess(backups, async () => {
    const served = await open(sqliteUrl(backups), { readOnly: true });
    expect(await (await served.at()).document(1)).toEqual({ "xt/id": 1 });
    await expect(put(served, { "xt/id": 2 })).rejects.toThrow(/readonly/);
    await expect(open(sqliteUrl(backups))).rejects.toMatchObject({ hint: expect.stringContaining("READ_ONLY") });
  });
  await expect(withoutWriteAccess(folder, () => open(sqliteUrl(folder), { readOnly: true }))).rejects.toMatchObject({
    hint: expect.stringContaining("hero-explorer backup"),
  });
});

it("creates a store that is missing, and migrates one when a script writes to it", async () => {
  const folder = tempFolder();
  copyFileSync(FORMAT_1, join(folder, "store.db"));
  for (const databaseUrl of [sqliteUrl(), sqliteUrl(folder)]) {
    expect((await put(await open(databaseUrl, { readOnly: true }), { "xt/id": "new" })).committed).toBe(true);
    expect((await verifyStore({ databaseUrl })).problems).toEqual([]);
  }
});

it("follows a database that refuses writes, and waits briefly for a transaction that has not arrived", async () => {
  const url = `${await postgres().createDatabase()}?schema=heroes`;
  const primary = await open(url);
  const replica = await open(`${url}&options=-cdefault_transaction_read_only%3Don`, { readOnly: true });
  const [reading, summary] = [replica.at({ txId: 0 }), replica.summary(0)];
  await sleep(100);
  await put(primary, { "xt/id": 1 });
  expect(await (await reading).document(1)).toEqual({ "xt/id": 1 });
  expect(await summary).toMatchObject({ committed: true });
});

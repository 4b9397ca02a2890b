import { rmSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { startTestSystem } from "../helpers/system.ts";
import { filesHolding, open, put, sql, sqliteUrl, tempFolder } from "./support.ts";

/** A system that has indexed two versions of an entity, and has not read the first. */
async function started(documentStoreUrl?: string) {
  const url = sqliteUrl();
  const writer = await open(url, { documentStoreUrl });
  for (const name of ["Ororo", "Storm"]) await put(writer, { "xt/id": 1, name });
  await writer.close();
  const system = await startTestSystem({ env: { DATABASE_URL: url, DOCUMENT_STORE_URL: documentStoreUrl } });
  onTestFinished(system.stop);
  const status = async () => (await system.request("/api/health")).status;
  expect(await status()).toBe(200);
  return {
    url,
    system,
    status,
    eventually: (code: number) => vi.waitFor(async () => expect(await status()).toBe(code), 20_000),
  };
}

it("is 503 while the log is rolled back, and 200 once it is whole again", async () => {
  const { url, system, eventually } = await started();
  await sql(url, "UPDATE store_head SET tx_id = 0");
  await eventually(503);
  expect((await system.request("/api/health")).body).toMatchObject({ code: "store-damaged" });
  await sql(url, "UPDATE store_head SET tx_id = 1");
  await eventually(200);
});

it.each<[string, (url: string, folder: string) => unknown]>([
  ["changed", (url) => sql(url, "UPDATE document SET pack = NULL, body = '{}'")],
  ["deleted", (url) => sql(url, "DELETE FROM document")],
  ["gone from the bucket", (_, folder) => rmSync(filesHolding(folder, "Ororo")[0])],
])("is 503 once a read has found a document %s", async (_, spoil) => {
  const folder = tempFolder();
  const { url, system, status } = await started(folder);
  await spoil(url, folder);
  await expect(system.store.at({ txId: 0 })).rejects.toMatchObject({ code: "store-damaged" });
  expect(await status()).toBe(503);
});

it("stays 200 while the database cannot be read, as the node still answers queries", async () => {
  const { url, system, status } = await started();
  await sql(url, "ALTER TABLE store_head RENAME TO away");
  await expect(system.store.sync()).rejects.toMatchObject({ code: "storage-unavailable" });
  expect(await status()).toBe(200);
});

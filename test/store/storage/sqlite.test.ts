import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { verifyStore } from "../../../lib/store/index.ts";
import { open, put, sqliteUrl, tempFolder } from "../support.ts";

// SQLite removes its write-ahead log and shared memory when the last connection has really closed.
it("lets go of the file when it closes, so that a script can copy, move or reopen it", async () => {
  const folder = tempFolder();
  const store = await open(sqliteUrl(folder));
  await put(store, { "xt/id": "storm" });
  expect(readdirSync(folder)).toEqual(["store.db", "store.db-shm", "store.db-wal"]);
  await store.close();
  expect(readdirSync(folder)).toEqual(["store.db"]);

  expect(await verifyStore({ databaseUrl: sqliteUrl(folder) })).toMatchObject({ transactions: 1, problems: [] });
  expect(readdirSync(folder)).toEqual(["store.db"]);
});

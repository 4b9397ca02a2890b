import { copyFileSync, readdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import type { Store } from "../../../lib/store/index.ts";
import { apply, contents, open, put, SCHEMA, sql, sqliteUrl, tempFolder } from "../support.ts";

const present = async (store: Store) => contents((await store.at()).db);

/** A store with a checkpoint after each of its first transactions, and one more transaction. */
async function checkpointed(count: number, folder = tempFolder()) {
  const url = sqliteUrl();
  const store = await open(url, { checkpointUrl: `file:${folder}` });
  await apply(store, SCHEMA);
  for (let age = 0; age < count; age++) {
    await apply(store, [{ name: "Storm", age }]);
    await store.checkpoint();
  }
  await put(store, { "xt/id": "last" });
  const warnings: string[] = [];
  const reopen = () => open(url, { checkpointUrl: folder, warn: (message) => warnings.push(message) });
  const files = readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
  return { url, store, folder, files, warnings, reopen };
}

it("starts from the newest, replays only the rest, and keeps three", async () => {
  const { url, store, files, warnings, reopen } = await checkpointed(5);
  expect(files).toHaveLength(3);
  // Damage this entry, so that the store opens only if the checkpoint spares it a replay.
  await sql(url, "UPDATE log_entry SET ops = 'rubbish' WHERE tx_id = 5");
  const node = await reopen();
  expect(await present(node)).toEqual(await present(store));
  expect(contents((await node.at({ txId: 2 })).db)).toEqual(contents((await store.at({ txId: 2 })).db));
  await apply(node, '[{:name "Rogue"}]');
  await store.sync();
  expect(await present(store)).toEqual(await present(node));
  expect(warnings).toEqual([]);
});

const flipByte = (file: string) => {
  const bytes = readFileSync(file);
  bytes[bytes.length - 9] ^= 1;
  writeFileSync(file, bytes);
};

it.each<[string, (file: string) => unknown, RegExp]>([
  ["damaged", flipByte, /damaged/],
  ["cut short", (file) => truncateSync(file, 200), /incomplete/],
  ["empty", (file) => truncateSync(file, 0), /not a checkpoint/],
  ["unfinished", (file) => renameSync(file, `${file}.1.partial`), /incomplete/],
  ["of another log", async (file) => copyFileSync((await checkpointed(2)).files[1], file), /another log/],
])("passes over one that is %s, with a warning", async (_, spoil, reason) => {
  const { store, files, warnings, reopen } = await checkpointed(2);
  await spoil(files[1]);
  expect(await present(await reopen())).toEqual(await present(store));
  expect(warnings).toEqual([expect.stringMatching(reason)]);
});

it("passes over another store's, and leaves them alone", async () => {
  const theirs = await checkpointed(1);
  const ours = await checkpointed(5, theirs.folder);
  expect(await present(await ours.reopen())).toEqual(await present(ours.store));
  expect(ours.warnings).toEqual([expect.stringContaining("another store")]);
  expect(ours.files).toContain(theirs.files[0]);
});

it("saves by itself, and not again what another node has saved", async () => {
  const [url, checkpointUrl] = [sqliteUrl(), tempFolder()];
  await put(await open(url, { checkpointUrl, checkpointIntervalMs: 20 }), { "xt/id": 1 });
  await vi.waitFor(() => expect(readdirSync(checkpointUrl)).toEqual([expect.stringMatching(/bin$/)]), 30_000);
  await (await open(url, { checkpointUrl })).checkpoint();
  expect(readdirSync(checkpointUrl)).toHaveLength(1);
});

it("starts without them if their place cannot be read", async () => {
  const file = join(tempFolder(), "not-a-folder");
  writeFileSync(file, "");
  const warnings: string[] = [];
  await put(await open(undefined, { checkpointUrl: file, warn: (message) => warnings.push(message) }), { "xt/id": 1 });
  expect(warnings).toEqual([expect.stringContaining("Starting without a checkpoint")]);
});

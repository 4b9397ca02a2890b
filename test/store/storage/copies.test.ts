import { copyFileSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { backUpStore, restoreStore, verifyStore } from "../../../lib/store/index.ts";
import { filesHolding, open, put, sql, sqliteUrl, tempFolder, write } from "../support.ts";

const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "latin1")]));

/** A store with two entities in one pack, and a copy of its database that has the same settings. */
async function copied(setting: "documentStoreUrl" | "checkpointUrl") {
  const [folder, originalUrl, copyUrl, warn] = [tempFolder(), sqliteUrl(), sqliteUrl(), vi.fn()];
  const options = { [setting]: folder, warn };
  const first = await open(originalUrl, options);
  await write(first, (draft) => draft.put({ "xt/id": 1, name: "Kestrel" }).then(() => draft.put({ "xt/id": 2 })));
  await first.checkpoint();
  await first.close();
  copyFileSync(originalUrl.slice("file:".length), copyUrl.slice("file:".length));
  const [original, copy] = [await open(originalUrl, options), await open(copyUrl, options)];
  const problems = async () => (await verifyStore({ databaseUrl: originalUrl, ...options })).problems;
  return { folder, options, warn, originalUrl, copyUrl, original, copy, problems };
}

it.each([
  ["put something", { "xt/id": 3 }],
  ["only deleted something", undefined],
])("changes nothing in a bucket after the original has %s", async (_, document) => {
  const { folder, options, warn, original, originalUrl, copy, problems } = await copied("documentStoreUrl");
  await write(original, (draft) => (document ? draft.put(document) : draft.delete(2)));
  await original.close();
  const before = contentsOf(folder);

  await write(copy, (draft) => draft.evict(1));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/not yet fully erased.*Another log.*restore it into/)]]);
  expect(contentsOf(folder)).toMatchObject(before);
  expect(await problems()).toEqual([]);
  expect(await (await (await open(originalUrl, options)).at()).document(1)).toMatchObject({ name: "Kestrel" });
  expect(warn).toHaveBeenLastCalledWith(expect.stringMatching(/^Another log/));
});

it("finishes the eviction once they are parted as the warning says", async () => {
  const { folder, options, warn, original, originalUrl, copy, copyUrl, problems } = await copied("documentStoreUrl");
  await put(copy, { "xt/id": 3 });
  await write(original, (draft) => draft.evict(1));
  expect(filesHolding(folder, "Kestrel")).toHaveLength(1);

  const [file, parted] = [join(tempFolder(), "copy.db"), { databaseUrl: sqliteUrl(), documentStoreUrl: tempFolder() }];
  await Promise.all([original.close(), copy.close()]);
  await backUpStore({ databaseUrl: copyUrl, ...options }, file);
  await restoreStore(file, parted);
  rmSync(join(folder, /delete (\S+) from it/.exec(warn.mock.calls[0][0])![1]));
  await open(originalUrl, options);
  expect(filesHolding(folder, "Kestrel")).toEqual([]);
  expect(await problems()).toEqual([]);
  expect(await verifyStore(parted)).toEqual({ transactions: 2, documents: 3, problems: [] });
});

it("tells a format 1 original's packs, which have no marker, from its own evicted ones", async () => {
  const { folder, options, warn, original, originalUrl, copy, copyUrl, problems } = await copied("documentStoreUrl");
  await put(original, { "xt/id": 3, name: "Theirs" });
  await original.close();
  for (const name of readdirSync(folder)) {
    if (name.startsWith("log-")) rmSync(join(folder, name));
    else renameSync(join(folder, name), join(folder, name.replace(/-tx\d+/, "")));
  }
  for (const url of [originalUrl, copyUrl])
    await sql(url, "UPDATE document SET pack = replace(replace(pack, '-tx0', ''), '-tx1', '')");

  await write(copy, (draft) => draft.evict(1).then(() => draft.evict(2)));
  await copy.close();
  expect(await problems()).toEqual([]);
  const [theirs] = filesHolding(folder, "Theirs");
  expect(warn.mock.calls).toEqual([[expect.stringContaining(`delete ${theirs.slice(folder.length + 1)} from`)]]);
  rmSync(theirs);
  await open(copyUrl, options);
  expect(filesHolding(folder, "Kestrel")).toEqual([]);
});

it.each([1, 3])("neither deletes nor saves checkpoints beside another log's, %i writes later", async (writes) => {
  const { folder, warn, original, copy } = await copied("checkpointUrl");
  for (let n = 0; n < writes; n++) await put(original, { "xt/id": 3, n });
  await original.checkpoint();
  const before = contentsOf(folder);
  await write(copy, (draft) => draft.evict(1));
  await put(copy, { "xt/id": 4 });
  await copy.checkpoint();
  expect(contentsOf(folder)).toEqual(before);
  expect(warn).toHaveBeenCalledWith(expect.stringMatching(/not yet fully erased.*Another log/));
});

it("does not take its own nodes for another log, and keeps few markers", async () => {
  const [url, documentStoreUrl, warn] = [sqliteUrl(), tempFolder(), vi.fn()];
  const options = { documentStoreUrl, checkpointUrl: documentStoreUrl, warn };
  const nodes = [await open(url, options), await open(url, options)];
  await Promise.all(Array.from({ length: 10 }, (_, id) => put(nodes[id % 2], { "xt/id": id })));
  await nodes[0].checkpoint();
  await write(nodes[1], (draft) => draft.evict(1));
  await Promise.all(nodes.map((node) => node.close()));
  expect(warn).not.toHaveBeenCalled();
  expect(readdirSync(documentStoreUrl).filter((name) => name.startsWith("log-"))).toHaveLength(1);
});

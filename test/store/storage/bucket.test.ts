import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, it, vi } from "vitest";
import { Bucket } from "../../../lib/store/storage/blobs/bucket.ts";
import { backUpStore, openStore, restoreStore, verifyStore } from "../../../lib/store/index.ts";
import { Tables } from "../../../lib/store/storage/tables.ts";
import { type S3, startS3 } from "../../helpers/s3.ts";
import { apply, contents, filesHolding, open, put, SCHEMA, sqliteUrl, tempFolder, write } from "../support.ts";

let s3: S3;
beforeAll(async () => void (s3 = await startS3()));
afterAll(() => s3?.stop());
afterEach(() => vi.restoreAllMocks());

function inBucket(folder = tempFolder()) {
  const places = { documentStoreUrl: "s3://heroes/my documents", checkpointUrl: "s3://heroes/a/checkpoints/" };
  return { databaseUrl: sqliteUrl(folder), s3: s3.options, ...places };
}

it("keeps documents and checkpoints in the bucket, where a new node finds them", async () => {
  const folder = tempFolder();
  const options = inBucket(folder);
  const store = await open(options.databaseUrl, options);
  await apply(store, SCHEMA);
  await apply(
    store,
    Array.from({ length: 4500 }, (_, age) => ({ name: `Madrox ${age}`, age })),
  );
  await store.checkpoint();
  await put(store, { "xt/id": 1, name: "Madrox Prime" });
  expect(filesHolding(folder, "Madrox")).toEqual([]);
  expect(filesHolding(s3.folder, "Madrox")).toHaveLength(3 + 1 + 1);

  const warn = vi.fn();
  for (const checkpointUrl of [options.checkpointUrl, undefined]) {
    const node = await open(options.databaseUrl, { ...options, checkpointUrl, warn });
    expect(contents((await node.at()).db)).toEqual(contents((await store.at()).db));
  }
  expect(warn).not.toHaveBeenCalled();
  await expect(openStore({ databaseUrl: options.databaseUrl })).rejects.toThrow(/DOCUMENT_STORE_URL/);
});

it("evicts from packs, checkpoints and uploads whose transaction failed, and keeps the rest", async () => {
  const options = inBucket();
  const store = await open(options.databaseUrl, options);
  const secret = { "xt/id": 1, name: ["Kestrel"] };
  await write(store, (draft) => draft.put(secret).then(() => draft.put({ "xt/id": 2, name: ["Bystander"] })));
  await store.checkpoint();
  vi.spyOn(Bucket.prototype, "remove").mockImplementation(async () => undefined);
  vi.spyOn(Tables.prototype, "updateHead").mockRejectedValueOnce(new Error("cut short"));
  await expect(put(store, { ...secret, more: true })).rejects.toThrow("cut short");
  expect(filesHolding(s3.folder, "Kestrel")).toHaveLength(3);
  vi.restoreAllMocks();

  await write(store, (draft) => draft.evict(1));
  expect(filesHolding(s3.folder, "Kestrel")).toEqual([]);
  await put(store, secret);
  expect(await verifyStore(options)).toEqual({ transactions: 3, documents: 2, problems: [] });
});

it("names a document that was changed in the bucket", async () => {
  const options = inBucket();
  await put(await open(options.databaseUrl, options), { "xt/id": 1, name: "Mystique" });
  const [pack] = filesHolding(s3.folder, "Mystique");
  writeFileSync(pack, readFileSync(pack, "utf8").replace("Mystique", "Mystiqua"));
  expect((await verifyStore(options)).problems).toEqual([
    expect.stringMatching(/^Document \w{40}, put by transaction 0/),
  ]);
});

it("backs up out of the bucket, and restores into it", async () => {
  const [options, copy, file] = [inBucket(), inBucket(), join(tempFolder(), "backup.db")];
  await put(await open(options.databaseUrl, options), { "xt/id": 1, name: "Forge" });
  await backUpStore(options, file);
  expect(readFileSync(file).includes("Forge")).toBe(true);
  await restoreStore(file, copy);
  expect(filesHolding(s3.folder, "Forge")).toHaveLength(2);
  expect(await (await (await open(copy.databaseUrl, copy)).at()).document(1)).toMatchObject({ name: "Forge" });
});

it("refuses writes while the bucket is away, goes on reading, and recovers", async () => {
  const options = inBucket();
  const store = await open(options.databaseUrl, options);
  await put(store, { "xt/id": 1, n: [1] });
  await s3.halt();
  const failure = await put(store, { "xt/id": 1, n: [2] }).catch((error) => error);
  const read = await (await store.at()).document(1);
  await s3.start();
  expect(failure).toMatchObject({ kind: "unavailable", message: expect.stringContaining("the bucket s3://heroes/") });
  expect(read).toMatchObject({ n: [1] });
  expect((await put(store, { "xt/id": 1, n: [3] })).tx?.txId).toBe(1);
});

it("lists more objects than fit one page", async () => {
  const bucket = new Bucket("s3://heroes/many", s3.options);
  const names = Array.from({ length: 1005 }, (_, i) => `object-${1000 + i}`);
  for (let i = 0; i < names.length; i += 15) {
    await Promise.all(names.slice(i, i + 15).map((name) => bucket.put(name, Buffer.from("x"))));
  }
  expect((await bucket.list("object-")).sort()).toEqual(names);
});

it("says what is wrong with a bucket's settings", async () => {
  const options = inBucket();
  await expect(openStore({ ...options, s3: {} })).rejects.toThrow(/AWS_ACCESS_KEY_ID/);
  await expect(openStore({ ...options, checkpointUrl: "ftp://x" })).rejects.toThrow(/CHECKPOINT_URL must be/);
  await expect(openStore({ ...options, documentStoreUrl: "s3://absent" })).rejects.toThrow(/absent.*NoSuchBucket/);
});

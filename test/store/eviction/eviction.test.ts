import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { saveDb } from "../../../lib/datalog/host.ts";
import { q } from "../../../lib/datalog/index.ts";
import { kw } from "../../../lib/edn/index.ts";
import { type Draft, verifyStore } from "../../../lib/store/index.ts";
import { Database } from "../../../lib/store/storage/database.ts";
import { NONE } from "../../../lib/datalog/values/ids.ts";
import {
  apply,
  contents,
  filesHolding,
  open,
  origin,
  put,
  SCHEMA,
  sqliteUrl,
  tempFolder,
  write,
  year,
} from "../support.ts";

const SECRET = "Kestrel";
const spy = kw("spy");

afterEach(() => vi.restoreAllMocks());

it("leaves no byte of any version or component in the database, its log file or a checkpoint", async () => {
  const folder = tempFolder();
  const [url, options] = [sqliteUrl(folder), { checkpointUrl: join(folder, "checkpoints") }];
  const [store, other] = [await open(url, options), await open(url)];
  await apply(store, SCHEMA);
  await apply(store, `[{:name "${SECRET}" :gear [{:label "${SECRET} cape" :gear [{:label "${SECRET} clasp"}]}]}]`);
  const id = q(`[:find ?e . :where [?e :name "${SECRET}"]]`, (await store.at()).db) as number;
  // Enough neighbours for pages to split, and a value that overflows its page.
  await apply(
    store,
    Array.from({ length: 3000 }, (_, i) => ({ name: `Bystander ${i}`, friend: id })),
  );
  await put(store, { "xt/id": id, name: SECRET, long: `${SECRET} `.repeat(3000) });
  await put(store, { "xt/id": id, later: SECRET }, { start: year(2200) });
  await store.checkpoint();
  await other.at({ txId: 1 });
  expect(filesHolding(folder, SECRET).length).toBeGreaterThan(1);

  await write(store, (draft) => draft.evict(id));
  expect(filesHolding(folder, SECRET)).toEqual([]);
  await other.sync();
  for (const node of [store, other, await open(url, options)]) {
    const { db } = await node.at();
    expect(db.values.find(SECRET)).toBe(NONE);
    expect(Buffer.from(saveDb(db)).includes(SECRET)).toBe(false);
    expect(q("[:find (count ?e) . :where [?e :name]]", db)).toBe(3000);
    for (const basis of [{ txId: 1 }, { txId: 3 }, { validTime: year(2201) }]) {
      expect(contents((await node.at(basis)).db).join()).not.toContain(SECRET);
    }
  }
});

it("erases the stored answers and abort reasons that hold the content, and no others", async () => {
  const folder = tempFolder();
  const store = await open(sqliteUrl(folder));
  const keyed = (key: string) => ({ origin, idempotency: { key, requestHash: key } });
  const answering = (answer: string) => async (draft: Draft) => draft.put({ "xt/id": 1 }).then(() => ({ answer }));
  await put(store, { "xt/id": spy, deep: { names: [`The "${SECRET}"\nof Hull`] } });
  await store.write(answering(`The "${SECRET}"\nof Hull`), keyed(SECRET));
  await store.write(answering("harmless"), keyed("other"));
  await write(store, (draft) => draft.abort(`Not The "${SECRET}"\nof Hull again`));
  await write(store, (draft) => draft.abort("harmless"));
  await write(store, (draft) => draft.evict(spy));

  expect(filesHolding(folder, SECRET)).toEqual([]);
  await expect(store.write(answering("again"), keyed(SECRET))).rejects.toMatchObject({ code: "answer-erased" });
  expect((await store.write(answering("again"), keyed("other"))).value).toEqual({ answer: "harmless" });
  expect((await store.summary(3))?.abortReason).toMatch(/erased/);
  expect((await store.summary(4))?.abortReason).toBe("harmless");
  expect((await verifyStore({ databaseUrl: sqliteUrl(folder) })).problems).toEqual([]);
});

it("drops what the same transaction put before it, and keeps what it put after", async () => {
  const folder = tempFolder();
  const store = await open(sqliteUrl(folder));
  await put(store, { "xt/id": spy, note: ["kept"] });
  await write(store, async (draft) => {
    await draft.put({ "xt/id": spy, note: SECRET }, { start: year(2001), end: year(2001) });
    await draft.evict(spy);
    await draft.put({ "xt/id": spy, note: ["kept"] });
  });
  expect(filesHolding(folder, SECRET)).toEqual([]);
  const snapshot = await (await open(sqliteUrl(folder))).at();
  expect(await snapshot.document(spy)).toEqual({ "xt/id": spy, note: ["kept"] });
  expect(snapshot.history(spy, { order: "asc" })).toHaveLength(1);
});

it.each(["the next start", "the running node"])("is finished by %s if it was cut short", async (finisher) => {
  const folder = tempFolder();
  const warnings: string[] = [];
  const store = await open(sqliteUrl(folder), { warn: (message) => warnings.push(message) });
  await put(store, { "xt/id": spy, note: SECRET });
  vi.spyOn(Database.prototype, "vacuum").mockRejectedValueOnce(new Error("Out of room."));
  await write(store, (draft) => draft.evict(spy));
  expect(warnings).toEqual([expect.stringContaining("not yet fully erased")]);
  expect(filesHolding(folder, SECRET)).not.toEqual([]);

  if (finisher === "the next start") await open(sqliteUrl(folder));
  else await vi.waitFor(() => expect(filesHolding(folder, SECRET)).toEqual([]), { timeout: 30_000, interval: 200 });
  expect(filesHolding(folder, SECRET)).toEqual([]);
});

it("reaches the checkpoints of another node, in a folder of its own", async () => {
  const [url, checkpointUrl] = [sqliteUrl(), tempFolder()];
  const [writer, saver] = [await open(url), await open(url, { checkpointUrl })];
  await put(saver, { "xt/id": spy, note: SECRET });
  await saver.checkpoint();
  const [checkpoint] = filesHolding(checkpointUrl, SECRET);
  expect(existsSync(checkpoint)).toBe(true);
  await write(writer, (draft) => draft.evict(spy));
  await vi.waitFor(() => expect(existsSync(checkpoint)).toBe(false), 30_000);
});

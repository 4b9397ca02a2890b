import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { q } from "../../../lib/datalog/index.ts";
import { kw } from "../../../lib/edn/index.ts";
import { type Store, verifyStore } from "../../../lib/store/index.ts";
import { all, apply, contents, onBothDatabases, open, put, sql, sqliteUrl, tempFolder, write } from "../support.ts";
import { type Cells, nameOf, rowsOf, TABLE_SCHEMA, unpackedBlocks, writeTable } from "./support.ts";

const lastOps = async (store: Store) => (await all(store.log())).at(-1)?.ops ?? [];
const setCells = (store: Store, ids: number[], cells: Cells) =>
  write(store, (draft) => draft.applyRows(rowsOf(ids, cells)));

onBothDatabases((newUrl) => {
  it("evicts a row from every block that held it, and the log still verifies", async () => {
    const databaseUrl = await newUrl();
    const [store, other] = [await open(databaseUrl), await open(databaseUrl)];
    const ids = await writeTable(store);
    await setCells(store, ids, { "t/price": ids });
    const neighbour = (await other.at({ txId: 0 })).version(ids[8])?.contentHash ?? "";
    const stored = async () =>
      unpackedBlocks((await sql(databaseUrl, "SELECT body FROM document")).map(({ body }) => body).join("\n"));
    expect((await stored()).split(nameOf(7))).toHaveLength(3);

    await write(store, (draft) => draft.evict(ids[7]));
    expect((await lastOps(store)).map(({ op }) => op)).toEqual(["evict", "rewrite-block", "rewrite-block"]);
    expect(await stored()).toContain(nameOf(8));
    expect(await stored()).not.toContain(nameOf(7));
    expect(await verifyStore({ databaseUrl })).toMatchObject({ documents: 6 + 2 * 99, problems: [] });
    // This node may not have seen the eviction yet, and the row's hash is as it was.
    expect((await other.documents([neighbour])).get(neighbour)).toMatchObject({ "t/name": nameOf(8) });

    await put(store, { "xt/id": ids[7], "t/name": "again" });
    const reopened = await (await open(databaseUrl)).at();
    expect(reopened.history(ids[7], { order: "asc" })).toHaveLength(1);
    expect(contents(reopened.db)).toEqual(contents((await store.at()).db));
  });

  it("reports a block that is changed or missing, and does not start on it", async () => {
    const databaseUrl = await newUrl();
    await writeTable(await open(databaseUrl));
    await sql(databaseUrl, "UPDATE document SET body = body || 'A' WHERE body LIKE '#block %'");
    expect((await verifyStore({ databaseUrl })).problems).toEqual([
      expect.stringMatching(/transaction 0, has been changed/),
    ]);
    await expect(open(databaseUrl)).rejects.toMatchObject({ code: "store-damaged" });
    await sql(databaseUrl, "DELETE FROM document WHERE body LIKE '#block %'");
    expect((await verifyStore({ databaseUrl })).problems).toEqual([expect.stringMatching(/transaction 0, is missing/)]);
    await expect(open(databaseUrl)).rejects.toThrow(/block \w+ is missing/);
  });
});

it("leaves no copy of an evicted row's block in the file, the bucket or a checkpoint", async () => {
  for (const inBucket of [false, true]) {
    const folder = tempFolder();
    const store = await open(sqliteUrl(folder), {
      checkpointUrl: folder,
      documentStoreUrl: inBucket ? folder : undefined,
    });
    const ids = await writeTable(store);
    await store.checkpoint();
    const onDisk = () => {
      const bytes = readdirSync(folder)
        .map((name) => readFileSync(join(folder, name), "latin1"))
        .join("\n");
      return bytes + unpackedBlocks(bytes);
    };
    expect(onDisk()).toContain(nameOf(7));
    await write(store, (draft) => draft.evict(ids[7]));
    expect(onDisk()).toContain(nameOf(8));
    expect(onDisk()).not.toContain(nameOf(7));
  }
});

it("logs only the rows that differ: many as a block, a few as documents, and none as nothing", async () => {
  const store = await open();
  const ids = await writeTable(store);
  const names = (changed: number) => ({ "t/name": ids.map((_, row) => (row < changed ? "changed" : nameOf(row))) });
  expect((await setCells(store, ids, names(0))).tx).toBeNull();
  await setCells(store, ids, names(40));
  expect(await lastOps(store)).toMatchObject([{ op: "put-block", ids: [ids[0], 40] }]);
  await setCells(store, ids, names(42));
  expect(await lastOps(store)).toMatchObject([
    { op: "put", row: ids[40] },
    { op: "put", row: ids[41] },
  ]);
});

it("shows on every node a row that has the id of an entity evicted just before", async () => {
  const databaseUrl = sqliteUrl();
  const store = await open(databaseUrl);
  const ids = [...(await writeTable(store)), 5_000_000];
  await put(store, { "xt/id": 5_000_000, "t/name": "old" });
  const other = await open(databaseUrl);
  await write(store, async (draft) => {
    await draft.evict(5_000_000);
    await draft.applyRows(rowsOf(ids, { "t/price": ids }));
  });
  await other.sync();
  expect(await (await other.at()).document(5_000_000)).toEqual({ "xt/id": 5_000_000, "t/price": 5_000_000 });
  expect(contents((await other.at()).db)).toEqual(contents((await store.at()).db));
});

it("cuts blocks by their size", async () => {
  const store = await open();
  const ids = await writeTable(store, 5000);
  const sizes = async () => (await lastOps(store)).flatMap((op) => (op.op === "put-block" ? op.ids[1] : []));
  expect(Math.max(...(await sizes()))).toBe(4096);
  const long = ids.slice(0, 100);
  await setCells(store, long, { "t/name": long.map((id) => `${id}`.repeat(10_000)) });
  expect(Math.max(...(await sizes()))).toBeLessThan(30);
});

it.each<[string, Cells, string]>([
  ["a wrong type", { "t/key": [1000, 0.5] }, "wrong-type"],
  ["a fraction after a large integer", { "t/key": [2 ** 40, 0.5] }, "wrong-type"],
  ["text for an instant", { "t/when": [new Date(0), "2024-01-01"] }, "wrong-type"],
  ["a key that another row has", { "t/key": [1000, 50] }, "unique-conflict"],
  ["two values of a single-valued attribute", { "t/name": ["a", ["b", "c"]] }, "wrong-cardinality"],
  ["an undeclared attribute", { "t/new": [1, 2] }, "bad-attribute"],
  ["a built-in attribute", { "db/doc": ["a", "b"] }, "bad-attribute"],
])("refuses rows with %s", async (_, cells, code) => {
  const store = await open();
  const ids = await writeTable(store);
  await expect(setCells(store, ids.slice(0, 2), cells)).rejects.toMatchObject({ code });
  expect(store.latest()?.txId).toBe(0);
});

it("matches a row against its document", async () => {
  const store = await open();
  const [id] = await writeTable(store);
  const matches = async (name: string) =>
    (await write(store, (draft) => draft.match(id, { "xt/id": id, "t/key": 0, "t/name": name }))).value;
  expect([await matches(nameOf(0)), await matches("other")]).toEqual([true, false]);
});

it("gives new rows no id that has ever been used, and no keyword the hash of a row's", async () => {
  const store = await open();
  await apply(store, TABLE_SCHEMA);
  await put(store, { "xt/id": 1_000_010, gone: true });
  await write(store, (draft) => draft.delete(1_000_010));
  const ids = await writeTable(store);
  expect(ids.slice(2, 5)).toEqual([1_000_009, 1_000_011, 1_000_012]);
  // These are the bytes from which the hash of 1,000,011 is made.
  await expect(put(store, { "xt/id": kw("f\x00\x0fBK") })).rejects.toMatchObject({ code: "id-collision" });
});

it("keeps a composite tuple in step with rows, on every node", async () => {
  const databaseUrl = sqliteUrl();
  const store = await open(databaseUrl);
  const ids = await writeTable(store);
  await apply(
    store,
    "[{:db/ident :t/both :db/valueType :db.type/tuple :db/tupleAttrs [:t/key :t/name] :db/cardinality :db.cardinality/one}]",
  );
  await setCells(store, ids, { "t/name": ids.map(() => "same") });
  const { db } = await store.at();
  expect(q("[:find ?both . :where [?e :t/key 3] [?e :t/both ?both]]", db)).toEqual([3, "same"]);
  expect(contents((await (await open(databaseUrl)).at()).db)).toEqual(contents(db));
});

it("keeps past databases only while they fit in their memory", async () => {
  const isKept = async (pastViewBytes: number) => {
    const store = await open(sqliteUrl(), { pastViewBytes });
    const ids = await writeTable(store, 1000);
    for (const price of [1, 2]) await setCells(store, ids, { "t/price": ids.map(() => price) });
    const { db } = await store.at({ txId: 0 });
    expect((await store.at({ txId: 0 })).db).toBe(db);
    await store.at({ txId: 1 });
    return (await store.at({ txId: 0 })).db === db;
  };
  expect([await isKept(1_000_000), await isKept(10_000)]).toEqual([true, false]);
});

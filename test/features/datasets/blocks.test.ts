// A table large enough to be stored in blocks, seen through the routes.
import { afterEach, beforeEach, expect, it } from "vitest";
import { toJson } from "../../../lib/edn/index.ts";
import { decodeValue } from "../../../lib/http/formats/values.ts";
import { send } from "../../helpers/resources.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { all } from "../../store/support.ts";

let system: TestSystem;
beforeEach(async () => void (system = await startTestSystem()));
afterEach(() => system.stop());

const numbers = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, at) => from + at);
const table = (ids: number[], price = (id: number): unknown => id + 0.5) =>
  ["id,name,price", ...ids.map((id) => `${id},item ${id},${price(id)}`)].join("\n");

async function upload(csv: string, parameters = "name=items") {
  const init = { method: "POST", body: csv, headers: { "content-type": "text/csv" } };
  const { status, body, headers } = await system.request(`/api/datasets?${parameters}`, init);
  expect(status, JSON.stringify(body)).toBeLessThan(300);
  return { ...body, tx: Number(headers.get("tx-id")) };
}

const read = async (path: string) => (await system.request(path, { headers: { accept: "application/json" } })).body;
const actions = async (key: number) =>
  (await read(`/api/items/${key}/history`)).items.map(({ action }: { action: string }) => action);

/** How many rows the last transaction logged in blocks. */
async function rowsLogged() {
  const { ops } = (await all(system.store.log())).at(-1)!;
  const count = (kind: string) =>
    ops
      .flatMap((op) => (op.op === kind && "ids" in op ? op.ids.filter((_, at) => at % 2 === 1) : []))
      .reduce((a, b) => a + b, 0);
  return { put: count("put-block"), deleted: count("delete-block") };
}

it("logs only what a re-import changes, and keeps the past", async () => {
  const first = await upload(table(numbers(1, 300)));
  expect(await rowsLogged()).toEqual({ put: 300, deleted: 0 });
  // Row 250 moves to the front, rows 1 to 50 go, 40 rows are new, and every fifth row is repriced.
  const ids = [250, ...numbers(51, 340).filter((id) => id !== 250)];
  const next = table(ids, (id) => (id % 5 === 1 ? 0.25 : id + 0.5));
  const changes = { added: 40, changed: 50, removed: 50, unchanged: 200 };
  expect(await upload(next, "name=items&dry-run=true")).toMatchObject(changes);
  expect(await upload(next)).toMatchObject(changes);
  expect(await rowsLogged()).toEqual({ put: 40 + 50 + 1, deleted: 50 });

  const listed = async (time = "") =>
    (await read(`/api/items?limit=1000${time}`)).items.map(({ id }: { id: number }) => id);
  expect(await listed()).toEqual(ids);
  expect(await listed(`&tx-id=${first.tx}`)).toEqual(numbers(1, 300));
  expect(await read(`/api/items/51?tx-id=${first.tx}`)).toEqual({ id: 51, name: "item 51", price: 51.5 });
});

it("gives a row a history that outlives it, and undoes an edit, a re-import and a deletion", async () => {
  await upload(table(numbers(1, 200)));
  const edit = await send(system, "PATCH", "/api/items/100", { name: "renamed" });
  const undo = async (key: number, tx: unknown) =>
    expect((await send(system, "POST", `/api/items/${key}/history/${tx}/undo`)).status).toBeLessThan(300);
  await undo(100, edit.headers.get("tx-id"));
  expect((await read("/api/items/100")).name).toBe("item 100");

  const { tx } = await upload(table(numbers(51, 200), () => 1.5));
  expect(await actions(7)).toEqual(["deleted", "created"]);
  expect(await actions(100)).toHaveLength(4);
  await undo(7, tx);
  await undo(60, tx);
  expect([await read("/api/items/7"), await read("/api/items/60")]).toMatchObject([{ price: 7.5 }, { price: 60.5 }]);
});

it("shows a row to XTDB's routes as a document, by its id and by its hash", async () => {
  const { tx } = await upload(table(numbers(1, 100)));
  const [[id]] = await read(`/_xtdb/query?query-edn=${encodeURIComponent("{:find [e] :where [[e :items/id 9]]}")}`);
  const document = {
    "xt/id": id,
    "items/id": 9,
    "items/name": "item 9",
    "items/price": 9.5,
    "items.row/position": 9216,
  };
  const version = await read(`/_xtdb/entity-tx?eid-edn=${id}`);
  const byHash = encodeURIComponent(`#xtdb/id "${version.id}"`);
  expect(await read(`/_xtdb/entity?eid-edn=${byHash}`)).toEqual(document);
  expect(await read(`/_xtdb/entity?eid-edn=${id}&history=true&sort-order=asc&with-docs=true`)).toMatchObject([
    { txId: tx, contentHash: version.contentHash, doc: document },
  ]);
  expect((await read("/_xtdb/tx-log")).at(-1).txEvents).toContainEqual(["put", version.id, version.contentHash]);
  expect((await read("/_xtdb/tx-log?with-ops?=true")).at(-1).txOps).toContainEqual(["put", document]);
  expect((await read("/_xtdb/attribute-stats"))["items/price"]).toBe(100);
});

it.each([
  ["edn", "application/edn"],
  ["json", "application/json"],
  ["transit", "application/transit+json"],
] as const)("streams an import of several blocks as one entry of XTDB's log, in %s", async (format, accept) => {
  await upload(table(numbers(1, 5000)));
  await send(system, "PATCH", "/api/items/1", { name: "the items" });
  const { text } = await system.request("/_xtdb/tx-log?with-ops?=true", { headers: { accept } });
  const log = toJson(decodeValue(text, format, 20)) as Record<string, [string, Record<string, unknown>][]>[];
  const names = log.map((entry) =>
    (entry.txOps ?? entry["xtdb.api/tx-ops"]).flatMap(([, document]) => document["items/name"] ?? []),
  );
  expect(names).toEqual([numbers(1, 5000).map((id) => `item ${id}`), ["the items"]]);
});

it("changes a column's type, drops references to removed rows, and deletes a table in bulk", async () => {
  await upload(table(numbers(1, 100)));
  const orders = ["no,item", ...numbers(1, 100).map((no) => `${no},${no}`)].join("\n");
  await upload(orders, "name=orders&reference=item:items");
  await upload(table(numbers(41, 100), (id) => `about ${id} or so`));
  expect((await read("/api/items/41")).price).toBe("about 41 or so");
  expect([await read("/api/orders/40"), await read("/api/orders/41")]).toEqual([{ no: 40 }, { no: 41, item: 41 }]);
  await send(system, "DELETE", "/api/datasets/orders");
  expect(await rowsLogged()).toEqual({ put: 0, deleted: 60 });
  expect((await system.store.at()).db.index("orders/no")?.size).toBe(0);
});

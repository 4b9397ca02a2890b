import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { createClient } from "../../../lib/client/index.ts";
import { ExplorerError } from "../../../lib/support/errors.ts";
import { send } from "../../helpers/resources.ts";
import { importTable, startWithShops } from "../../helpers/shop-tables.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startWithShops({ env: { MAX_WRITE_ROWS: "1200" } })));
afterAll(() => system.stop());

const post = (path: string, body: unknown, headers = {}) => send(system, "POST", `/api/${path}`, body, headers);
const get = async (path: string) => (await system.request(`/api/${path}`)).body;

describe("a list of rows", () => {
  it("is one transaction, and numbers its rows past every key in the table and in the list", async () => {
    const before = system.store.latest().txId;
    const { status, body } = await post("orders", [{ shop: "Quay" }, { id: " 20" }, { amount: 1.5 }]);
    const items = [{ id: 21, shop: "Quay" }, { id: 20 }, { id: 22, amount: 1.5 }];
    expect([status, body]).toEqual([201, { items, total: 3, created: 3, updated: 0 }]);
    expect(system.store.latest().txId).toBe(before + 1);
    expect((await get("orders?offset=6")).items).toEqual(items);
  });

  it("names every fault by its row, and saves nothing", async () => {
    const before = system.store.latest();
    const { status, body } = await post("orders", [
      {},
      { amount: "x", shop: "Nope" },
      { id: 1 },
      7,
      { id: 90 },
      { id: 90 },
    ]);
    expect([status, body.code]).toEqual([400, "invalid-body"]);
    expect(body.errors).toEqual([
      { row: 1, field: "1.amount", detail: "must be a number" },
      { row: 1, field: "1.shop", detail: "names nothing in shops" },
      { row: 2, field: "2.id", detail: "is taken" },
      { row: 3, field: "3", detail: "must be an object" },
      { row: 5, field: "5.id", detail: "is also that of row 4" },
    ]);
    expect((await post("orders", [{}, { id: 1 }])).body).toMatchObject({ status: 409, code: "key-taken" });
    expect(system.store.latest()).toEqual(before);
  });

  it("with upsert, changes only the fields that it gives", async () => {
    const rows = [
      { name: "Quay", owner: null },
      { name: "Pier", tier: "plain" },
    ];
    const items = [{ name: "Quay", tier: "gold" }, rows[1]];
    expect(await post("shops?upsert=true", rows)).toMatchObject({ status: 201, body: { created: 1, updated: 1 } });
    const again = await post("shops?upsert=true", rows);
    expect([again.status, again.body.items, again.headers.get("tx-id")]).toEqual([200, items, null]);
    expect(await post("shops?upsert=true", { name: "Pier", tier: "gold" })).toMatchObject({
      status: 200,
      body: { tier: "gold" },
    });
  });

  it("lets a row refer to an earlier one, or make a hero of an earlier one's nemesis", async () => {
    const { body } = await post("heroes", [
      { name: "Ash", nemesis: ["Birch"], speed: 5 },
      { name: "Birch", nemesis: ["Ash"] },
    ]);
    expect(body.items).toMatchObject([{ nemesis: ["Birch"], stats: [{ "stat/value": 5 }] }, { nemesis: ["Ash"] }]);
    await importTable(system, "staff", "name,boss\nIda,\nOla,Ida", { key: "name", reference: "boss:staff" });
    expect(
      (
        await post("staff", [
          { name: "Kim", boss: "Ola" },
          { name: "Lee", boss: "Kim" },
        ])
      ).status,
    ).toBe(201);
  });

  it("keeps its order over several batches, is retried safely, and is limited", async () => {
    const rows = Array.from({ length: 1200 }, (_, n) => ({ name: `o${(n * 7) % 1200}`, born: n }));
    const first = await post("owners", rows, { "idempotency-key": "k" });
    expect(await post("owners", rows, { "idempotency-key": "k" })).toMatchObject({ status: 201, text: first.text });
    expect((await get("owners?offset=402&limit=800")).items).toEqual(rows.slice(400));
    expect((await post("owners", [...rows, {}])).body).toMatchObject({
      status: 413,
      detail: expect.stringContaining("MAX_WRITE_ROWS"),
    });
    expect(await post("owners", [])).toMatchObject({ status: 200, body: { total: 0 } });
  });

  it("goes through the save hooks, and the typed client", async () => {
    const saved = [];
    const beforeSave = ({ after }) => {
      if (after.n < 0) throw new ExplorerError("No debts.", { code: "debt" });
    };
    const hooked = await startTestSystem({ hooks: { beforeSave, afterSave: ({ key }) => void saved.push(key) } });
    onTestFinished(hooked.stop);
    await importTable(hooked, "sums", "id,n\n1,5", { key: "id" });
    const fetch = (url, init) => hooked.api.handle(new Request(url, init));
    const sums = createClient({ url: "http://localhost", fetch }).resource("sums");
    await expect(sums.createMany([{ n: 1 }, { n: -1 }])).rejects.toMatchObject({
      code: "debt",
      errors: [{ row: 1, detail: "No debts." }],
    });
    expect(await sums.createMany([{ id: 1, n: 6 }, { n: 7 }], { upsert: true })).toMatchObject({
      created: 1,
      updated: 1,
    });
    expect(saved).toEqual(["1", "2"]);
  });
});

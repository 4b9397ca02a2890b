import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { send } from "../../helpers/resources.ts";
import { importTable, startWithShops } from "../../helpers/shop-tables.ts";
import type { TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startWithShops()));
afterAll(() => system.stop());

async function get(path: string) {
  const { status, body, text } = await system.request(`/api/${path}`);
  expect(status, text).toBe(200);
  return body ?? text;
}
const ids = async (path: string) => (await get(path)).items.map(({ id }: { id: number }) => id).join("");

it.each([
  ["shop.tier=gold", "123"],
  ["shop.tier=ne:gold", "456"],
  ["shop.owner=missing:true", "456"],
  ["shop.owner.born=during:1980s", "3"],
  ["order-by=shop.owner.born:desc,id:desc", "321654"],
  ["placed=during:2024-01", "12"],
  ["placed=during:2024-02&time-zone=Europe/Oslo", "2"],
  ["placed=ge:2024-02&time-zone=Europe/Oslo", "2346"],
  ["placed=during:2024-W12", "46"],
  ["day=during:2024-03", "346"],
  ["day=2024-03", "3"],
  ["day=during:2024-03-01&time-zone=America/Denver", "3"],
])("%s selects %s", async (query, expected) => {
  expect(await ids(`orders?${query}`)).toBe(expected);
});

it("shows and counts a field through a reference", async () => {
  const { items, facets } = await get("orders?fields=id,shop.tier,shop.owner&facets=shop.tier&id=in:3,5");
  expect(items).toEqual([{ id: 3, "shop.tier": "gold", "shop.owner": "Ola" }, { id: 5 }]);
  expect(facets["shop.tier"]).toMatchObject({ values: [{ count: 1, filter: "shop.tier=gold" }], missing: 1 });
  expect(await get("heroes/Cinder?fields=nemesis.powers,relative.speed")).toEqual({
    "nemesis.powers": ["flight", "super-strength"],
    "relative.speed": [80],
  });
});

describe("expand", () => {
  it("nests the referred member, at any depth", async () => {
    expect((await get("orders?expand=shop&id=1")).items[0].shop).toEqual({ name: "Quay", tier: "gold", owner: "Ida" });
    expect((await get("orders/1?expand=shop.owner,shop")).shop.owner).toEqual({ name: "Ida", born: 1971 });
    expect((await get("heroes/Cinder?expand=nemesis")).nemesis).toMatchObject([{ height: 190 }, { name: "Old Coal" }]);
  });

  it("becomes columns in CSV, and stays nested in JSON Lines", async () => {
    const query = "orders?id=in:1,5&fields=id,shop&expand=shop";
    expect(await get(`${query}&format=csv`)).toBe("id,shop.name,shop.tier,shop.owner\n1,Quay,gold,Ida\n5,,,\n");
    expect(await get(`${query}&format=jsonl&limit=1`)).toBe(
      '{"id":1,"shop":{"name":"Quay","tier":"gold","owner":"Ida"}}\n',
    );
  });

  it("is never answered from a cache that knows only the member", async () => {
    const etag = (await system.request("/api/orders/4?expand=shop")).headers.get("etag") ?? "";
    await send(system, "PATCH", "/api/shops/Dock", { tier: "bronze" });
    const again = await system.request("/api/orders/4?expand=shop", { headers: { "if-none-match": etag } });
    expect([again.status, again.body.shop.tier]).toEqual([200, "bronze"]);
  });
});

it("leaves a column its name and a text its meaning", async () => {
  await importTable(system, "notes", "id,expand,shop\n1,during:2024,Quay\n2,no,Mill", { reference: "shop:shops" });
  expect((await get("notes?expand=during:2024&with.expand=shop")).items).toMatchObject([
    { id: 1, shop: { tier: "gold" } },
  ]);
});

it("gives a decimal field's places", async () => {
  expect((await get("resources/orders")).fields.at(-1)).toMatchObject({ name: "amount", places: 2 });
});

it.each([
  ["expand=region", /references are shop/],
  ["placed=during:2024-13", /needs a period/],
  ["placed=during:2024-W53", /needs a period/],
  ["amount=during:2024", /needs a number/],
  ["region.name=x", /no field/],
])("refuses %s", async (query, reason) => {
  const { status, text } = await system.request(`/api/orders?${query}`);
  expect([status, text]).toEqual([400, expect.stringMatching(reason)]);
});

import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createClient } from "../../../lib/client/index.ts";
import { send } from "../../helpers/resources.ts";
import { importTable, startWithShops } from "../../helpers/shop-tables.ts";
import type { TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startWithShops({ env: { QUERY_MAX_ROWS: "3000" } })));
afterAll(() => system.stop());

async function aggregate(query: string) {
  const { status, body, text } = await system.request(`/api/stats/aggregate?resource=${query}`);
  expect(status, text).toBe(200);
  return body;
}
const rows = async (query: string) =>
  (await aggregate(query)).items.map((item: object) => Object.values(item).map(String).join(" ")).join(", ");

it("answers items keyed by group and measure, with exact sums and no gaps", async () => {
  expect(
    (await aggregate("orders&group-by=region,placed:month&measure=count,sum:amount,mean:amount&id=le:4")).items,
  ).toEqual([
    { region: "north", placed: "2024-01", count: 2, "sum:amount": 0.3, "mean:amount": expect.closeTo(0.15) },
    { region: "north", placed: "2024-02", count: 0, "sum:amount": 0, "mean:amount": null },
    { region: "north", placed: "2024-03", count: 0, "sum:amount": 0, "mean:amount": null },
    { region: "south", placed: "2024-01", count: 0, "sum:amount": 0, "mean:amount": null },
    { region: "south", placed: "2024-02", count: 0, "sum:amount": 0, "mean:amount": null },
    { region: "south", placed: "2024-03", count: 2, "sum:amount": 0.2, "mean:amount": 0.1 },
  ]);
});

it.each([
  ["orders", "6"],
  ["orders&measure=count,sum:amount,max:amount&region=west", "0 0 null"],
  ["orders&group-by=region&region=west", ""],
  ["orders&group-by=region&measure=sum:amount,count:amount", "north 0.3 2, south 0.2 2, null 7.25 1"],
  ["orders&group-by=shop&measure=sum:amount&id=6", "Dock 0"],
  ["orders&group-by=placed:month&time-zone=Europe/Oslo", "2024-01 1, 2024-02 1, 2024-03 3, null 1"],
  ["orders&group-by=day:month&time-zone=America/Denver", "2024-01 2, 2024-02 0, 2024-03 3, null 1"],
  ["orders&group-by=day&id=1", "2024-01-15 1"],
  ["orders&group-by=placed:hour&id=2&time-zone=Asia/Kolkata", "2024-02-01T05:00+05:30 1"],
  ["orders&group-by=amount:0.2", "0 3, 0.2 1, 7.2 1, null 1"],
  ["orders&group-by=shop.owner.born:decade", "1970 2, 1980 1, null 3"],
  ["orders&group-by=region&measure=sum:amount&order-by=sum:amount", "null 7.25, north 0.3, south 0.2"],
  [
    "orders&group-by=placed:quarter,region&order-by=region:desc,placed:quarter:asc&limit=2",
    "2024-Q1 south 2, 2024-Q1 north 2",
  ],
  ["orders&group-by=shop&q=north", "Quay 2"],
  ["heroes&group-by=powers&measure=count,sum:height", "fire 1 170, flight 2 360, super-strength 1 190, null 2 10800"],
  [
    "heroes&group-by=alignment&measure=distinct:powers,count:powers,mean:speed",
    "bad 1 1 0, good 2 2 50, null 0 0 null",
  ],
  ["heroes&group-by=debut/month:decade", "1950 1, 1960 3, null 1"],
  ["heroes&group-by=team,publisher&name=Breeze", "Forge Blue 1, Sky Blue 1"],
  ["heroes&group-by=nemesis.alignment&measure=sum:stat/value&name=Cinder", "good 30"],
  ["powers&group-by=holders", "1 2, 2 1"],
])("%s gives %s", async (query, expected) => {
  expect(await rows(query)).toBe(expected);
});

it("counts equal values in several parts of one member, and reads the past", async () => {
  const before = system.store.latest()?.txId;
  await send(system, "POST", "/api/heroes", { name: "Even", strength: 50, speed: 50 });
  const sums = [
    await rows("heroes&measure=sum:stat/value"),
    await rows(`heroes&measure=sum:stat/value&tx-id=${before}`),
  ];
  await send(system, "DELETE", "/api/heroes/Even");
  expect(sums).toEqual(["330", "230"]);
});

it("stays exact where adding doubles is off by whole cents", async () => {
  const lines = Array.from({ length: 2000 }, (_, id) => `${id},${id === 0 ? "9000000000000.00" : "0.01"}`);
  await importTable(system, "ledger", `id,amount\n${lines.join("\n")}`);
  expect(await rows("ledger&measure=sum:amount")).toBe("9000000000019.99");
});

it("counts only members, though another entity has their attributes and evens out the counts", async () => {
  await importTable(system, "stock", "id,kind,units\n1,a,5\n2,,7\n3,a,1");
  await system.store.write((draft) => draft.apply([{ "stock/kind": "stray", "stock/units": 100 }]), {
    origin: { kind: "program", name: "test" },
  });
  expect(await rows("stock&group-by=kind&measure=sum:units")).toBe("a 6, null 7");
  expect((await system.request("/api/stock?facets=kind")).body.facets.kind).toMatchObject({ distinct: 1, missing: 1 });
});

it("pages through one database value, and exports whole", async () => {
  const first = await aggregate("orders&group-by=placed:day&limit=60");
  expect([first.total, (await system.request(first.next)).body.items.length]).toEqual([68, 8]);
  const { text } = await system.request(
    "/api/stats/aggregate?resource=orders&group-by=region&measure=min:day&format=csv",
  );
  expect(text).toBe("region,min:day\nnorth,2024-01-15\nsouth,2024-03-01\n,2024-03-21\n");
});

it("shows its query, and the same with the filters as inputs", async () => {
  const { query, queries, parameterized } = await aggregate(
    "orders&group-by=region&measure=sum:amount&shop.tier=gold&placed=during:2024-01",
  );
  expect([queries[0], queries.length]).toEqual([query, 2]);
  expect(parameterized.query).toContain(":in $ ?shop-tier ?placed-from ?placed-below");
  for (const body of [{ query }, parameterized]) {
    expect((await system.call("q", { body })).body).toEqual([["north", 0.3]]);
  }
});

it("lets columns keep names that its parameters and measures have", async () => {
  await importTable(system, "odd", "id,count,time-zone,at\n1,5,CET,2024-01-31T23:30:00Z\n2,5,GMT,2024-01-31T23:30:00Z");
  const { items } = await aggregate("odd&group-by=count,at:month&time-zone=CET&with.time-zone=Europe/Oslo");
  expect(items).toEqual([{ "group:count": 5, at: "2024-02", count: 1 }]);
});

it("gives the typed client rows typed by their terms, from every page", async () => {
  const client = createClient({
    url: "http://localhost",
    fetch: (url, init) => system.api.handle(new Request(url, init)),
  });
  const found = await client.resource("orders").aggregate({
    groupBy: ["shop.tier", "placed:day"],
    measures: ["sum:amount"],
    where: { placed: { during: 2024 } },
  });
  const total: number = found[67]["sum:amount"];
  expect([found.length, found[67].placed, total]).toEqual([134, "2024-01-15", 0]);
  // @ts-expect-error: the count was not asked for.
  expect(found[0].count).toBeUndefined();
});

describe("refuses", () => {
  it.each([
    ["group-by=regoin", /Did you mean region/],
    ["group-by=shop.teir", /Did you mean shop.tier/],
    ["group-by=id,region,shop,day", /at most 3 groups/],
    ["group-by=day:year,day:month", /twice/],
    ["group-by=placed:moth", /Did you mean month/],
    ["group-by=region:month", /cannot be grouped by month/],
    ["group-by=amount:0", /amount:10/],
    ["measure=avg:amount", /Did you mean mean/],
    ["measure=p101:amount", /p0 to p100/],
    ["measure=sum", /needs a field/],
    ["measure=sum:region", /needs numbers/],
    ["order-by=amount", /names no group or measure/],
    ["time-zone=Europe/Olso", /Did you mean Europe\/Oslo/],
    ["group-by=region,placed:hour", /QUERY_MAX_ROWS/],
  ])("%s", async (query, reason) => {
    const { status, text } = await system.request(`/api/stats/aggregate?resource=orders&${query}`);
    expect([status, text]).toEqual([400, expect.stringMatching(reason)]);
  });
});

it("gives histograms the same periods and zones, with filters that select their members", async () => {
  for (const interval of ["week", "quarter", "day"]) {
    const zoned = `resource=orders&time-zone=Europe/Oslo&id=le:4`;
    const { bins } = (await system.request(`/api/stats/histogram?${zoned}&attribute=placed&interval=${interval}`)).body;
    const { items } = await aggregate(`orders&${zoned}&group-by=placed:${interval}`);
    expect(bins.map(({ key, count }: Record<string, unknown>) => ({ placed: key, count }))).toEqual(items);
    const { filter, count } = bins.at(-1);
    expect((await system.request(`/api/orders?id=le:4&${filter}`)).body.total).toBe(count);
  }
});

import { afterAll, beforeAll, expect, it } from "vitest";
import { send, startWithCast } from "../helpers/resources.ts";
import type { TestSystem } from "../helpers/system.ts";
import { xtdbClient } from "../features/xtdb/client.ts";

let system: TestSystem;
beforeAll(async () => {
  system = await startWithCast();
  await xtdbClient(system).submit(`
    [:xtdb.api/put {:xt/id :press :name "Old Press" :kind :publisher} #inst "2001"]
    [:xtdb.api/put {:xt/id :elder :name "Elder" :kind :hero :powers :flight :publisher :press} #inst "2001"]`);
});
afterAll(() => system.stop());

const read = async (path: string) => (await system.request(path)).body;

it("reads a hero who is valid from before the schema was installed", async () => {
  const elder = { name: "Elder", powers: ["flight"] };
  expect((await read("/api/heroes?valid-time=2005")).items).toEqual([{ ...elder, publisher: ["Old Press"] }]);
  expect(await read("/query/hero?name=Elder&valid-time=2005")).toMatchObject(elder);
  expect((await read("/api/search?q=elder&valid-time=2005")).total).toBe(1);
  for (const path of ["heroes/Elder/profile", "heroes/Elder/history", "insights/ranking", "powers/flight"]) {
    expect((await system.request(`/api/${path}?valid-time=2005`)).status, path).toBe(200);
  }
});

it.each(["valid-time=1990", "tx-time=1990"])("finds nothing, and no fault, at %s", async (time) => {
  expect(await read(`/api/heroes?height=gt:1&facets=powers&${time}`)).toMatchObject({ items: [], total: 0 });
  expect(await read(`/api/stats/histogram?attribute=height&${time}`)).toMatchObject({ bins: [], total: 0 });
  expect(await read(`/api/heroes/Anvil?${time}`)).toMatchObject({ status: 404, code: "unknown-member" });
  expect(await read(`/query/datom-count?${time}`)).toEqual({ datoms: 0 });
});

it("reads the latest transaction at a later tx-time", async () => {
  expect(await read("/query/names?tx-time=2999")).toEqual(await read("/query/names"));
});

it("refuses to edit at another time", async () => {
  expect((await send(system, "PATCH", "/api/heroes/Elder?valid-time=2005", { height: 1 })).status).toBe(400);
  expect((await read("/api/heroes/Elder")).height).toBeUndefined();
});

it.each(["delete", "evict"])("refuses to %s the declaration of an attribute in use", async (operation) => {
  const { body: id } = await send(system, "POST", "/query/q", { query: "[:find ?e . :where [?e :db/ident :height]]" });
  await expect(xtdbClient(system).submit(`[:xtdb.api/${operation} ${id}]`)).rejects.toThrow(/^409 .*still in use/);
});

it("takes a backdated hero from a JSON client, which has no keywords", async () => {
  const hero = { "xt/id": "j", name: "Jay", kind: "hero", powers: ["ice"], "debut/month": "1963-09-01T00:00:00Z" };
  const operations = [
    ["put", hero, "2002-01-01T00:00:00Z", "2003-01-01T00:00:00Z"],
    ["match", "j", hero, "2002-06-01T00:00:00Z"],
  ];
  const { status, headers } = await send(system, "POST", "/_xtdb/submit-tx", { "tx-ops": operations });
  expect([status, headers.get("abort-reason")]).toEqual([202, null]);
  expect((await read("/api/heroes?powers=ice&debut/month=1963-09&valid-time=2002-06")).total).toBe(1);
});

import { afterAll, beforeAll, expect, test } from "vitest";
import { z } from "zod";
import { pathOf, type Route } from "../../lib/http/route.ts";
import { startTestSystem, type TestSystem } from "../helpers/system.ts";

let system: TestSystem;
let reads: Route[];

beforeAll(async () => {
  system = await startTestSystem({ heroes: true });
  const body = "id,name\n1,Storm Inn\n2,Storm Cellar\n3,Eye of the Storm\n";
  await system.call("importDataset", { query: { name: "inns" }, body });
  await system.call("addSavedQuery", system.api.fixed.named("addSavedQuery").example);
  const { routes } = await system.api.table();
  // The routes of XTDB and Crux answer in those products' own shapes.
  reads = routes.filter(({ access, name }) => access === "read" && !/^(xtdb|crux|oldCrux)\./.test(name));
});
afterAll(() => system.stop());

const get = async (path: string) => (await system.request(path)).body;

test("every route that answers items also answers total and next", async () => {
  const lists = reads.filter(({ response }) => response instanceof z.ZodObject && "items" in response.shape);
  expect(lists.map(({ name }) => name)).toEqual(expect.arrayContaining(["rivalries", "search", "heroes.list"]));
  for (const route of lists) {
    const documented = Object.keys((route.response as z.ZodObject).shape);
    expect(documented, route.name).toEqual(expect.arrayContaining(["total", "next"]));
    const { items, total, next } = await get(pathOf(route, route.example));
    expect(total, route.name).toBeGreaterThanOrEqual(items.length);
    expect(next, route.name).toEqual(total > items.length ? expect.stringContaining("offset=") : null);
  }
});

test("no other route answers a bare array than those that were released with one", () => {
  const bare = reads.filter(({ response }) => response instanceof z.ZodArray).map(({ name }) => name);
  expect(bare.sort()).toEqual(["checkQuery", "courseCheck", "names", "schema", "similarHeroes"]);
});

test.each(["/api/insights/rivalries?", "/api/insights/holders?power=levitation&", "/api/search?q=storm&"])(
  "the pages of %s make up the whole list",
  async (path) => {
    const whole = await get(`${path}limit=1000`);
    expect(whole.items.length).toBeGreaterThan(2);
    const items = [];
    for (let next = `${path}limit=2`; next !== null;) {
      const page = await get(next);
      expect(page.total).toBe(whole.items.length);
      items.push(...page.items);
      next = page.next;
    }
    expect(items).toEqual(whole.items);
  },
);

test("the list of transactions ends at tx-id or tx-time", async () => {
  const { items, total } = await get("/api/transactions");
  const [, earlier] = items;
  const expected = { items: items.slice(1), total: total - 1, next: null };
  expect(await get(`/api/transactions?tx-id=${earlier["tx-id"]}`)).toEqual(expected);
  expect(await get(`/api/transactions?tx-time=${earlier["tx-time"]}`)).toEqual(expected);
  expect(await get("/api/transactions?tx-time=2000-01-01")).toEqual({ items: [], total: 0, next: null });
  expect((await get("/api/transactions?tx-time=2999-01-01")).total).toBe(total);
  expect((await system.request("/api/transactions?tx-time=never")).status).toBe(400);
});

import { afterAll, beforeAll, expect, test } from "vitest";
import { heroInsightRoutes } from "../../../../lib/features/heroes/routes/hero-insights.ts";
import { powerInsightRoutes } from "../../../../lib/features/heroes/routes/power-insights.ts";
import { teamInsightRoutes } from "../../../../lib/features/heroes/routes/team-insights.ts";
import { startTestSystem, type TestSystem } from "../../../helpers/system.ts";

const ROUTES = [...heroInsightRoutes, ...powerInsightRoutes, ...teamInsightRoutes];

let system: TestSystem;
beforeAll(async () => {
  system = await startTestSystem({ heroes: true });
});
afterAll(() => system.stop());

function sourcesIn(value: unknown): { query: string; args?: string }[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => (key === "source" ? [part] : sourcesIn(part)));
}

test.each(ROUTES)("$name answers in its documented shape, with queries that run as they are", async (route) => {
  const { body } = await system.call(route.name, route.example);
  expect(route.response.parse(body)).toEqual(body);
  for (const source of sourcesIn(body)) {
    expect((await system.call("q", { body: source })).status, source.query).toBe(200);
  }
});

test.each(ROUTES.filter((route) => route.toTable))("$name comes as CSV", async ({ name, example }) => {
  const { headers, text } = await system.call(name, { ...example, headers: { accept: "text/csv" } });
  expect(headers.get("content-type")).toMatch(/^text\/csv/);
  expect(text.trim().split("\n").length).toBeGreaterThan(1);
});

test("every named query finds something with its example, and earns no warning", async () => {
  const gallery = (await system.call("namedQueries")).body.items;
  expect(new Set(gallery.map(({ name }: { name: string }) => name)).size).toBe(gallery.length);
  for (const { name, query, args } of gallery) {
    const { body } = await system.request("/api/query", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query, args }),
    });
    expect(body.warnings, name).toEqual([]);
    expect(body.rows.length, name).toBeGreaterThan(0);
  }
});

test("similar heroes are listed best first, with keywords in EDN", async () => {
  const { body } = await system.request("/api/heroes/Superman/similar");
  const scores = body.map(({ score }: { score: number }) => score);
  expect(scores).toEqual(scores.toSorted((a: number, b: number) => b - a));
  expect(Object.keys(body[0])).toEqual(["name", "score", "shared"]);
  const edn = await system.request("/api/heroes/Superman/similar?limit=1", { headers: { accept: "application/edn" } });
  expect(edn.text).toMatch(/:shared \[.*:flight/);
});

test("a name may hold any characters, and the past stays as it was", async () => {
  const name = "<b>100% A/C Ünit</b>";
  const added = await system.call("add", { body: { name, powers: ["flight"] } });
  const before = { "tx-id": Number(added.headers.get("tx-id")) - 1 };
  expect((await system.call("similarHeroes", { params: { name } })).body[0].shared).toEqual(["flight"]);
  expect((await system.call("heroProfile", { params: { name }, query: before })).status).toBe(404);
  const [now, then] = await Promise.all([{}, before].map((query) => system.call("powerRanking", { query })));
  expect(now.body.powered - then.body.powered).toBe(1);
});

test("a rating's histogram ends at 100, and each bin's filter lists what it counts", async () => {
  await system.call("add", {
    body: { name: "Off the Scale", stats: [{ "stat/name": "strength", "stat/value": 105 }] },
  });
  const binsOf = async (rating: string) =>
    (await system.request(`/api/stats/histogram?attribute=${rating}&bins=10&from=0`)).body.bins;
  expect((await binsOf("speed")).at(-1)).toMatchObject({ label: "90–100", to: 100 });
  const bins = (await binsOf("strength")).slice(-3);
  expect(bins.map(({ label }: { label: string }) => label)).toEqual(["80–90", "90–100", "over 100"]);
  for (const { filter, count } of bins) expect((await system.request(`/api/heroes?${filter}`)).body.total).toBe(count);
  expect(bins[2].count).toBe(1);
});

test.each([
  ["/api/heroes/Strom/similar", 404, /Storm/],
  ["/api/insights/holders?power=flihgt", 404, /flight/],
  ["/api/insights/holders", 400, /power is required/],
  ["/api/insights/chain?from=Storm&to=Batmann", 404, /Batman/],
  ["/api/insights/compare?hero=a&hero=b&hero=c&hero=d&hero=e", 400, /at most 4/],
  ["/api/insights/team?name=xmen", 404, /X-Men/],
  ["/api/insights/compare-teams?team=X-Men&team=Avenger", 404, /Avengers/],
  ["/api/insights/coverage?hero=Strom", 404, /Storm/],
  ["/api/insights/smallest-team?power=flihgt", 404, /flight/],
  ["/api/insights/family?name=Cyclop", 404, /Cyclops/],
  ["/api/insights/family?name=Cyclops&depth=99", 400, /depth/],
  ["/api/insights/affinity?by=race", 400, /publisher/],
  ["/api/heroes/Storm/similar?weight=heavy", 400, /rarity/],
  ["/api/insights/matrix?size=0", 400, /size/],
])("%s is refused with %i", async (path, status, explanation) => {
  const answer = await system.request(path);
  expect(answer.status).toBe(status);
  expect(`${answer.body.detail} ${answer.body.hint}`).toMatch(explanation);
});

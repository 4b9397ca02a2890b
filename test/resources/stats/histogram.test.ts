import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { q } from "../../../lib/datalog/index.ts";
import { loadHeroFiles } from "../../../lib/features/heroes/load/index.ts";
import type { Histogram } from "../../../lib/resources/model/shapes.ts";
import { hasPublicData, PUBLIC_HERO_FILES } from "../../helpers/public-data.ts";
import { startWithCast } from "../../helpers/resources.ts";
import { importTable } from "../../helpers/shop-tables.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startWithCast()));
afterAll(() => system.stop());

async function histogram(query: string, on = system): Promise<Histogram> {
  const { status, body, text } = await on.request(`/api/stats/histogram?${query}`);
  expect(status, text).toBe(200);
  return body;
}
const counts = ({ bins }: Histogram) => bins.map(({ key, count }) => `${key}=${count}`).join(" ");

describe("bins", () => {
  it("fill every empty month, and count the undated", async () => {
    const months = await histogram("attribute=debut/month&interval=month");
    expect([counts(months), months.missing, months.total]).toEqual(["1963-09=2 1963-10=0 1963-11=0 1963-12=1", 2, 5]);
  });

  it("take in heroes known only by year when the bins are that wide", async () => {
    const decades = await histogram("attribute=:debut/month&interval=decade");
    expect([counts(decades), decades.missing]).toEqual(["1950=1 1960=3", 1]);
  });

  it("zoom to a range, and say how many fall outside it", async () => {
    const zoomed = await histogram("attribute=debut/month&from=1963-11&to=1963");
    expect([counts(zoomed), zoomed.outside]).toEqual(["1963-11=0 1963-12=1", 2]);
  });

  it("set a giant aside, and count no namesake", async () => {
    const heights = await histogram("attribute=height&bins=2");
    expect([counts(heights), heights.unit, heights.missing]).toEqual(["170=2 180=0 190=1 200+=1", "cm", 1]);
  });

  it("stay still under filters when asked", async () => {
    expect(counts(await histogram("attribute=height&bins=2&axis=all&alignment=bad"))).toBe("170=1 180=0 190=0 200+=1");
  });

  it.each([
    "height",
    "height&scale=log",
    "strength",
    "stat/value&bins=1",
    "powers",
    "publisher",
    "team/leader?",
    "debut/month",
    "debut/year",
    "debut/month&from=9999-12&to=9999",
    "debut/month&interval=decade",
    "debut/month&interval=day&to=1963-09-03",
  ])("of %s each come with the filter that selects their members", async (attribute) => {
    const { bins, query } = await histogram(`attribute=${attribute}`);
    expect(bins.length).toBeGreaterThan(0);
    for (const { filter, count } of bins)
      expect((await system.request(`/api/heroes?${filter}`)).body.total, filter).toBe(count);
    expect(q<unknown[]>(query, (await system.store.at()).db).length).toBeGreaterThan(0);
  });

  it("count an attribute of no resource over the entities that have it", async () => {
    const kinds = await histogram("attribute=kind");
    expect([counts(kinds), kinds.resource]).toEqual(["hero=5 publisher=2 person=1", null]);
  });

  it("are none for an empty selection", async () => {
    for (const attribute of ["height", "debut/month", "race"]) {
      expect(await histogram(`attribute=${attribute}&name=Nobody`)).toMatchObject({ bins: [], total: 0, missing: 0 });
    }
  });
});

describe("series", () => {
  const byAlignment = "attribute=debut/month&split-by=alignment";

  it("share one complete axis", async () => {
    expect((await histogram(`${byAlignment}&series=good,bad,neutral`)).series).toMatchObject([
      { key: "good", total: 2, counts: [1, 0, 0, 1] },
      { key: "bad", counts: [1, 0, 0, 0] },
      { key: "neutral", counts: [0, 0, 0, 0] },
    ]);
  });

  it("are ranked against each other", async () => {
    const { series = [] } = await histogram(`${byAlignment}&measure=percentile-rank&series=good,bad`);
    expect(series.map(({ values }) => values)).toEqual([
      [50, null, null, 75],
      [50, null, null, null],
    ]);
  });

  it("tell a percentile of 0 from no heroes", async () => {
    const { bins, series = [] } = await histogram(`${byAlignment}&measure=percentile&of=speed&series=bad`);
    expect(bins.map(({ value }) => value)).toEqual([10, null, null, 80]);
    expect(series[0].values).toEqual([0, null, null, null]);
  });

  it("come as CSV", async () => {
    const { text } = await system.request(`/api/stats/histogram?${byAlignment}&series=bad&to=1963-10&format=csv`);
    expect(text.trim().split(/\r?\n/)).toEqual([
      "series,key,label,count",
      "bad,1963-09,Sep 1963,1",
      "bad,1963-10,Oct 1963,0",
    ]);
  });
});

it.each([
  ["attribute=hieght", /Did you mean height/],
  ["attribute=height&interval=month", /cannot be counted by month/],
  ["attribute=height&from=9&to=1", /ends before it starts/],
  ["attribute=height&bins=20001", /MAX_BINS/],
  ["attribute=debut/month&interval=day&from=1000", /MAX_BINS/],
  ["attribute=debut/month&measure=percentile&of=race", /numeric field/],
  ["attribute=debut/month&measure=percentile-rank", /split-by/],
])("refuses %s", async (query, reason) => {
  const { status, text } = await system.request(`/api/stats/histogram?${query}`);
  expect([status, text]).toEqual([400, expect.stringMatching(reason)]);
});

it.skipIf(!hasPublicData)("finds the public data's busiest month, and keeps Godzilla off the axis", async () => {
  const loaded = await startTestSystem();
  await loadHeroFiles(loaded.store, PUBLIC_HERO_FILES, {});
  const months = await histogram("attribute=debut/month&interval=month", loaded);
  const weights = await histogram("attribute=weight", loaded);
  await loaded.stop();
  const [busiest] = months.bins.toSorted((a, b) => b.count - a.count);
  expect([months.bins[0].key, busiest.key, busiest.count, months.total]).toEqual(["1939-04", "1963-09", 8, 758]);
  expect(weights.bins.at(-1)?.outlier).toBe("above");
  expect(weights.bins.at(-1)?.from).toBeLessThan(1000);
});

it("counts very many different numbers exactly, with and without a far outlier", async () => {
  const rows = Array.from({ length: 12_000 }, (_, id) => [id, (id * 7 - 900) / 100, id === 0 ? 1e9 : id / 100]);
  await importTable(system, "readings", ["id,even,skewed", ...rows].join("\n"));
  for (const [column, field] of ["id", "even", "skewed"].entries()) {
    const { bins, outside, query } = await histogram(`resource=readings&attribute=${field}`);
    const within = ({ from = -Infinity, to = Infinity }) =>
      rows.filter((row) => row[column] >= from && row[column] < to);
    expect(bins.map(({ count }) => count)).toEqual(bins.map((bin) => within(bin).length));
    expect([bins.length > 10, outside, query.includes("floor-to")]).toEqual([true, 0, field !== "skewed"]);
  }
});

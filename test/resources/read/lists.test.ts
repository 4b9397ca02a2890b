import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { q } from "../../../lib/datalog/index.ts";
import { joinList, splitList } from "../../../lib/resources/model/filter-syntax.ts";
import { ODD_NAME, send, startWithCast } from "../../helpers/resources.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startWithCast()));
afterAll(() => system.stop());

async function get(path: string) {
  const { status, body, text } = await system.request(path);
  expect(status, text).toBe(200);
  return body;
}
const names = async (path: string) => (await get(path)).items.map((item: { name: string }) => item.name);
const initials = async (query: string) => (await names(`/api/heroes?${query}`)).map((name: string) => name[0]).join("");

describe("filters", () => {
  it.each([
    ["", "ABCDZ"],
    ["alignment=good", "AB"],
    ["alignment=eq:Good", "AB"],
    ["alignment=", "ABCDZ"],
    ["alignment=ne:good", "CDZ"],
    ["alignment=missing:true", "Z"],
    ["height=missing:false", "ABCD"],
    ["height=lt:190", "BC"],
    ["height=lte:190", "ABC"],
    ["height=gt:170&height=le:190", "A"],
    ["height=gte:190", "AD"],
    ["height=in:190,10800", "AD"],
    ["height=in:", ""],
    ["name=contains:EE", "B"],
    ["powers=contains:Super Str", "A"],
    ["powers=flight&powers=Super Strength", "A"],
    ["powers=ne:flight", "CDZ"],
    ["publisher=Blue", "BC"],
    ["publisher=in:Red\\, Inc.,Nobody", "A"],
    ["publisher=contains:red", "A"],
    ["publisher=missing:true", "DZ"],
    ["team=Sky", "B"],
    ["strength=ge:30", "AC"],
    ["speed=0", "C"],
    ["stat/value=ge:40&stat/value=lt:85", "B"],
    ["stats=missing:true", "DZ"],
    ["debut/month=ge:1963-10", "B"],
    ["debut/year=lt:1960.5", "D"],
    ["name=?e", ""],
    ["name=_", ""],
    ['name="] [?e :name _', ""],
    ["q=hammer", "A"],
    ["q=zoe", "Z"],
    ["q=hammer&alignment=bad", ""],
  ])("%s selects %s", async (query, expected) => {
    expect(await initials(query)).toBe(expected);
  });

  it.each([
    ["hieght=1", "unknown-field", "Did you mean height?"],
    ["orderby=name", "unknown-field", "Did you mean order-by?"],
    ["order-by=nmae", "unknown-field", "Did you mean name?"],
    ["fields=name,powrs", "unknown-field", "Did you mean powers?"],
    ["__proto__=1", "unknown-field", "Its fields are name"],
    ["height=gtt:1", "invalid-filter", "Did you mean gt?"],
    ["order-by=name:up", "invalid-order", "name:asc"],
    ["facets=stats", "not-comparable", "stat/name"],
    ["limit=1001", "page-too-large", "next link"],
  ])("%s is refused with a hint", async (query, code, hint) => {
    const { status, body } = await system.request(`/api/heroes?${query}`);
    expect([status, body.code]).toEqual([400, code]);
    expect(body.hint).toContain(hint);
  });

  it("reads back any list that it writes", () => {
    const items = ["a,b", "c\\", "\\,", "d\ne"];
    expect(splitList(joinList(items))).toEqual(items);
  });
});

describe("order and pages", () => {
  it.each([
    ["order-by=height", "DABCZ"],
    ["order-by=height:asc", "BCADZ"],
    ["order-by=height:asc,strength:desc", "CBADZ"],
    ["order-by=strength:asc", "BCADZ"],
    ["order-by=powers:asc", "CABDZ"],
    ["order-by=publisher:desc", "ABCDZ"],
    ["order-by=name", "ZDCBA"],
    ["order-by=strength&offset=2&limit=2", "BD"],
    ["order-by=strength,height:asc&offset=3", "DZ"],
    ["order-by=strength,height:asc&offset=4", "Z"],
    ["offset=9", ""],
    ["limit=0", ""],
  ])("%s gives %s", async (query, expected) => {
    expect(await initials(query)).toBe(expected);
  });

  it("pages through one database value, whatever is written meanwhile", async () => {
    const first = await get("/api/heroes?limit=3&fields=name");
    await send(system, "POST", "/api/heroes", { name: "Aardvark" });
    const second = await get(first.next);
    await send(system, "DELETE", "/api/heroes/Aardvark");
    expect(second).toMatchObject({ items: [{ name: "Dune" }, { name: ODD_NAME }], total: 5, next: null });
  });

  it("gives only the fields asked for, derived ones too", async () => {
    const { items } = await get("/api/heroes?name=Breeze&fields=name,team,speed");
    expect(items).toEqual([{ name: "Breeze", team: ["Forge", "Sky"], speed: 80 }]);
  });

  it("shows a query that runs as it is and gives the page", async () => {
    const { query } = await get("/api/heroes?powers=flight&order-by=speed");
    const rows = q<unknown[][]>(query, (await system.store.at()).db);
    expect(rows.map((row) => row.slice(1))).toEqual([
      [80, "Breeze"],
      [20, "Anvil"],
    ]);
  });
});

describe("facets", () => {
  it("count under all filters, and under the others alone", async () => {
    const { facets } = await get("/api/heroes?alignment=good&height=lt:200&facets=alignment,publisher&limit=0");
    expect(facets.alignment.values).toEqual([
      { value: "good", label: "Good", count: 2, available: 2, selected: true, filter: "alignment=good" },
      { value: "bad", label: "Bad", count: 0, available: 1, selected: false, filter: "alignment=bad" },
    ]);
    expect(await initials(facets.publisher.values[1].filter)).toBe("A");
  });

  it("say what they leave out", async () => {
    const { facets } = await get("/api/heroes?facets=powers,alignment&facet-limit=1");
    expect(facets.powers).toMatchObject({ values: [{ value: "flight", count: 2 }], distinct: 3, missing: 2 });
    expect(facets.alignment.missing).toBe(1);
  });
});

describe("values and links", () => {
  it("lists powers, teams and publishers with their holders", async () => {
    expect((await get("/api/powers?order-by=holders&limit=1")).items).toEqual([
      { name: "flight", label: "Flight", holders: 2 },
    ]);
    expect(await names("/api/teams?holders=lt:2")).toEqual(["Sky"]);
    expect(await names("/api/powers?q=Super S")).toEqual(["super-strength"]);
    expect(await get("/api/publishers/Blue")).toEqual({ name: "Blue", holders: 2 });
  });

  it.each([
    ["heroes/Anvil/powers", ["flight", "super-strength"]],
    ["heroes/Dune/powers", []],
    ["powers/flight/heroes?height=lt:180", ["Breeze"]],
    ["heroes/Breeze/teams", ["Forge", "Sky"]],
    ["teams/Forge/heroes", ["Anvil", "Breeze"]],
    ["heroes/Cinder/nemeses", ["Anvil", "Old Coal"]],
    ["heroes/Anvil/nemesis-of", ["Cinder"]],
    ["heroes/Cinder/publishers", ["Blue"]],
    ["publishers/Blue/heroes", ["Breeze", "Cinder"]],
  ])("%s lists the far end", async (path, expected) => {
    expect(await names(`/api/${path}`)).toEqual(expected);
  });

  it("lists and filters parts", async () => {
    expect((await get("/api/heroes/Anvil/stats?stat/value=gt:50")).items).toEqual([
      { "stat/name": "strength", "stat/value": 90 },
    ]);
    expect((await get("/api/heroes/Dune/namesakes")).items).toMatchObject([{ height: 12 }]);
  });

  it("answers 404 with a near name, and never with a publisher or a person", async () => {
    expect((await system.request("/api/heroes/Anvl")).body).toMatchObject({ status: 404, hint: "Did you mean Anvil?" });
    for (const path of ["heroes/Blue", "heroes/Old Coal", "powers/none/heroes", "heros", "heroes/Anvil/nothing"]) {
      expect((await system.request(`/api/${path}`)).status).toBe(404);
    }
  });
});

describe("exports", () => {
  it("stream the whole list, whatever the page size", async () => {
    const small = await startWithCast({ env: { PAGE_SIZE: "2" } });
    const csv = await small.request("/api/heroes?fields=name,height,occupation", { headers: { accept: "text/csv" } });
    const lines = await small.request("/api/heroes?format=jsonl&fields=name&order-by=height");
    await small.stop();
    const rows = csv.text.trim().split(/\r?\n/);
    expect([rows.length, rows[0], rows[1]]).toEqual([6, "name,height,occupation", "Anvil,190,"]);
    expect(rows[5]).toContain("'=1+1");
    expect(
      lines.text
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).name[0]),
    ).toEqual([..."DABCZ"]);
  });

  it("flatten ratings and teams into columns", async () => {
    const [header] = (await system.request("/api/heroes?format=tsv")).text.split("\n");
    expect(header.split("\t")).toEqual(expect.arrayContaining(["name", "team", "strength"]));
  });
});

it("adds up a repeated order-by, fields or facets", async () => {
  expect(await initials("order-by=height:asc&order-by=name:desc")).toBe("CBADZ");
  const { items, facets } = await get("/api/heroes?fields=name&fields=height&facets=race&facets=powers");
  expect([items[0], Object.keys(facets)]).toEqual([{ name: "Anvil", height: 190 }, ["race", "powers"]]);
});

it("holds the next page still under a tx-time that has not come yet", async () => {
  const { next } = await get("/api/heroes?limit=1&tx-time=2999");
  expect(next).toBe(`/api/heroes?limit=1&offset=1&tx-id=${system.store.latest()?.txId}`);
});

it("refuses a blank where a number is wanted", async () => {
  const { body } = await system.request("/api/stats/histogram?attribute=height&of=speed&percentile=&bins=0");
  expect(body.errors).toEqual([
    { field: "bins", detail: "must be at least 1" },
    { field: "percentile", detail: "must be a number" },
  ]);
});

it("has no resources in an empty store", async () => {
  const empty = await startTestSystem();
  const [all, heroes] = [await empty.call("listResources"), await empty.request("/api/heroes")];
  await empty.stop();
  expect([all.body.items, heroes.status]).toEqual([[], 404]);
});

import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { kw, parseEdn } from "../../../lib/edn/index.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startTestSystem({ heroes: true })));
afterAll(() => system.stop());

const ask = (query: unknown, args?: unknown, input = {}) => system.call("q", { body: { query, args }, ...input });
const hero = async (name: string, query = {}) => (await system.call("hero", { query: { name, ...query } })).body;

describe("an empty store", () => {
  it("answers reads, explains a refused add, and loads once", async () => {
    const empty = await startTestSystem();
    onTestFinished(empty.stop);
    expect((await empty.call("names")).body).toEqual([]);
    expect((await empty.call("datomCount")).body).toEqual({ datoms: 0 });
    expect((await empty.call("add", { body: { name: "Early" } })).body).toMatchObject({
      status: 409,
      code: "no-hero-schema",
    });
    expect((await empty.request("/query/load-schemas")).body).toBe("Schemas Loaded");
    const first = (await empty.request("/query/load-data")).body;
    expect(first["datoms-added"]).toBeGreaterThan(10_000);
    expect((await empty.call("datomCount")).body.datoms).toBe(first["datoms-after"]);
    expect((await empty.call("loadData")).body["datoms-added"]).toBe(0);
  });
});

describe("reading heroes", () => {
  it("lists heroes alone, sorted", async () => {
    const { body } = await system.call("names");
    expect(body).toEqual(body.toSorted());
    expect(body).toContain("Storm");
    expect(body).not.toContain("Marvel Comics");
  });

  it("pulls a hero with its components nested and its references named", async () => {
    const storm = await hero("Storm");
    expect(storm.publisher).toEqual([{ "db/id": expect.any(Number), name: "Marvel Comics" }]);
    expect(storm.stats).toContainEqual(expect.objectContaining({ "stat/name": "speed" }));
    expect(storm.powers).toContain("weather-control");
  });

  it("suggests a near name", async () => {
    expect(await hero("Batmn")).toMatchObject({ status: 404, hint: expect.stringContaining("Batman") });
  });

  it("describes the schema", async () => {
    expect((await system.call("schema")).body).toContainEqual(
      expect.objectContaining({
        "db/ident": "powers",
        "db/valueType": "db.type/keyword",
        "db/cardinality": "db.cardinality/many",
      }),
    );
  });
});

describe("/query/add", () => {
  it("upserts: single values and ratings are replaced, and lists grow", async () => {
    const rated = (value: number) => [{ "stat/name": "speed", "stat/value": value }];
    const first = await system.call("add", {
      body: { name: "Pie/100%", height: 1, powers: ["flight"], stats: rated(1) },
    });
    const second = await system.call("add", {
      body: { name: "Pie/100%", height: 2, powers: ["agility"], stats: rated(2) },
    });
    expect(second.body.ids).toEqual(first.body.ids);
    const pie = await hero("Pie/100%");
    expect(pie).toMatchObject({ "db/id": first.body.ids["Pie/100%"], kind: "hero", height: 2, stats: rated(2) });
    expect(pie.powers.sort()).toEqual(["agility", "flight"]);
    expect((await hero("Pie/100%", { "tx-id": first.headers.get("tx-id") })).height).toBe(1);
  });

  it("takes EDN, and makes a hero of a nested one", async () => {
    const body = '{:name "Outer" :nemesis [{:name "Inner" :powers #{:magic}}]}';
    const { status } = await system.call("add", { body, headers: { "content-type": "application/edn" } });
    expect(status).toBe(200);
    expect((await hero("Outer")).nemesis).toMatchObject([{ name: "Inner" }]);
    expect((await hero("Inner")).powers).toEqual(["magic"]);
  });

  it("logs nothing for a hero sent back as it came", async () => {
    expect((await system.call("add", { body: await hero("Batman") })).body["tx-id"]).toBeNull();
  });

  it("stores none of a list if one is wrong, and suggests the attribute", async () => {
    const { body } = await system.call("add", { body: [{ name: "Fine" }, { name: "Wrong", powres: ["flight"] }] });
    expect(body).toMatchObject({ status: 400, detail: expect.stringContaining("Did you mean powers?") });
    expect((await hero("Fine")).status).toBe(404);
  });

  it("applies a retry with the same Idempotency-Key once", async () => {
    const send = (height: number, key: string) =>
      system.call("add", { body: { name: "Retry", height }, headers: { "idempotency-key": key } });
    const first = await send(1, "a");
    await send(2, "b");
    expect((await send(1, "a")).body).toEqual(first.body);
    expect((await hero("Retry")).height).toBe(2);
    expect((await send(3, "a")).body.code).toBe("idempotency-key-reused");
  });
});

describe("/query/q", () => {
  const holders = "[:find [?name ...] :in $ ?power :where [?h :powers ?power] [?h :name ?name]]";

  it.each([[["weather-control"]], ["[:weather-control]"]])("takes the args %j", async (args) => {
    expect((await ask(holders, args)).body).toContain("Storm");
  });

  it("keeps a string in EDN args a string", async () => {
    expect((await ask(holders, '["weather-control"]')).body).toEqual([]);
  });

  it("takes rules as text, and a query that has no database", async () => {
    const rules = "[[(named ?h ?n) [?h :name ?n]]]";
    const race = "[:find ?race . :in $ % ?n :where (named ?h ?n) [?h :race ?race]]";
    expect((await ask(race, [rules, "Superman"])).body).toBe("kryptonian");
    expect((await ask("[:find ?y . :in ?x :where [(inc ?x) ?y]]", [1])).body).toBe(2);
  });

  it("answers in EDN and CSV", async () => {
    const query = '[:find ?race :where [?h :name "Superman"] [?h :race ?race]]';
    const as = async (accept: string) => (await ask(query, null, { headers: { accept } })).text;
    expect(parseEdn(await as("application/edn"))).toEqual([[kw("kryptonian")]]);
    expect(await as("text/csv")).toBe("?race\nkryptonian\n");
  });

  it("points at a mistake, and warns of a likely one", async () => {
    const { body } = await ask("[:find ?nmae\n :where [_ :name ?name]]");
    expect(body).toMatchObject({ status: 400, line: 1, column: 8, hint: expect.stringContaining("?name") });
    const doubtful = await ask("[:find ?h :where [?h :powres :flight]]");
    expect([doubtful.body, doubtful.headers.get("query-warnings")]).toEqual([[], "unknown-attribute"]);
  });

  it("gives columns, the total and the plan on /api/query", async () => {
    const { body } = await system.call("query", {
      body: { query: holders, args: ["flight"], limit: 2, explain: true },
    });
    expect(body).toMatchObject({ columns: ["?name"], rows: [expect.anything(), expect.anything()] });
    expect(body.total).toBeGreaterThan(20);
    expect(body.plan[0]["actual-rows"]).toBeGreaterThan(0);
  });
});

import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { createClient, kw } from "../../../lib/client/index.ts";
import { send } from "../../helpers/resources.ts";
import { startWithShops } from "../../helpers/shop-tables.ts";
import type { TestSystem } from "../../helpers/system.ts";
import { xtdbClient } from "../xtdb/client.ts";

let system: TestSystem;
beforeAll(async () => void (system = await startWithShops()));
afterAll(() => system.stop());

const save = (name: string, query: string, rest = {}, headers = {}) =>
  send(system, "PUT", `/api/queries/${name}`, { query, ...rest }, headers);
const get = async (path: string) => (await system.request(`/api/queries/${path}`)).body;

const BY_TIER = "[:find ?name :in $ ?tier :where [?s :shops/tier ?tier] [?s :shops/name ?name]]";

describe("a saved query", () => {
  it("becomes a route, with pages, tables and a place in OpenAPI", async () => {
    expect(await save("by-tier", BY_TIER, { description: "Shops of a tier" })).toMatchObject({ status: 201 });
    const first = await get("by-tier/result?tier=gold&limit=1");
    expect(first).toMatchObject({ items: [{ name: "Mill" }], total: 2 });
    expect((await system.request(first.next)).body).toEqual({ items: [{ name: "Quay" }], total: 2, next: null });
    expect((await system.request("/api/queries/by-tier/result?tier=gold&format=csv")).text).toBe("name\nMill\nQuay\n");
    const operation = (await system.call("openApi")).body.paths["/api/queries/by-tier/result"].get;
    expect(operation.summary).toBe("Shops of a tier");
    expect(operation.parameters[0]).toEqual({ name: "tier", in: "query", required: true, schema: { type: "string" } });
    const again = await send(system, "PUT", "/api/queries/by-tier", await get("by-tier"));
    expect([again.status, again.headers.get("tx-id")]).toEqual([200, null]);
  });

  it.each([
    ["[?o :orders/id ?x]", "integer", "3", [3]],
    ["[?o :orders/id ?n] [(> ?n ?x)]", "number", "5.5", [6]],
    ["[?o :orders/placed ?t] [(>= ?t ?x)]", "instant", "2024-03-21T13:00+01:00", [6]],
    ["[?o :orders/day ?d] [(month ?d) ?x]", "integer", "1", [1, 2]],
    ["[?o :orders/shop ?x]", "entity", '[:shops/name "Mill"]', [3]],
    ["[?o :orders/region ?r] [(clojure.string/starts-with? ?r ?x)]", "string", "no", [1, 2]],
    ["(or [?o :orders/region ?x] [?o :shops/tier ?x])", "string", "south", [3, 4]],
    ["[(q [:find [?o ...] :in $ ?d :where [?o :orders/day ?d]] $ ?x) [?o ...]]", "instant", "2024-03-01", [3]],
    ["[_ :alignment ?x] [?o :orders/id 1]", "keyword", "good", [1]],
    ["[(identity ?x) ?y] [(number? ?y)] [?o :orders/id 1]", "any", "7", [1]],
    ["[(identity ?x) ?y] [(string? ?y)] [?o :orders/id 1]", "any", "007", [1]],
    ["[?o :orders/region ?x]", "string", 'north"] [?o :orders/id', []],
  ])("types ?x in %s as %s", async (where, type, text, ids) => {
    const { body } = await save("typed", `[:find ?id :in $ ?x :where ${where} [?o :orders/id ?id]]`);
    expect(body.parameters).toEqual([{ name: "x", type, many: false, required: true }]);
    expect((await get(`typed/result?${new URLSearchParams({ x: text })}`)).items).toEqual(ids.map((id) => ({ id })));
  });

  it("takes defaults, lists and tuples, and keeps rules and pull patterns out of the URL", async () => {
    const query = `[:find (pull ?h ?shape) (count ?p) :in $ % ?shape [?p ...] [?low ?high]
                    :where (has ?h ?p) [?h :height ?cm] [(<= ?low ?cm ?high)]]`;
    expect((await save("mixed", query)).status).toBe(400);
    const { body } = await save("mixed", query, { args: "[[[(has ?h ?p) [?h :powers ?p]]] [:name] [:fire] [0 nil]]" });
    expect(body.parameters).toEqual([
      { name: "p", type: "keyword", many: true, required: false, default: ["fire"] },
      { name: "low", type: "number", many: false, required: false, default: 0 },
      { name: "high", type: "number", many: false, required: true },
    ]);
    expect((await get("mixed/result?high=200")).items).toEqual([{ h: { name: "Cinder" }, "count:p": 1 }]);
    expect((await get("mixed/result?low=180&high=200&p=flight&p=super-strength")).items).toEqual([
      { h: { name: "Anvil" }, "count:p": 2 },
    ]);
    expect(await get("mixed/result?high=1&shape=[*]")).toMatchObject({
      status: 400,
      hint: "Its parameters are p, low, high.",
    });
    expect((await get("mixed/result?low=x")).errors).toEqual([
      { field: "low", detail: 'must be a number, not "x"' },
      { field: "high", detail: "is required" },
    ]);
  });

  it("types a column in OpenAPI only if every row must have that type", async () => {
    const query = `[:find ?either ?year ?unknown (median ?id) (max ?day) (max 2 ?id)
                    :where [?o :orders/id ?id] [?o :orders/day ?day] [(year ?day) ?year] [?o _ ?unknown]
                           (or [?o :orders/region ?either] [?o :orders/amount ?either])]`;
    await save("columns", query);
    const { paths, components } = (await system.call("openApi")).body;
    const { schema } = paths["/api/queries/columns/result"].get.responses[200].content["application/json"];
    const page = components.schemas[schema.$ref?.split("/").at(-1)] ?? schema;
    expect(page.properties.items.items.properties).toEqual({
      either: { type: expect.arrayContaining(["string", "number"]) },
      year: { type: "integer" },
      unknown: {},
      "median:id": { type: "number" },
      "max:day": { type: "string", format: "date-time" },
      "max:id": {},
    });
  });

  it("lets an input be named like another parameter", async () => {
    await save(
      "paged",
      "[:find ?id :in $ ?limit ?offset ?format :where [_ :orders/id ?id] [(!= ?id ?format)] :order-by ?id :limit ?limit :offset ?offset]",
    );
    const first = await get("paged/result?limit=3&offset=1&where.format=3&with.limit=2");
    expect([first.items, (await system.request(first.next)).body.items]).toEqual([[{ id: 2 }, { id: 4 }], [{ id: 5 }]]);
  });

  it("is refused with the cause, and nothing is stored", async () => {
    const before = system.store.latest();
    expect((await save("bad", "[:find ?nmae :where [_ :name ?name]]")).body).toMatchObject({
      line: 1,
      hint: "Did you mean ?name?",
    });
    expect((await save("a b", BY_TIER)).body.code).toBe("invalid-name");
    expect((await save("bad", BY_TIER, { args: [1, 2] })).body.code).toBe("input-count");
    expect(
      (await save("bad", "[:find ?e :in $ ?cm :where [?e :height ?cm]]", { args: ["tall"] })).body.detail,
    ).toContain("The default of cm must be");
    expect((await save("by-tier", BY_TIER, {}, { "if-match": '"old"' })).status).toBe(412);
    expect((await send(system, "POST", "/api/queries", { name: "by-tier", query: BY_TIER })).status).toBe(409);
    expect(await get("by-teir/result")).toMatchObject({ status: 404, hint: "Did you mean by-tier?" });
    expect(system.store.latest()).toEqual(before);
  });

  it("has a past, and reads data that is older than itself", async () => {
    const old = system.store.latest().txId;
    await send(system, "POST", "/api/owners", { name: "Kim" });
    const saved = (await save("owners", "[:find (count ?o) :keys n :where [?o :owners/name]]")).headers.get("tx-id");
    await save("owners", "[:find (min ?name) :keys n :where [_ :owners/name ?name]]");
    const answerAt = async (time: string) => (await get(`owners/result?${time}`)).items[0].n;
    expect([await answerAt(""), await answerAt(`tx-id=${saved}`), await answerAt(`tx-id=${old}`)]).toEqual([
      "Ida",
      3,
      "Ida",
    ]);
    expect((await send(system, "DELETE", "/api/queries/owners")).status).toBe(204);
    expect([(await get("owners/result")).status, await answerAt(`tx-id=${saved}`)]).toEqual([404, 3]);
    expect((await get("owners/history")).items.map(({ action }) => action)).toEqual(["deleted", "changed", "created"]);
  });

  it("breaks no other route if a raw transaction stored it", async () => {
    await xtdbClient(system).submit(
      '[:xtdb.api/put {:xt/id :raw :query.saved/name "raw" :query.saved/query "[:find"}]',
    );
    expect((await get("raw")).error).toContain("Line 1");
    expect([(await get("raw/result")).status, (await system.call("openApi")).status]).toEqual([400, 200]);
  });

  it("is saved and run by the typed client", async () => {
    const { queries } = createClient({
      url: "http://localhost",
      fetch: (url, init) => system.api.handle(new Request(url, init)),
    });
    const query = "[:find ?name ?n :in $ ?format :where [?h :powers ?format] [?h :name ?name] [(range 60) [?n ...]]]";
    expect(await queries.save("flyers", { query, args: [kw("flight")] })).toMatchObject({ columns: ["name", "n"] });
    expect(await queries.run("flyers")).toHaveLength(120);
    expect(await queries.run("flyers", { format: kw("fire") }, { limit: 1 })).toEqual([{ name: "Cinder", n: 0 }]);
    expect((await queries.list()).map(({ name }) => name)).toContain("flyers");
    await queries.delete("flyers");
    expect([await queries.get("flyers"), (await queries.history("flyers")).length]).toEqual([null, 2]);
  });
});

import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { q } from "../../../lib/datalog/index.ts";
import { ExplorerError } from "../../../lib/support/errors.ts";
import type { Save, SaveHooks } from "../../../lib/resources/write/editor.ts";
import { CAST, ODD_NAME, send, startWithCast } from "../../helpers/resources.ts";
import type { TestSystem } from "../../helpers/system.ts";

let system: TestSystem;
let hooks: SaveHooks;
beforeEach(async () => void (system = await startWithCast({ hooks: (hooks = {}) })));
afterEach(() => system.stop());

const hero = (name: string) => `/api/heroes/${encodeURIComponent(name)}`;
const read = async (name: string) => (await system.request(hero(name))).body;
const valuesOf = async (attribute: string) =>
  q<string[]>(`[:find [?v ...] :where [_ :${attribute} ?v]]`, (await system.store.at()).db).sort();

describe("members", () => {
  it("takes back what it gives, and logs nothing for it", async () => {
    const latest = system.store.latest();
    for (const path of [...CAST.map(({ name }) => hero(name)), "/api/publishers/Blue"]) {
      const got = await system.request(path);
      const put = await send(system, "PUT", path, got.body);
      expect([put.status, put.body, put.headers.get("etag")]).toEqual([200, got.body, got.headers.get("etag")]);
    }
    expect(system.store.latest()).toEqual(latest);
  });

  it("creates once, and says where", async () => {
    const created = await send(system, "POST", "/api/heroes", { name: "É/%", powers: "Heat Vision", nemesis: ["É/%"] });
    expect([created.status, created.body]).toEqual([201, { name: "É/%", powers: ["heat-vision"], nemesis: ["É/%"] }]);
    expect((await system.request(created.headers.get("location") ?? "")).body).toEqual(created.body);
    for (const name of ["É/%", "Blue"]) expect((await send(system, "POST", "/api/heroes", { name })).status).toBe(409);
  });

  it("makes a hero of a person, who stays a nemesis", async () => {
    expect((await send(system, "PUT", hero("Old Coal"), { height: 1 })).status).toBe(201);
    expect((await system.request(`${hero("Old Coal")}/nemesis-of`)).body.total).toBe(1);
  });

  it("replaces with PUT and merges with PATCH", async () => {
    const patched = await send(system, "PATCH", hero("Anvil"), {
      height: null,
      strength: 95,
      "debut/month": "1970-01",
    });
    expect(patched.body).toMatchObject({ alignment: "good", "debut/year": 1970 });
    expect(patched.body.height).toBeUndefined();
    expect(patched.body.stats.map((stat: Record<string, number>) => stat["stat/value"])).toEqual([20, 95]);
    expect((await send(system, "PUT", hero("Anvil"), { weight: 80 })).body).toEqual({ name: "Anvil", weight: 80 });
    expect(await valuesOf("hero.stat/id")).toEqual([
      "Breeze/speed",
      "Breeze/strength",
      "Cinder/speed",
      "Cinder/strength",
    ]);
  });

  it("refuses a day in place of a month", async () => {
    const { body } = await send(system, "PATCH", hero("Anvil"), { "debut/month": "1975-04-30T22:00:00Z" });
    expect(body.errors).toEqual([{ field: "debut/month", detail: "must be a month such as 1963-09" }]);
  });

  it.each([{ "debut/year": 1970 }, { "debut/year": 1970, "debut/month": "1963-10" }])(
    "refuses a year against the month in %o",
    async (change) => {
      const { body } = await send(system, "PATCH", hero("Anvil"), change);
      expect(body.errors).toEqual([{ field: "debut/year", detail: "must be 1963, the year of debut/month" }]);
      expect((await send(system, "PATCH", hero("Anvil"), { ...change, "debut/month": null })).status).toBe(200);
    },
  );

  it("reads EDN", async () => {
    const init = {
      method: "PATCH",
      headers: { "content-type": "application/edn" },
      body: "{:powers #{:ice} :race :god}",
    };
    expect((await system.request(hero("Dune"), init)).body).toMatchObject({ powers: ["ice"], race: "god" });
  });

  it("names every field at fault, and stores nothing", async () => {
    const body = {
      height: "tall",
      weight: -1,
      powrs: [],
      race: ["a", "b"],
      stats: [{ "stat/value": 1 }],
      "debut/month": "1963-13",
    };
    const { status, body: problem } = await send(system, "POST", "/api/heroes", body);
    expect(status).toBe(400);
    expect(problem.errors).toEqual([
      { field: "height", detail: "must be a number" },
      { field: "weight", detail: "must be at least 0" },
      { field: "powrs", detail: "does not exist. Did you mean powers?" },
      { field: "race", detail: "takes one value, not a list" },
      { field: "stats.0.stat/name", detail: "is required" },
      { field: "debut/month", detail: "must be a date such as 1963-09 or 1963-09-01" },
      { field: "name", detail: "is required" },
    ]);
    expect((await system.request("/api/heroes")).body.total).toBe(CAST.length);
  });

  it("keeps the identities of parts through a rename, with no relative's name in them", async () => {
    const breeze = q<number>('[:find ?e . :where [?e :name "Breeze"]]', (await system.store.at()).db);
    expect((await send(system, "PATCH", hero("Breeze"), { name: "Anvil" })).status).toBe(409);
    await send(system, "PATCH", hero("Breeze"), { name: "Gale/2" });
    expect(await valuesOf("hero.team/id")).toEqual(["Anvil/Forge", "Gale\\/2/Forge", "Gale\\/2/Sky"]);
    expect(await valuesOf("hero.relative/id")).toEqual([`Cinder/${breeze}/sister`]);
  });

  it("deletes a member with its parts and the ties to it", async () => {
    expect((await send(system, "DELETE", hero("Breeze"))).status).toBe(204);
    expect([await valuesOf("hero.team/id"), await valuesOf("hero.relative/id")]).toEqual([["Anvil/Forge"], []]);
    expect((await send(system, "DELETE", hero("Breeze"))).status).toBe(404);
  });

  it("applies a retried write once", async () => {
    const post = () => send(system, "POST", "/api/heroes", { name: "Echo" }, { "idempotency-key": "k" });
    const [first, second] = [await post(), await post()];
    expect([second.status, second.body]).toEqual([201, first.body]);
  });
});

describe("links and parts", () => {
  it("adds and deletes pairs from either end", async () => {
    await send(system, "POST", `${hero(ODD_NAME)}/powers/Time Travel/add`);
    await send(system, "POST", `/api/teams/Sky/heroes/${encodeURIComponent(ODD_NAME)}/add`);
    await send(system, "POST", `/api/publishers/Blue/heroes/${encodeURIComponent(ODD_NAME)}/add`);
    await send(system, "POST", `${hero(ODD_NAME)}/nemeses/Dune/add`);
    expect(await read(ODD_NAME)).toMatchObject({
      powers: ["time-travel"],
      "team-affiliation": [{ "team/name": "Sky", "team/leader?": false, "team/former?": false }],
      publisher: ["Blue"],
      nemesis: ["Dune"],
    });
    await send(system, "POST", "/api/powers/flight/heroes/Anvil/delete");
    const { body } = await send(system, "POST", `${hero("Anvil")}/teams/Forge/delete`);
    expect([body.powers, body["team-affiliation"]]).toEqual([["super-strength"], undefined]);
    expect((await send(system, "POST", `${hero("Anvil")}/nemeses/Nobody/add`)).status).toBe(404);
  });

  it("edits one part at a time", async () => {
    const stats = `${hero("Anvil")}/stats`;
    expect((await send(system, "POST", stats, { "stat/name": "combat", "stat/value": 5 })).status).toBe(201);
    expect((await send(system, "POST", stats, { "stat/name": "combat", "stat/value": 6 })).status).toBe(409);
    await send(system, "PUT", `${stats}/combat`, { "stat/value": 7 });
    await send(system, "PATCH", `${stats}/speed`, { "stat/value": 8 });
    await send(system, "DELETE", `${stats}/strength`);
    expect((await system.request(stats)).body.items).toEqual([
      { "stat/name": "combat", "stat/value": 7 },
      { "stat/name": "speed", "stat/value": 8 },
    ]);
    expect((await system.request(`${stats}/strength`)).status).toBe(404);
  });
});

describe("entity tags", () => {
  it("let one of two editors win, and show the other what changed", async () => {
    const etag = (await system.request(hero("Anvil"))).headers.get("etag") ?? "";
    const answers = await Promise.all(
      [1, 2].map((speed) => send(system, "PATCH", hero("Anvil"), { speed }, { "if-match": etag })),
    );
    const [won, lost] = answers.sort((a, b) => a.status - b.status);
    expect([won.status, lost.status]).toEqual([200, 412]);
    expect(lost.body).toMatchObject({ current: won.body, etag: won.headers.get("etag") });
    expect((await send(system, "DELETE", hero("Anvil"), undefined, { "if-match": etag })).status).toBe(412);
    expect(
      (await send(system, "POST", `${hero("Anvil")}/powers/ice/add`, undefined, { "if-match": etag })).status,
    ).toBe(412);
  });

  it("answer If-None-Match", async () => {
    const etag = (await system.request(hero("Anvil"))).headers.get("etag") ?? "";
    expect((await system.request(hero("Anvil"), { headers: { "if-none-match": `W/${etag}` } })).status).toBe(304);
    expect((await send(system, "PUT", hero("Anvil"), {}, { "if-none-match": "*" })).status).toBe(412);
    expect((await send(system, "PUT", hero("Nobody"), {}, { "if-match": "*" })).status).toBe(412);
  });
});

describe("hooks", () => {
  it("may alter or refuse a save, and hear only of what is durable", async () => {
    const heard: [Save, number][] = [];
    hooks.beforeSave = ({ after }) => {
      if (!after) throw new ExplorerError("Heroes never die.", { code: "immortal", kind: "forbidden" });
      return { ...after, race: "checked" };
    };
    hooks.afterSave = (save, { txId }) => void heard.push([save, txId]);
    expect((await send(system, "DELETE", hero("Dune"))).status).toBe(403);
    expect((await send(system, "PATCH", hero("Dune"), { height: 2 })).body.race).toBe("checked");
    const save = { resource: "heroes", key: "Dune", before: { height: 10_800 }, after: { height: 2 } };
    expect(heard).toMatchObject([[save, system.store.latest()?.txId]]);
  });
});

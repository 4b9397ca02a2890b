// Every write route, on entities with every kind of id, must do what a plain model of heroes and rows says.

import { afterAll, beforeAll, expect, it } from "vitest";
import { documentOf } from "../../../lib/datalog/host.ts";
import { datoms } from "../../../lib/datalog/index.ts";
import { type Edn, kw, printEdn, Tagged, Uuid } from "../../../lib/edn/index.ts";
import { loadHeroFiles } from "../../../lib/features/heroes/load/index.ts";
import { writeFiles } from "../../helpers/csv.ts";
import { Random } from "../../helpers/random.ts";
import { send } from "../../helpers/resources.ts";
import { TEST_ORIGIN } from "../../helpers/store.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";

/** Each kind of id gives four: a hero, its rival, its rating, and a row that refers to it. */
const KINDS: Record<string, Edn[]> = {
  integer: [9001, 9002, 9003, 9004],
  string: ["lamp", "wick", "oil", "shade"],
  "name of the transaction": ["datomic.tx", kw("db/current-tx"), ":db/current-tx", "datascript.tx"],
  "negative integer": [-1, -2, -3, -4],
  fraction: [0.5, -1.5, 2.5, 3.5],
  "large integer": [2 ** 31, 2n ** 60n, -(2n ** 60n), 2 ** 40],
  keyword: [kw("a/lamp"), kw("a/wick"), kw("a/oil"), kw("a/shade")],
  "ident of another entity": [kw("height"), kw("powers"), kw("weight"), kw("race")],
  uuid: [1, 2, 3, 4].map((n) => Uuid.parse(`00000000-0000-4000-8000-00000000000${n}`) as Uuid),
  map: [{ sku: 1 }, { name: "Nobody" }, { "db/id": 1 }, { "xt/id": 2 }],
  "boolean or URL": [false, true, ...["a", "b"].map((path) => new Tagged("xtdb/id", `https://example.org/${path}`))],
};

interface Hero {
  height?: number;
  speed?: number;
  nemesis: string[];
}

interface World {
  /** Null while the hero is deleted. */
  hero: Hero | null;
  row: { count: number; hero?: string } | null;
}

let system: TestSystem;
beforeAll(async () => {
  system = await startTestSystem();
  await system.call("loadSchemas");
});
afterAll(() => system.stop());

async function succeeds(method: string, path: string, body?: unknown) {
  const answer = await send(system, method, path, body);
  expect(answer.status, `${method} ${path}: ${answer.text}`).toBeLessThan(300);
  return answer;
}

it.each(Object.entries(KINDS).map(([kind, ids], seed) => ({ kind, ids, seed })))(
  "agrees with a model when each id is: $kind",
  async ({ ids: [heroId, rivalId, statId, rowId], seed }) => {
    const random = new Random(seed);
    const [name, rival, table] = [`Hero${seed}`, `Rival${seed}`, `table${seed}`];
    const [heroPath, rowPath] = [`/api/heroes/${name}`, `/api/${table}/k`];
    const importRows = async (rows: string, more = "") => {
      const init = { method: "POST", headers: { "content-type": "text/csv" }, body: `Code,Count,Hero\n${rows}` };
      const answer = await system.request(`/api/datasets?name=${table}&key=code&reference=hero:heroes${more}`, init);
      expect(answer.status, answer.text).toBeLessThan(300);
    };
    const documents = [
      { "xt/id": rivalId, name: rival, kind: kw("hero") },
      { "xt/id": statId, "stat/name": kw("speed"), "stat/value": 1 },
      { "xt/id": heroId, name, kind: kw("hero"), height: 1, stats: [statId], nemesis: [rivalId] },
      { "xt/id": rowId, [`${table}/code`]: "k", [`${table}/count`]: 1, [`${table}/hero`]: heroId },
    ];
    await system.store.write(
      async (draft) => {
        for (const document of documents.slice(0, 3)) await draft.put(document);
      },
      { origin: TEST_ORIGIN },
    );
    await importRows(`other,1,${rival}\n`);
    await system.store.write((draft) => draft.put(documents[3]), { origin: TEST_ORIGIN });

    const hero: Hero = { height: 1, speed: 1, nemesis: [rival] };
    const row = { count: 1, hero: name };
    const agrees = async (step: string, world: World = { hero, row }) => {
      const [gotHero, gotRow] = [await system.request(heroPath), await system.request(rowPath)];
      const { height, stats, nemesis = [] } = gotHero.body;
      const speed = stats?.find((stat: Record<string, unknown>) => stat["stat/name"] === "speed")?.["stat/value"];
      const actual: World = {
        hero: gotHero.status === 404 ? null : { height, speed, nemesis },
        row: gotRow.status === 404 ? null : { count: gotRow.body.count, hero: gotRow.body.hero },
      };
      expect(actual, step).toEqual(world);
      // The facts must be on the entities that were put, and not on new ones that took their keys.
      const { db } = await system.store.at();
      if (world.hero) expect(documentOf(db, heroId)?.name, step).toBe(name);
      if (world.row) expect(documentOf(db, rowId)?.[`${table}/code`], step).toBe("k");
    };
    const undo = (path: string, { headers }: { headers: Headers }) =>
      succeeds("POST", `${path}/history/${headers.get("tx-id")}/undo`);

    const steps: Record<string, (n: number) => Promise<unknown>> = {
      async add(n) {
        const { body } = await succeeds("POST", "/query/add", { name, height: n, nemesis: [{ name: rival }] });
        expect(Object.keys(body.ids)).toEqual([name]);
        Object.assign(hero, { height: n, nemesis: [rival] });
      },
      patch: (n) => succeeds("PATCH", heroPath, { height: (hero.height = n) }),
      put(n) {
        Object.assign(hero, { height: undefined, speed: n, nemesis: [] });
        return succeeds("PUT", heroPath, { speed: n });
      },
      async rename() {
        await succeeds("PATCH", heroPath, { name: `${name}x` });
        await succeeds("PATCH", `${heroPath}x`, { name });
      },
      link: () => ((hero.nemesis = [rival]), succeeds("POST", `${heroPath}/nemeses/${rival}/add`)),
      unlink: () => ((hero.nemesis = []), succeeds("POST", `/api/heroes/${rival}/nemesis-of/${name}/delete`)),
      async part(n) {
        await succeeds("PATCH", `${heroPath}/stats/speed`, { "stat/value": (hero.speed = n) });
        expect((await system.request(`${heroPath}/stats`)).body.items).toMatchObject([{ "stat/value": n }]);
      },
      async replacePart(n) {
        await succeeds("DELETE", `${heroPath}/stats/speed`);
        await agrees("part deleted", { hero: { ...hero, speed: undefined }, row });
        await succeeds("POST", `${heroPath}/stats`, { "stat/name": "speed", "stat/value": n + 0.5 });
        await succeeds("PUT", `${heroPath}/stats/speed`, { "stat/value": (hero.speed = n) });
      },
      undoEdit: async (n) => undo(heroPath, await succeeds("PATCH", heroPath, { height: n })),
      async deleteHero() {
        const deleted = await succeeds("DELETE", heroPath);
        await agrees("hero deleted", { hero: null, row: { count: row.count } });
        await undo(heroPath, deleted);
      },
      async deleteRival() {
        const deleted = await succeeds("DELETE", `/api/heroes/${rival}`);
        await agrees("rival deleted", { hero: { ...hero, nemesis: [] }, row });
        await undo(`/api/heroes/${rival}`, deleted);
      },
      async load(n) {
        const files = [`Name,Speed,Full name,Height\n${name},${n},Al,${n} cm\n`, `Name,Nemeses\n${name},${rival}\n`];
        await loadHeroFiles(system.store, writeFiles(...files), { force: true });
        Object.assign(hero, { height: n, speed: n, nemesis: [rival] });
      },
      patchRow: (n) => succeeds("PATCH", rowPath, { count: (row.count = n) }),
      async deleteRow() {
        const deleted = await succeeds("DELETE", rowPath);
        await agrees("row deleted", { hero, row: null });
        await undo(rowPath, deleted);
      },
      append: (n) => importRows(`k,${(row.count = n)},${name}\nnew,1,${rival}\n`, "&append=true"),
      async reimport(n) {
        await importRows(`k,${n},${rival}\n`);
        await agrees("row points away", { hero, row: { count: n, hero: rival } });
        await importRows(`other,1,${rival}\nk,${(row.count = n + 1)},${name}\n`);
      },
    };
    await agrees("put");
    for (const [at, step] of random.shuffled(Object.keys(steps)).entries()) {
      await steps[step](60 + 2 * at);
      await agrees(`${step}, with seed ${seed}`);
    }

    if (random.chance(0.5)) await importRows(`other,1,${rival}\n`);
    await succeeds("DELETE", `/api/datasets/${table}`);
    await succeeds("DELETE", heroPath);
    const { db } = await system.store.at();
    for (const id of [heroId, statId, rowId]) expect(documentOf(db, id), printEdn(id)).toBeUndefined();
    expect(datoms(db, "avet", "db/ident", kw("height"))).toHaveLength(1);
  },
  60_000,
);

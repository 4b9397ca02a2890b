import { beforeAll, describe, expect, test } from "vitest";
import { type Db, q } from "../../../../lib/datalog/index.ts";
import { cleanHeroFiles, heroDb, loadHeroFiles } from "../../../../lib/features/heroes/load/index.ts";
import { readSettings } from "../../../../lib/support/settings.ts";
import { hasPublicData, PUBLIC_HERO_FILES } from "../../../helpers/public-data.ts";
import { startTestSystem } from "../../../helpers/system.ts";

const BUNDLED = readSettings({}).HERO_DATA_DIR;

test("the bundled files load with nothing that is not understood, and every nemesis is a hero", async () => {
  const { heroes, files } = await cleanHeroFiles([BUNDLED]);
  expect(heroes.length).toBeGreaterThanOrEqual(200);
  expect(files.flatMap(({ notes }) => notes).filter(({ action }) => action === "not-understood")).toEqual([]);
  expect(
    q("[:find ?name :where [_ :nemesis ?e] (not [?e :kind :hero]) [?e :name ?name]]", await heroDb([BUNDLED])),
  ).toEqual([]);
});

describe.skipIf(!hasPublicData)("the public files", () => {
  let db: Db;
  beforeAll(async () => void (db = await heroDb(PUBLIC_HERO_FILES)));

  test.each<[string, string, unknown]>([
    ["heroes", "(count ?e) . :where [?e :kind :hero]", 758],
    ["distinct powers", "(count ?p) . :where [_ :powers ?p]", 167],
    ["hero-power facts", "(count ?p) . :with ?e :where [?e :powers ?p]", 5874],
    [
      "Batman",
      `?full ?cm ?kg ?total ?other :where [?e :name "Batman"] [?e :full-name ?full] [?e :height ?cm] [?e :weight ?kg]
       [?e :stats ?s] [?s :stat/name :total-power] [?s :stat/value ?total] [?e :namesakes ?n] [?n :full-name ?other]`,
      [["Bruce Wayne", 188, 95, 350, "Terrence McGinnis"]],
    ],
    ["Batman's namesakes", '(count ?n) . :where [?e :name "Batman"] [?e :namesakes ?n]', 1],
    [
      "Spider-Man",
      '?full ?cm (count ?n) :where [?e :name "Spider-Man"] [?e :full-name ?full] [?e :height ?cm] [?e :namesakes ?n]',
      [["Peter Benjamin Parker", 178, 2]],
    ],
    [
      "Godzilla",
      '?cm ?kg ?year :where [?e :name "Godzilla"] [?e :height ?cm] [?e :weight ?kg] [?e :debut/year ?year] (not [?e :debut/month])',
      [[10_800, 90_000_000, 1954]],
    ],
    ["levitation", "(count ?e) . :where [?e :powers :levitation]", 26],
    [
      "three powers",
      "(count ?e) . :where [?e :powers :flight] [?e :powers :super-strength] [?e :powers :vision-x-ray]",
      23,
    ],
    [
      "pairs shared with Yoda",
      '(count ?p) . :with ?e :where [?y :name "Yoda"] [?y :powers ?p] [?e :powers ?p] [(not= ?e ?y)]',
      2081,
    ],
    ["Kryptonians", "(count ?e) . :where [?e :race :kryptonian] [?e :kind :hero]", 7],
    ["the first debut", "(min ?month) . :where [?e :kind :hero] [?e :debut/month ?month]", new Date("1939-04-01")],
  ])("%s", (_, query, expected) => {
    expect(q(`[:find ${query}]`, db)).toEqual(expected);
  });

  const ranked = (query: string) => q<[unknown, number][]>(`[:find ${query}]`, db).sort((a, b) => b[1] - a[1]);

  test("the most powers, the busiest month, and what Kryptonians share", () => {
    expect(ranked("?name (count ?p) :where [?e :powers ?p] [?e :name ?name]").slice(0, 2)).toEqual([
      ["Spectre", 49],
      ["Amazo", 44],
    ]);
    expect(ranked("?month (count ?e) :where [?e :kind :hero] [?e :debut/month ?month]")[0]).toEqual([
      new Date("1963-09-01"),
      8,
    ]);
    expect(
      ranked("?p (count ?e) :where [?e :race :kryptonian] [?e :powers ?p]").filter(([, count]) => count === 7),
    ).toHaveLength(12);
  });

  test("Supergirl is the most like Superman", () => {
    const sizes = new Map(ranked("?name (count ?p) :where [?e :powers ?p] [?e :name ?name]"));
    const [, second] = ranked(
      '?name (count ?p) :where [?s :name "Superman"] [?s :powers ?p] [?e :powers ?p] [?e :name ?name]',
    )
      .map(([name, shared]) => ({
        name,
        shared,
        score: shared / (Number(sizes.get(name)) + Number(sizes.get("Superman")) - shared),
      }))
      .sort((a, b) => b.score - a.score);
    expect(second).toEqual({ name: "Supergirl", shared: 23, score: expect.closeTo(0.697, 3) });
  });

  test("over the bundled ones, they double nothing and blend nobody", async () => {
    const { store, stop } = await startTestSystem({ heroes: true });
    await loadHeroFiles(store, PUBLIC_HERO_FILES);
    const { db: both } = await store.at();
    await stop();
    for (const query of [
      '[?name ...] :where [?e :name "Batman"] [?e :namesakes ?n] [?n :full-name ?name]',
      '[?name ...] :where [?e :name "Batman"] [?e :team-affiliation ?t] [?t :team/name ?name]',
      '?name ?value :where [?e :name "Batman"] [?e :stats ?s] [?s :stat/name ?name] [?s :stat/value ?value]',
      '[?power ...] :where [?e :name "Superman"] [?e :powers ?power]',
      '?name ?cm :where [?e :name "Flash"] [?e :full-name ?name] [?e :height ?cm]',
    ]) {
      expect(new Set(q<unknown[]>(`[:find ${query}]`, both))).toEqual(new Set(q<unknown[]>(`[:find ${query}]`, db)));
    }
    expect(q('[:find [?name ...] :where [?e :name "Flash"] [?e :namesakes ?n] [?n :full-name ?name]]', both)).toContain(
      "Bartholomew Henry Allen",
    );
  });
});

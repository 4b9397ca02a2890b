import { describe, expect, test } from "vitest";
import { dbWith, emptyDb, kw } from "../../../../lib/datalog/index.ts";
import {
  compareHeroes,
  heroNames,
  heroProfile,
  powerHolders,
  powerMatrix,
  powerNetwork,
  powerRanking,
  powerSharing,
  pullHero,
  rivalriesOf,
  similarHeroes,
} from "../../../../lib/features/heroes/queries/index.ts";
import { castOf, person, powers, ref, relative, stats, team } from "../cast.ts";

const db = castOf({
  Ada: {
    "full-name": ["Ada Byron"],
    publisher: [{ name: "Ink", kind: kw("publisher") }],
    race: kw("elf"),
    alignment: kw("good"),
    powers: powers("flight", "magic", "stealth"),
    stats: stats({ speed: 50, strength: 10 }),
    "team-affiliation": [team("Owls", { leader: true }), team("Larks", { former: true })],
    relatives: [relative(person("Annabella"), "mother"), relative(ref("Bo"), "brother")],
    nemesis: [ref("Cy")],
    namesakes: [
      {
        "full-name": ["Dee Dunn"],
        height: 150,
        race: kw("elf"),
        powers: powers("flight"),
        stats: stats({ speed: 99 }),
        "team-affiliation": [team("Owls")],
      },
    ],
  },
  Bo: {
    race: kw("elf"),
    alignment: kw("good"),
    powers: powers("flight", "magic"),
    stats: stats({ speed: 50 }),
    "team-affiliation": [team("Owls")],
  },
  Cy: {
    aliases: ["Bo", "Cy", "Nobody"],
    alignment: kw("bad"),
    powers: powers("flight", "fire"),
    stats: stats({ speed: 20 }),
    nemesis: [ref("Ada")],
  },
  Dee: { "full-name": ["Dee Dunn"], race: kw("elf"), alignment: kw("good"), stats: stats({ speed: 20 }) },
  "Éclair-Man": { powers: powers("fire"), stats: stats({ speed: 80 }) },
});

const failureOf = (ask: () => unknown) => {
  try {
    return ask();
  } catch (error) {
    return error;
  }
};

describe("names", () => {
  test("are those of heroes alone, in order", () => {
    expect(heroNames(db)).toEqual(["Ada", "Bo", "Cy", "Dee", "Éclair-Man"]);
  });

  test("follow the database value", () => {
    expect(heroNames(dbWith(db, [{ name: "Abe", kind: kw("hero") }]))).toContain("Abe");
    expect(heroNames(db)).not.toContain("Abe");
  });

  test.each([
    ["eclair man", ["Éclair-Man"]],
    ["Eclair-Mann", ["Éclair-Man"]],
    ["clair", ["Éclair-Man"]],
    ["ada byron", ["Ada"]],
    ["Annabella", []],
    ["Ink", []],
    ["", []],
  ])("%j is unknown, and suggests %j", (name, suggestions) => {
    expect(failureOf(() => pullHero(db, name))).toMatchObject({
      code: "unknown-hero",
      kind: "not-found",
      data: { name, suggestions },
    });
  });
});

test("a pulled hero has components nested and other references by name", () => {
  const ada = pullHero(db, "Ada");
  expect(ada.race).toBe(kw("elf"));
  expect(ada.publisher).toEqual([{ "db/id": expect.any(Number), name: "Ink" }]);
  expect(ada.relatives).toContainEqual(
    expect.objectContaining({ relative: { "db/id": expect.any(Number), name: "Bo" } }),
  );
  expect(ada.namesakes).toMatchObject([{ height: 150, stats: [{ "stat/value": 99 }] }]);
});

describe("likeness", () => {
  test("is the Jaccard index, best first, and leaves out namesakes", () => {
    expect(similarHeroes(db, "Ada")).toEqual([
      { name: "Bo", score: 2 / 3, shared: ["flight", "magic"] },
      { name: "Cy", score: 1 / 4, shared: ["flight"] },
    ]);
    expect(similarHeroes(db, "Dee")).toEqual([]);
  });

  test("names the closest sharers of each power, and all of a chosen one", () => {
    expect(powerSharing(db, "Ada", { alike: 1, names: 1 }).powers.items).toEqual([
      { power: "stealth", others: 0, names: [] },
      { power: "magic", others: 1, names: ["Bo"] },
      { power: "flight", others: 2, names: ["Bo"] },
    ]);
    const { alike, powers } = powerSharing(db, "Ada", { alike: 1, names: 1, power: "flight" });
    expect(powers.items[2].names).toEqual(["Bo", "Cy"]);
    expect(alike.items).toMatchObject([{ name: "Bo", shared: ["magic", "flight"], powers: 2 }]);
  });
});

describe("a profile", () => {
  const ada = heroProfile(db, "Ada");

  test("ranks a rating among all heroes, each counted, with ties as half", () => {
    expect(ada.ratings.items).toEqual([
      { rating: "strength", value: 10, median: 10 },
      { rating: "speed", value: 50, median: 50 },
    ]);
    expect(ada.percentiles.items[1]).toEqual({
      rating: "speed",
      value: 50,
      lower: 2,
      equal: 2,
      higher: 1,
      percentile: 60,
    });
  });

  test("tells current teams from former ones", () => {
    expect(ada.teams).toEqual([
      { team: "Owls", leader: true, former: false, others: 1, names: ["Bo"] },
      { team: "Larks", leader: false, former: true, others: 0, names: [] },
    ]);
  });

  test("has ties in both directions, and says who is a hero", () => {
    expect(ada.ties).toEqual([
      { name: "Cy", hero: true, tie: "nemesis", as: "nemesis" },
      { name: "Cy", hero: true, tie: "nemesis-of", as: "nemesis" },
      { name: "Annabella", hero: false, tie: "relative", as: "mother" },
      { name: "Bo", hero: true, tie: "relative", as: "brother" },
    ]);
    expect(heroProfile(db, "Bo").ties).toEqual([{ name: "Ada", hero: true, tie: "relative-of", as: "brother" }]);
  });

  test("links a namesake and the hero with the same real name both ways", () => {
    expect(ada.namesakes.items).toMatchObject([{ number: 1, facts: { height: 150 }, heroes: ["Dee"] }]);
    expect(heroProfile(db, "Dee")["namesake-of"]).toEqual([{ name: "Ada", number: 1 }]);
  });

  test("links a hero and one who has gone by that name both ways", () => {
    for (const name of ["Bo", "Cy"]) expect(heroProfile(db, name).borrowed).toEqual([{ name: "Cy", alias: "Bo" }]);
  });

  test("finds what a race shares, though one member has no powers on record", () => {
    expect(ada.race).toMatchObject({
      members: 3,
      powered: 2,
      names: ["Bo", "Dee"],
      common: ["flight", "magic"],
      traits: [{ attribute: "alignment", value: "good" }],
    });
  });

  test("can be nearly empty", () => {
    expect(heroProfile(castOf({ Nemo: {} }), "Nemo")).toMatchObject({
      ratings: { items: [] },
      powers: { items: [] },
      powered: 0,
      teams: [],
      ties: [],
      race: null,
    });
  });
});

describe("the holders of some powers", () => {
  test("have every one", () => {
    const names = (...wanted: string[]) => powerHolders(db, wanted, 0, 10).items.map(({ name }) => name);
    expect(names("flight")).toEqual(["Ada", "Bo", "Cy"]);
    expect(names("flight", "magic", "flight")).toEqual(["Ada", "Bo"]);
    expect(names("magic", "fire")).toEqual([]);
  });

  test("come a page at a time, with companions and breakdowns of them all", () => {
    const fliers = powerHolders(db, ["flight"], 1, 1);
    expect(fliers).toMatchObject({ total: 3, powered: 4, items: [{ name: "Bo" }] });
    expect(fliers.companions.items.map(({ power, together }) => [power, together])).toEqual([
      ["magic", 2],
      ["stealth", 1],
      ["fire", 1],
    ]);
    expect(fliers.companions.items[0].correlation).toBeCloseTo(1 / Math.sqrt(3));
    expect(fliers.publishers.items).toEqual([{ value: "Ink", heroes: 1 }]);
    expect(fliers.alignments.items).toEqual([
      { value: "good", heroes: 2 },
      { value: "bad", heroes: 1 },
    ]);
  });

  test("are refused for an unknown power, with a near one", () => {
    expect(failureOf(() => powerHolders(db, ["flight", "Majic"], 0, 1))).toMatchObject({
      code: "unknown-power",
      data: { name: "Majic", suggestions: ["magic"] },
    });
  });
});

test("a comparison lists the most widely shared powers first", () => {
  expect(compareHeroes(db, ["Cy", "Ada", "Bo", "Cy"]).powers.items).toEqual([
    { power: "flight", names: ["Cy", "Ada", "Bo"] },
    { power: "magic", names: ["Ada", "Bo"] },
    { power: "fire", names: ["Cy"] },
    { power: "stealth", names: ["Ada"] },
  ]);
});

test("a rivalry is listed once", () => {
  expect(rivalriesOf(db, 5).items).toEqual([{ hero: "Ada", nemesis: "Cy" }]);
});

test("a database without a schema has no heroes, and nothing fails on it", () => {
  const empty = emptyDb();
  expect(heroNames(empty)).toEqual([]);
  expect(failureOf(() => heroProfile(empty, "Ada"))).toMatchObject({ code: "unknown-hero" });
  expect(powerRanking(empty)).toMatchObject({ powered: 0, powers: { items: [] }, heroes: { items: [] } });
  expect(powerMatrix(empty, 30).powers).toEqual([]);
  expect(powerNetwork(empty)).toMatchObject({ heroes: [], links: [], groups: [] });
});

import { greatest } from "d3-array";
import { beforeAll, describe, expect, test } from "vitest";
import type { Db } from "../../../../lib/datalog/index.ts";
import { heroDb } from "../../../../lib/features/heroes/load/index.ts";
import { debutsQuery } from "../../../../lib/features/heroes/queries/debuts.ts";
import {
  heroNames,
  heroProfile,
  powerHolders,
  powerRanking,
  powerSharing,
  similarHeroes,
  smallestTeam,
  teamRanking,
} from "../../../../lib/features/heroes/queries/index.ts";
import { hasPublicData, PUBLIC_HERO_FILES } from "../../../helpers/public-data.ts";

describe.skipIf(!hasPublicData)("the named queries on the public files", () => {
  let db: Db;
  beforeAll(async () => {
    db = await heroDb(PUBLIC_HERO_FILES);
  });

  test("count the heroes, the powers and the facts that join them", () => {
    const { powers, heroes } = powerRanking(db);
    expect(heroNames(db)).toHaveLength(758);
    expect(powers.items).toHaveLength(167);
    expect(powers.items.reduce((sum, { holders }) => sum + holders, 0)).toBe(5874);
    expect(heroes.items.slice(0, 2)).toMatchObject([
      { name: "Spectre", powers: 49 },
      { name: "Amazo", powers: 44 },
    ]);
  });

  test("keep Batman and Spider-Man apart from their namesakes", () => {
    const batman = heroProfile(db, "Batman");
    expect(batman.facts).toMatchObject({ "full-name": ["Bruce Wayne"], height: 188, weight: 95 });
    expect(batman.ratings.items.at(-1)).toMatchObject({ rating: "total-power", value: 350 });
    expect(batman.namesakes.items.map(({ facts }) => facts["full-name"])).toEqual([["Terrence McGinnis"]]);
    const spiderMan = heroProfile(db, "Spider-Man");
    expect(spiderMan.facts).toMatchObject({ "full-name": ["Peter Benjamin Parker"], height: 178 });
    expect(spiderMan.namesakes.items).toHaveLength(2);
  });

  test("give Godzilla his size, and a debut without a month", () => {
    const { facts } = heroProfile(db, "Godzilla");
    expect(facts).toMatchObject({ height: 10_800, weight: 90_000_000, "debut/year": 1954 });
    expect(facts).not.toHaveProperty("debut/month");
  });

  test("find who has all of some powers", () => {
    expect(powerHolders(db, ["levitation"], 0, 0).total).toBe(26);
    expect(powerHolders(db, ["flight", "super-strength", "vision-x-ray"], 0, 0).total).toBe(23);
  });

  test("find who shares Yoda's powers", () => {
    const { powers } = powerSharing(db, "Yoda", { alike: 0, names: 0 });
    expect(powers.items.reduce((sum, { others }) => sum + others, 0)).toBe(2081);
    expect(similarHeroes(db, "Yoda").flatMap(({ shared }) => shared)).toHaveLength(2081);
  });

  test("find what all Kryptonians share", () => {
    const { race } = heroProfile(db, "Superman");
    expect(race?.members).toBe(7);
    expect(race?.common).toHaveLength(12);
  });

  test("find Supergirl most like Superman", () => {
    const [closest] = similarHeroes(db, "Superman");
    expect(closest.name).toBe("Supergirl");
    expect(closest.shared).toHaveLength(23);
    expect(closest.score).toBeCloseTo(0.697, 3);
  });

  test("find Polaris most like Magneto by rarity, and Iron Monger otherwise", () => {
    expect(similarHeroes(db, "Magneto")[0].name).toBe("Iron Monger");
    expect(similarHeroes(db, "Magneto", "rarity")[0]).toMatchObject({
      name: "Polaris",
      score: expect.closeTo(0.407, 3),
    });
  });

  test("rank 272 teams, and prove the smallest team that has every power", () => {
    expect(teamRanking(db).total).toBe(272);
    const team = smallestTeam(db, ...powerRanking(db).powers.items.map(({ power }) => power));
    expect(new Set(team.members.flatMap(({ covers }) => covers)).size).toBe(167);
    expect(team).toMatchObject({ proven: true, members: { length: 37 } });
  });

  test("keep Storm's address whole, and give Cyclops no relative named Summers", () => {
    expect(heroProfile(db, "Storm").facts.base).toEqual([
      "Xavier Institute, Salem Center, Westchester County, New York State",
    ]);
    expect(heroProfile(db, "Cyclops").ties.map(({ name }) => name)).not.toContain("Summers");
  });

  test("find the first and the busiest month of debuts", () => {
    const months = debutsQuery.run(db);
    expect(months[0][0]).toBe("1939-04-01T00:00:00.000Z");
    expect(greatest(months, ([, debuts]) => debuts)).toEqual(["1963-09-01T00:00:00.000Z", 8]);
  });
});

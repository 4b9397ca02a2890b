import { describe, expect, test } from "vitest";
import { emptyDb } from "../../../../../lib/datalog/index.ts";
import {
  compareTeams,
  powerCoverage,
  smallestTeam,
  teamOverlaps,
  teamProfile,
  teamRanking,
} from "../../../../../lib/features/heroes/queries/index.ts";
import { castOf, powers, stats, team } from "../../cast.ts";

const db = castOf({
  Ada: {
    powers: powers("flight", "magic"),
    stats: stats({ speed: 10 }),
    "debut/year": 1961,
    "team-affiliation": [team("Owls", { leader: true }), team("Bats")],
  },
  Bo: {
    powers: powers("flight", "stealth"),
    stats: stats({ speed: 10 }),
    "team-affiliation": [team("Owls", { former: true }), team("Bats")],
  },
  Cy: { stats: stats({ speed: 70 }), "team-affiliation": [team("Owls")] },
  Di: { powers: powers("flight", "luck", "venom"), stats: stats({ speed: 90 }), "team-affiliation": [team("Eels")] },
  Ed: {
    powers: powers("luck"),
    namesakes: [{ powers: powers("fire"), "team-affiliation": [team("Owls"), team("Ghosts")] }],
  },
});

test("teams are ranked by their members, without namesakes", () => {
  expect(teamRanking(db)).toMatchObject({
    heroes: 4,
    items: [
      { team: "Owls", members: 3, current: 2 },
      { team: "Bats", members: 2, current: 2 },
      { team: "Eels", members: 1, current: 1 },
    ],
  });
});

test("overlaps leave out a team that shares nobody", () => {
  const { teams, links } = teamOverlaps(db, 10);
  expect(teams.map(({ team }) => team).sort()).toEqual(["Bats", "Owls"]);
  expect(links.map(({ names }) => names)).toEqual([["Ada", "Bo"]]);
});

describe("a team's profile", () => {
  const owls = teamProfile(db, "Owls", "equal");

  test("lists current members first, and says who has which power", () => {
    expect(owls.members.items).toMatchObject([
      { name: "Ada", leader: true, former: false, debut: 1961 },
      { name: "Cy", leader: false, former: false, debut: undefined },
      { name: "Bo", former: true },
    ]);
    expect(owls.powers.items).toEqual([
      { power: "flight", names: ["Ada", "Bo"] },
      { power: "magic", names: ["Ada"] },
      { power: "stealth", names: ["Bo"] },
    ]);
  });

  test("counts equal ratings each, in the team and among all heroes", () => {
    expect(owls.ratings.items).toMatchObject([
      { rating: "speed", median: 10, everyone: { p25: 10, median: 40, p75: 75 } },
    ]);
  });

  test("finds similar teams by members, by powers and by rare powers", () => {
    expect(owls.overlaps.items).toEqual([{ team: "Bats", score: 2 / 3, names: ["Ada", "Bo"] }]);
    expect(owls.alike.items).toEqual([
      { team: "Bats", score: 1 },
      { team: "Eels", score: 0.2 },
    ]);
    const [flight, luck, single] = [3, 2, 1].map((holders) => Math.log(4 / holders));
    expect(teamProfile(db, "Owls", "rarity").alike.items[1].score).toBeCloseTo(
      flight / (flight + luck + 3 * single),
      10,
    );
  });

  test("exists for a team of namesakes alone, since their pages link to it", () => {
    expect(teamProfile(db, "Ghosts", "rarity")).toMatchObject({
      members: { items: [] },
      namesakes: ["Ed"],
      alike: { items: [] },
    });
  });
});

test("a comparison says whose each power is, in the order that the teams were given", () => {
  const { powers, ratings } = compareTeams(db, ["Owls", "Eels"]);
  expect(powers.items.slice(0, 2)).toEqual([
    { power: "flight", teams: ["Owls", "Eels"] },
    { power: "luck", teams: ["Eels"] },
  ]);
  expect(ratings.items).toContainEqual({ team: "Owls", rating: "speed", median: 10 });
});

test("coverage names what is missing, and who would add most of it", () => {
  const { missing, candidates } = powerCoverage(db, ["Ada", "Ada"], 2);
  expect(missing.map(({ power }) => power)).toEqual(["luck", "stealth", "venom"]);
  expect(candidates.items).toMatchObject([
    { name: "Di", adds: ["venom", "luck"] },
    { name: "Bo", adds: ["stealth"] },
  ]);
});

test("the smallest team has every power, and a namesake's power is unknown", () => {
  expect(smallestTeam(db, "luck", "flight", "magic", "venom")).toMatchObject({
    members: [{ name: "Di", covers: ["luck", "flight", "venom"] }, { name: "Ada" }],
    proven: true,
    "at-least": 2,
  });
  expect(() => smallestTeam(db, "fire")).toThrow(/No power is named "fire"/);
});

test("a database without a schema has no teams", () => {
  expect(teamRanking(emptyDb()).items).toEqual([]);
  expect(teamOverlaps(emptyDb(), 20).links).toEqual([]);
  expect(powerCoverage(emptyDb(), [], 8).candidates.items).toEqual([]);
});

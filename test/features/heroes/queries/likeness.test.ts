import { expect, test } from "vitest";
import { powerAffinity, powerNetwork, similarHeroes } from "../../../../lib/features/heroes/queries/index.ts";
import { castOf, powers } from "../cast.ts";

const db = castOf({
  Ada: { powers: powers("breathing", "flight", "stamina", "magnetism"), "debut/year": 1969 },
  Bo: { powers: powers("breathing", "flight", "stamina"), "debut/year": 1970 },
  Cy: { powers: powers("breathing", "magnetism"), "debut/year": 1960 },
  Di: { powers: powers("breathing", "flight", "stamina"), "debut/year": 1979 },
  Ed: { powers: powers("breathing", "flight", "stamina") },
  Flo: { powers: powers("breathing") },
  Gus: { "debut/year": 1965 },
});

test("a rare power counts for more, and one that everyone has for nothing", () => {
  const [common, rare] = [Math.log(6 / 4), Math.log(6 / 2)];
  expect(similarHeroes(db, "Ada")[0].name).toBe("Bo");
  const byRarity = similarHeroes(db, "Ada", "rarity");
  expect(byRarity.map(({ name }) => name)).toEqual(["Cy", "Bo", "Di", "Ed", "Flo"]);
  expect(byRarity[0].score).toBeCloseTo(rare / (rare + 2 * common), 10);
  expect(byRarity.at(-1)).toEqual({ name: "Flo", score: 0, shared: ["breathing"] });
  expect(similarHeroes(db, "Flo", "rarity").map(({ score }) => score)).toEqual([0, 0, 0, 0, 0]);
  expect(similarHeroes(db, "Gus", "rarity")).toEqual([]);
});

test("the network by rarity has the query's scores", () => {
  const { heroes, links } = powerNetwork(db, "rarity");
  expect(links.length).toBeGreaterThan(3);
  for (const { from, to, score } of links) {
    const expected = similarHeroes(db, heroes[from].name, "rarity").find(({ name }) => name === heroes[to].name);
    expect(score).toBeCloseTo(expected?.score ?? NaN, 10);
  }
});

test("a group's share of a power is of its heroes with any power, and is set against everyone's", () => {
  const [sixties, seventies] = powerAffinity(db, "decade", 4).groups;
  expect(sixties).toMatchObject({ group: "1960", heroes: 2, small: true });
  expect(sixties.favourites).toEqual([{ power: "magnetism", holders: 2, share: 1, ratio: 3 }]);
  expect(seventies.powers.at(-1)).toEqual({ power: "magnetism", holders: 0, share: 0, ratio: 0 });
});

import { cross, range } from "d3-array";
import { beforeAll, describe, expect, test } from "vitest";
import { type Db, dbWith } from "../../../../lib/datalog/index.ts";
import { heroDb } from "../../../../lib/features/heroes/load/index.ts";
import { powerMatrix, powerNetwork, similarHeroes } from "../../../../lib/features/heroes/queries/index.ts";
import { castOf, powers } from "../cast.ts";

const FAMILIES = [
  ["a", "c", "e", "g", "i"],
  ["b", "d", "f", "h", "j"],
];

/** Two kinds of hero. Each has all but one of a family of powers. */
const twoKinds = castOf(
  Object.fromEntries(range(10).map((n) => [`H${n}`, { powers: powers(...FAMILIES[n % 2].toSpliced(n >> 1, 1)) }])),
);

const apart = (a: { x: number; y: number }, b: { x: number; y: number }) => Math.hypot(a.x - b.x, a.y - b.y);

test("the matrix puts powers that go together side by side", () => {
  const { powers, together, correlations } = powerMatrix(twoKinds, 30);
  const blocks = [powers.slice(0, 5), powers.slice(5)].map((block) => block.map(({ power }) => power).sort());
  expect(blocks.sort()).toEqual(FAMILIES);
  expect(powers.map(({ cluster }) => cluster)).toEqual([0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
  expect(together[0]).toEqual([4, 3, 3, 3, 3, 0, 0, 0, 0, 0]);
  expect(correlations[0][9]).toBeCloseTo(-2 / 3);
});

test("the network gives each kind of hero an island, named for its powers", () => {
  const { heroes, groups } = powerNetwork(twoKinds);
  expect(groups.map(({ size }) => size)).toEqual([5, 5]);
  for (const { name, group } of heroes) {
    expect(FAMILIES[Number(name.slice(1)) % 2]).toEqual(expect.arrayContaining(groups[group].powers));
  }
});

test("one hero with one power can be laid out", () => {
  const db = castOf({ Solo: { powers: powers("flight") } });
  expect(powerMatrix(db, 30)).toMatchObject({ together: [[1]], correlations: [[1]] });
  const { heroes, groups } = powerNetwork(db);
  expect(apart(heroes[0], groups[0])).toBe(0);
});

describe("the network of the bundled heroes", () => {
  let db: Db;
  beforeAll(async () => {
    db = await heroDb([`${import.meta.dirname}/../../../../data`]);
  });

  test("is the same for the same data", () => {
    expect(powerNetwork(dbWith(db, [{ name: "A bystander" }]))).toEqual(powerNetwork(db));
  });

  test("links a hero to the most alike, with the score of the similar-heroes query", () => {
    const { heroes, links } = powerNetwork(db);
    const storm = heroes.findIndex(({ name }) => name === "Storm");
    const scores = links.filter(({ from, to }) => from === storm || to === storm).map(({ score }) => score);
    const closest = similarHeroes(db, "Storm").slice(0, 3);
    expect(scores.sort((a, b) => b - a).slice(0, 3)).toEqual(closest.map(({ score }) => score));
  });

  test("keeps each hero on an island, and nothing on top of anything else", () => {
    const { heroes, groups } = powerNetwork(db);
    expect(heroes.filter((hero) => !(apart(hero, groups[hero.group]) < groups[hero.group].radius))).toEqual([]);
    for (const circles of [heroes, groups]) {
      expect(cross(circles, circles).filter(([a, b]) => a !== b && apart(a, b) < a.radius + b.radius)).toEqual([]);
    }
  });
});

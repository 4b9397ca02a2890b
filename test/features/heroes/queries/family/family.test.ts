import { group, pairs, range } from "d3-array";
import { describe, expect, test } from "vitest";
import { heroDb } from "../../../../../lib/features/heroes/load/index.ts";
import { readRelationship } from "../../../../../lib/features/heroes/queries/family/relationships.ts";
import type { Family } from "../../../../../lib/features/heroes/queries/family/shapes.ts";
import { factsOf } from "../../../../../lib/features/heroes/queries/heroes.ts";
import { familyTree, heroNames } from "../../../../../lib/features/heroes/queries/index.ts";
import { hasPublicData, PUBLIC_HERO_FILES } from "../../../../helpers/public-data.ts";
import { castOf, person, ref, relative } from "../../cast.ts";

const generationsOf = ({ people }: Family) =>
  Object.fromEntries(people.map(({ name, generation }) => [name, generation]));

test.each([
  ["mother", -1, "birth", "child"],
  ["twin-child", 1, "birth", "parent"],
  ["older-half-brother", 0, "birth", "half-sibling"],
  ["adopted-son", 1, "adoption", "adoptive-parent"],
  ["former-foster-father", -1, "adoption", "former-foster-child"],
  ["stepmother", -1, "step", "stepchild"],
  ["second-wife", 0, "marriage", "spouse"],
  ["ex-husband", 0, "former-marriage", "ex-spouse"],
  ["ex-father-in-law", -1, "extended", "ex-child-in-law"],
  ["paternal-great-great-grandfather", -4, "extended", "great-great-grandchild"],
  ["great-aunt", -2, "extended", "great-nephew-or-niece"],
  ["grandniece", 2, "extended", "granduncle-or-aunt"],
  ["godson", 1, "extended", "godparent"],
  ["genetic-template", 0, "clone", "clone"],
  ["clone-of-son", 1, "extended", "relative"],
])("%s is %i generations away, by %s", (keyword, generations, bond, inverse) => {
  expect(readRelationship(keyword)).toEqual({ generations, bond, inverse });
});

test.each(["ancestor", "distant-cousin", "best-friend", "relative", "descendant-of-father", "person"])(
  "%s gives no generation",
  (keyword) => {
    expect(readRelationship(keyword)).toBeUndefined();
  },
);

test("a tie counts from both sides, and vague or contradictory ties are listed", () => {
  const db = castOf({
    Ada: { relatives: [relative(person("Bo"), "father"), relative(person("Di"), "ancestor")] },
    Cy: { relatives: [relative(ref("Bo"), "brother"), relative(ref("Ada"), "sister")] },
  });
  const family = familyTree(db, "Ada");
  expect(generationsOf(family)).toEqual({ Bo: -1, Ada: 0, Cy: 0 });
  expect(family.people.find(({ name }) => name === "Cy")?.via).toEqual({ name: "Ada", relationship: "sibling" });
  expect(family.unplaced).toEqual([
    { from: "Ada", to: "Di", relationship: "ancestor", reason: "no-generation" },
    { from: "Cy", to: "Bo", relationship: "brother", reason: "contradiction" },
  ]);
  expect(generationsOf(familyTree(db, "Bo", 1))).toMatchObject({ Bo: 0, Ada: 1 });
});

test("a long line is followed to its end, or to the depth that is asked for", () => {
  const db = castOf(
    Object.fromEntries(
      range(15).map((n) => [`G${n}`, n === 0 ? {} : { relatives: [relative(ref(`G${n - 1}`), "mother")] }]),
    ),
  );
  expect(familyTree(db, "G14")).toMatchObject({ depth: 14, more: false });
  expect(generationsOf(familyTree(db, "G14")).G0).toBe(-14);
  expect(familyTree(db, "G7", 2)).toMatchObject({ people: { length: 5 }, more: true });
});

test("a loop ends, and someone who is their own father is listed", () => {
  const db = castOf({
    Ada: { relatives: [relative(ref("Bo"), "father"), relative(ref("Ada"), "father")] },
    Bo: { relatives: [relative(ref("Cy"), "father")] },
    Cy: { relatives: [relative(ref("Ada"), "father")] },
  });
  expect(familyTree(db, "Ada", 30)).toMatchObject({
    people: { length: 3 },
    ties: { length: 2 },
    unplaced: { length: 2 },
  });
});

test("a couple stands side by side, and a hero without relatives is a tree of one", () => {
  const siblings = ["Al", "Mo", "Zed"].map((name) => relative(person(name), "brother"));
  const db = castOf({ Ada: { relatives: [...siblings, relative(person("Wu"), "husband")] }, Solo: {} });
  const row = familyTree(db, "Ada").people.map(({ name }) => name);
  expect(Math.abs(row.indexOf("Ada") - row.indexOf("Wu"))).toBe(1);
  expect(familyTree(db, "Solo")).toMatchObject({ people: [{ name: "Solo", column: 0 }], ties: [], more: false });
});

test("birth parents and adoptive parents stand in pairs", () => {
  const parents = { Al: "father", Bea: "adoptive-mother", Cy: "mother", Di: "adoptive-father" };
  const db = castOf({ Kid: { relatives: Object.entries(parents).map(([name, as]) => relative(person(name), as)) } });
  const row = familyTree(db, "Kid").people.map(({ name }) => name);
  expect([row.slice(0, 2).sort(), row.slice(2, 4).sort()].sort()).toEqual([
    ["Al", "Cy"],
    ["Bea", "Di"],
  ]);
});

describe.skipIf(!hasPublicData)("on the public files", () => {
  test("each of a hero's own ties is drawn or listed, and nobody overlaps", async () => {
    const db = await heroDb(PUBLIC_HERO_FILES);
    for (const name of heroNames(db).filter((_, place) => place % 6 === 0)) {
      const { people, ties, unplaced } = familyTree(db, name, 2);
      const own = [...ties, ...unplaced].filter(({ from }) => from === name);
      expect(own.length, name).toBe(factsOf(db, name).relatives?.length ?? 0);
      for (const row of group(people, ({ generation }) => generation).values()) {
        for (const [left, right] of pairs(row)) expect(right.column - left.column, name).toBeGreaterThan(0.98);
      }
    }
    expect(generationsOf(familyTree(db, "Cyclops"))).toMatchObject({
      "Philip Summers": -2,
      Corsair: -1,
      Havok: 0,
      Cable: 1,
      Stryfe: 1,
    });
  });
});

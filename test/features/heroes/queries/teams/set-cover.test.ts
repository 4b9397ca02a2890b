import { range } from "d3-array";
import fc from "fast-check";
import { expect, test } from "vitest";
import { smallestCover } from "../../../../../lib/features/heroes/queries/teams/set-cover.ts";

const sets = fc.array(fc.uniqueArray(fc.constantFrom(..."abcdefghijkl"), { maxLength: 4 }), {
  maxLength: 11,
  size: "max",
});
const unionOf = (all: string[][], chosen: readonly number[]) => new Set(chosen.flatMap((index) => all[index]));

function fewestByTryingAll(all: string[][]): number {
  const subsets = range(2 ** all.length).map((mask) => range(all.length).filter((index) => mask & (1 << index)));
  const wanted = new Set(all.flat()).size;
  return Math.min(...subsets.filter((chosen) => unionOf(all, chosen).size === wanted).map(({ length }) => length));
}

test("does better than taking the largest set first", () => {
  const { chosen, lowerBound } = smallestCover([[..."1234"], [..."125"], [..."346"]]);
  expect([chosen.toSorted(), lowerBound]).toEqual([[1, 2], 2]);
});

test("finds and proves the size that trying every subset finds", () => {
  fc.assert(
    fc.property(sets, (all) => {
      const { chosen, lowerBound } = smallestCover(all);
      expect(unionOf(all, chosen)).toEqual(new Set(all.flat()));
      expect([chosen.length, lowerBound]).toEqual(Array(2).fill(fewestByTryingAll(all)));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test("out of budget, it still covers everything and claims no more than is true", () => {
  let unproven = 0;
  fc.assert(
    fc.property(sets, fc.nat(4), (all, budget) => {
      const { chosen, lowerBound } = smallestCover(all, budget);
      expect(unionOf(all, chosen)).toEqual(new Set(all.flat()));
      expect(lowerBound).toBeLessThanOrEqual(fewestByTryingAll(all));
      if (lowerBound < chosen.length) unproven++;
    }),
    { seed: 2, numRuns: 150 },
  );
  expect(unproven).toBeGreaterThan(0);
});

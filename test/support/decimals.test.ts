import fc from "fast-check";
import { expect, it } from "vitest";
import { decimalSum, floorTo } from "../../lib/support/decimals.ts";

it("sums decimals of mixed places as whole numbers would", () => {
  const decimals = fc.array(fc.tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.nat(4)));
  const isExact = fc.property(decimals, (given) => {
    const units = given.reduce((sum, [digits, places]) => sum + BigInt(digits) * 10n ** BigInt(4 - places), 0n);
    expect(decimalSum(given.map(([digits, places]) => Number(`${digits}e-${places}`)))).toBe(Number(`${units}e-4`));
  });
  fc.assert(isExact, { seed: 10 });
});

it("still sums numbers that are no short decimals", () => {
  expect([[1e30, 1, -1e30], [1e-20, 2e-20], [Infinity, 1], [NaN]].map(decimalSum)).toEqual([
    1,
    1e-20 + 2e-20,
    Infinity,
    NaN,
  ]);
});

it("puts a value on an edge into the bin that starts there", () => {
  expect([floorTo(0.57, 0.01), floorTo(0.3, 0.1), floorTo(-0.01, 0.5), floorTo(1999, 10)]).toEqual([
    0.57, 0.3, -0.5, 1990,
  ]);
});

import { expect, test } from "vitest";
import { canonicalEdn, EdnError, parseEdn, parseForm, printEdn } from "../../lib/edn/index.ts";
import { Random } from "../helpers/random.ts";
import { mutate, randomValue } from "./generate.ts";

const SEEDS = 5000;

test("what is printed reads back as an equal value, and prints the same again", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const value = randomValue(new Random(seed));
    const text = printEdn(value);
    expect(canonicalEdn(parseEdn(text)), `seed ${seed}`).toBe(canonicalEdn(value));
    expect(printEdn(parseForm(text).value), `seed ${seed}`).toBe(text);
  }
});

test("mutated text is either read, and then survives a round trip, or refused with a place", () => {
  let refused = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const text = mutate(random, printEdn(randomValue(random)));
    let value;
    try {
      value = parseEdn(text);
    } catch (error) {
      expect(error instanceof EdnError && error.line && error.column, `seed ${seed}: ${text}`).toBeGreaterThan(0);
      refused++;
      continue;
    }
    expect(canonicalEdn(parseEdn(printEdn(value))), `seed ${seed}: ${text}`).toBe(canonicalEdn(value));
  }
  expect(refused).toBeGreaterThan(SEEDS / 10);
  expect(refused).toBeLessThan(SEEDS * 0.9);
});

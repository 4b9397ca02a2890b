import { Char, type Edn, kw, List, mapOf, setOf, sym, Tagged, Uuid } from "../../lib/edn/index.ts";
import type { Random } from "../helpers/random.ts";

const FRAGMENTS = [..."ab/:.-+#'\"\\;, \n\t[]{}()^@~é⚡0", "\u0000", "\u2028", "\ud800", "😀", "nil", "__proto__"];
const NUMBERS = [0, 1, -1, 0.1, -2.5e-9, 2 ** 30, 2 ** 53, 1e21, -1e300, 5e-324, Infinity, -Infinity, NaN];

const text = (random: Random): string => random.some(0, 4, () => random.pick(FRAGMENTS)).join("");
const name = (random: Random): string => (random.chance(0.5) ? random.pick(["a", "b/c", "constructor"]) : text(random));

function atom(random: Random): Edn {
  return random.pick<() => Edn>([
    () => random.pick([null, true, false]),
    () => random.pick(NUMBERS),
    () => random.int(-1000, 1000),
    () => random.next() * 10 ** random.int(-20, 20),
    () => BigInt(random.int(-9, 9)) * 10n ** BigInt(random.int(0, 30)),
    () => text(random),
    () => kw(name(random)),
    () => sym(name(random)),
    () => Char.of(random.pick(FRAGMENTS)[0]),
    () => new Date(random.int(-1e6, 1e6) * 10 ** random.int(0, 9)),
    () => Uuid.parse(`${random.int(1e7, 1e8 - 1)}-0000-4000-8000-00000000000a`) ?? null,
  ])();
}

/** Any EDN value, with awkward text and numbers more often than not. */
export function randomValue(random: Random, depth = 3): Edn {
  if (depth === 0 || random.chance(0.4)) return atom(random);
  const inner = (): Edn => randomValue(random, depth - 1);
  return random.pick<() => Edn>([
    () => random.some(0, 4, inner),
    () => new List(random.some(0, 3, inner)),
    () => setOf(random.some(0, 4, inner)),
    () => mapOf(random.some(0, 4, () => [kw(name(random)), inner()])),
    () => mapOf(random.some(1, 3, () => [inner(), inner()])),
    () => new Tagged(random.pick(["my/tag", "xtdb/id"]), inner()),
  ])();
}

const SPLICES = [
  ...FRAGMENTS,
  "#_",
  "#{",
  '#"',
  "##",
  "#:",
  "#inst ",
  "#uuid ",
  "\\u",
  "1e",
  "/0",
  "N",
  "...",
  "?x",
  "_",
];

/** The text with a few pieces cut out, put in, or repeated. */
export function mutate(random: Random, original: string): string {
  let mutated = original;
  for (let edits = random.int(1, 3); edits > 0; edits--) {
    const from = random.int(0, mutated.length);
    const to = Math.min(mutated.length, from + random.int(0, 6));
    const piece = random.pick(["", random.pick(SPLICES), mutated.slice(from, to).repeat(2)]);
    mutated = mutated.slice(0, from) + piece + mutated.slice(random.chance(0.5) ? from : to);
  }
  return mutated;
}

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkQuery, hostQuery } from "../../../lib/datalog/host.ts";
import { parseEdn } from "../../../lib/datalog/index.ts";
import { ExplorerError } from "../../../lib/support/errors.ts";
import { Random } from "../../helpers/random.ts";
import { db } from "./support.ts";

const SEED = Number(process.env.MUTATION_SEED ?? 1);
const TRIALS = Number(process.env.MUTATION_TRIALS ?? 4000);

const originals = readFileSync(new URL("../conformance/cases.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line) as { q?: string; args?: string[] })
  .filter((line) => line.q !== undefined);

const TOKENS = `[] () {} #{} _ . ... % $ $x ?e ?n nil 0 -1 1e99 "" :name :find :where :in :with :keys :order-by :limit
  :offset :rules :desc not or and or-join not-join pull q count max aggregate * [?e] [[?e]] (?e) [_] [nil] __proto__`.split(
  /\s+/,
);

/** Works on whole tokens, so that most results still read as EDN and reach the parser. */
function mutate(random: Random, text: string): string {
  const tokens = text.match(/"(?:[^"\\]|\\.)*"|#?[[\](){}]|[^\s[\](){}]+/g) ?? [];
  for (let edits = random.int(1, 2); edits > 0; edits--) {
    const at = random.int(0, tokens.length - 1);
    const added = random.pick([[], [random.pick(TOKENS)], [random.pick(tokens)], ["[", tokens[at], "]"]]);
    const isBracket = /^#?[[\](){}]$/.test(tokens[at]);
    tokens.splice(at, isBracket && random.chance(0.9) ? 0 : random.int(0, 1), ...added);
  }
  return tokens.join(" ");
}

test(`mutated queries and inputs raise only our own errors (seed ${SEED})`, () => {
  const random = new Random(SEED);
  const crashes: string[] = [];
  let answered = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const { q: original = "", args = ["$"] } = random.pick(originals);
    const mutatesInputs = args.length > 1 && random.chance(0.5);
    const text = mutatesInputs ? original : mutate(random, original);
    const texts = args.map((arg) => (arg !== "$" && mutatesInputs ? mutate(random, arg) : arg));
    try {
      for (const { start, end } of checkQuery(text, db))
        expect(0 <= start && start <= end && end <= text.length).toBe(true);
      hostQuery(
        text,
        texts.map((arg) => (arg === "$" ? db : parseEdn(arg))),
        { timeoutMs: 200, explain: true },
      );
      answered++;
    } catch (error) {
      const isOurs = error instanceof ExplorerError && error.code !== "function-failed";
      if (!isOurs) crashes.push(`${text} ${texts.join(" ")}: ${String(error)}`);
    }
  }
  expect(crashes).toEqual([]);
  expect(answered).toBeGreaterThan(TRIALS / 10);
});

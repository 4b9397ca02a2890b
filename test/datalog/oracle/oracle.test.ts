import { expect, test } from "vitest";
import { DatalogError, query } from "../../../lib/datalog/index.ts";
import { mutate } from "../../edn/generate.ts";
import { Random } from "../../helpers/random.ts";
import { randomDatabase } from "./databases.ts";
import { randomQuery } from "./queries.ts";
import { write } from "./syntax.ts";
import { MAX_REFUSED_SHARE, MAX_SKIPPED_SHARE, type Outcome, trial } from "./trial.ts";

const BATCH = 200;
const MAX_MUTANTS_REFUSED_SHARE = 0.85;
const FIRST_SEEDS = [0, 1, 2, 3].map((nth) => nth * BATCH);

const batches = new Map<number, Outcome[]>();

function outcomesFrom(first: number): Outcome[] {
  const outcomes = batches.get(first) ?? Array.from({ length: BATCH }, (_, nth) => trial(first + nth));
  batches.set(first, outcomes);
  return outcomes;
}

test.each(FIRST_SEEDS)("random queries from seed %i get the naive answer", (first) => {
  const outcomes = outcomesFrom(first);
  expect(outcomes.flatMap((outcome) => (outcome.kind === "differed" ? outcome.report : []))).toEqual([]);
  const refusals = outcomes.flatMap((outcome) => (outcome.kind === "refused" ? outcome.report : []));
  expect(refusals.length / BATCH, refusals.join("\n\n")).toBeLessThanOrEqual(MAX_REFUSED_SHARE);
  expect(outcomes.filter(({ kind }) => kind === "too-large").length / BATCH).toBeLessThanOrEqual(MAX_SKIPPED_SHARE);
  // Agreement on empty answers alone would prove little.
  expect(outcomes.filter((outcome) => outcome.kind === "agreed" && outcome.rows > 0).length).toBeGreaterThan(BATCH / 4);
});

test("the random queries reach the rarer operations", () => {
  const features = FIRST_SEEDS.flatMap(outcomesFrom).flatMap((outcome) =>
    outcome.kind === "agreed" ? [...outcome.features] : [],
  );
  expect(features).toEqual(expect.arrayContaining(["intersect", "range scan", "aggregating recursive rule"]));
});

test("a mutated query is answered, or refused with the engine's own error", () => {
  const db = randomDatabase(new Random(1));
  const count = 1500;
  let refused = 0;
  for (let seed = 0; seed < count; seed++) {
    const random = new Random(seed);
    const { text, inputs } = write(random, randomQuery(random));
    const mutated = mutate(random, text);
    try {
      query(mutated, [db, ...inputs], { timeoutMs: 200 });
    } catch (error) {
      expect(error, `seed ${seed}: ${mutated}`).toBeInstanceOf(DatalogError);
      refused++;
    }
  }
  // About four mutations in five make the query invalid, but an engine that refused every query must not pass.
  expect(refused / count).toBeLessThanOrEqual(MAX_MUTANTS_REFUSED_SHARE);
});

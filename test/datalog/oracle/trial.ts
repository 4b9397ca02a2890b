import { hostQuery } from "../../../lib/datalog/host.ts";
import { datoms, type Edn, type PlanStep, printEdn } from "../../../lib/datalog/index.ts";
import { Random } from "../../helpers/random.ts";
import { randomDatabase } from "./databases.ts";
import { evaluate, TooMuchWork } from "./naive.ts";
import { randomQuery } from "./queries.ts";
import { type Value, write } from "./syntax.ts";

export type Outcome =
  | { readonly kind: "agreed"; readonly rows: number; readonly features: ReadonlySet<string> }
  /** The naive evaluator gave up, so there is nothing to compare with. */
  | { readonly kind: "too-large" }
  /** The engine threw, although the generator writes only valid queries. */
  | { readonly kind: "refused"; readonly report: string }
  | { readonly kind: "differed"; readonly report: string };

/** The share of the generated queries that the engine may refuse. All of them are valid, so it may refuse none. */
export const MAX_REFUSED_SHARE = 0;
/** The share that may go uncompared because the naive evaluator gave up. */
export const MAX_SKIPPED_SHARE = 0.05;

const ORDERS_TRIED = 2;

/** The operations that gave rows, and whether one of them was a rule that aggregates. */
function featuresOf(steps: readonly PlanStep[]): string[] {
  return steps.flatMap(({ operation, clause, actualRows, steps: inner }) => {
    const own = clause.startsWith("(best") ? `aggregating ${operation}` : operation;
    return actualRows > 0 ? [own, ...featuresOf(inner)] : [];
  });
}

/** Any rows of the answer will do for a page without an order, so these take the place of the expected ones if they fit. */
function anyPage(
  all: readonly Edn[],
  actual: readonly Edn[],
  { offset, limit }: { offset: number; limit: number },
): Edn[] {
  const left = all.map(printEdn);
  const fitting = actual.filter((row) => left.includes(printEdn(row)) && left.splice(left.indexOf(printEdn(row)), 1));
  const page = all.slice(offset, offset + limit);
  return fitting.length === page.length ? fitting : page;
}

/** Asks one random query of one random database, in several clause orders, of the engine and the naive evaluator. */
export function trial(seed: number): Outcome {
  const db = randomDatabase(new Random(-seed - 1));
  const random = new Random(seed);
  const asked = randomQuery(random);
  const facts = datoms(db, "eavt").map(({ e, a, v, tx }) => [e, a, v, tx] as Value[]);
  const printRows = (rows: readonly Edn[]): string =>
    (asked.page?.descending.length ? rows.map(printEdn) : rows.map(printEdn).sort()).join(" ");
  let expected;
  try {
    expected = evaluate(asked, facts);
  } catch (error) {
    if (error instanceof TooMuchWork) return { kind: "too-large" };
    throw error;
  }
  const features = new Set<string>();
  for (let order = 0; order < ORDERS_TRIED; order++) {
    const { text, inputs } = write(random, asked);
    // The second run has batches of a few rows, so that what happens between batches is tried too.
    const options = order === 0 ? {} : { batchRows: random.pick([1, 2, 3, 5, 8]), explain: true };
    let wanted: readonly Edn[] = expected;
    let actual: string;
    let kind: "differed" | "refused" = "differed";
    try {
      const { result, plan = [] } = hostQuery(text, [db, ...inputs], options);
      for (const feature of featuresOf(plan)) features.add(feature);
      if (asked.page?.descending.length === 0) wanted = anyPage(expected, result, asked.page);
      actual = printRows(result);
    } catch (error) {
      actual = String(error);
      kind = "refused";
    }
    if (actual === printRows(wanted)) continue;
    const lines = { seed, query: text, inputs: printEdn(inputs), expected: printRows(wanted), actual };
    return {
      kind,
      report: Object.entries(lines)
        .map((line) => line.join(": "))
        .join("\n"),
    };
  }
  return { kind: "agreed", rows: expected.length, features };
}

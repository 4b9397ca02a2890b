import { datoms, type Edn, printEdn, query } from "../../../lib/datalog/index.ts";
import { Random } from "../../helpers/random.ts";
import { randomDatabase } from "./databases.ts";
import { evaluate, TooMuchWork } from "./naive.ts";
import { randomQuery } from "./queries.ts";
import { type Value, write } from "./syntax.ts";

export type Outcome =
  | { readonly kind: "agreed"; readonly rows: number }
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

/** Asks one random query of one random database, in several clause orders, of the engine and the naive evaluator. */
export function trial(seed: number): Outcome {
  const db = randomDatabase(new Random(-seed - 1));
  const random = new Random(seed);
  const asked = randomQuery(random);
  const facts = datoms(db, "eavt").map(({ e, a, v, tx }) => [e, a, v, tx] as Value[]);
  const printRows = (rows: readonly Edn[]): string =>
    (asked.page ? rows.map(printEdn) : rows.map(printEdn).sort()).join(" ");
  let expected;
  try {
    expected = evaluate(asked, facts);
  } catch (error) {
    if (error instanceof TooMuchWork) return { kind: "too-large" };
    throw error;
  }
  for (let order = 0; order < ORDERS_TRIED; order++) {
    const { text, inputs } = write(random, asked);
    let actual: string;
    let kind: "differed" | "refused" = "differed";
    try {
      actual = printRows(query(text, [db, ...inputs]).result);
    } catch (error) {
      actual = String(error);
      kind = "refused";
    }
    if (actual === printRows(expected)) continue;
    const lines = { seed, query: text, inputs: printEdn(inputs), expected: printRows(expected), actual };
    return {
      kind,
      report: Object.entries(lines)
        .map((line) => line.join(": "))
        .join("\n"),
    };
  }
  return { kind: "agreed", rows: expected.length };
}

import { canonicalEdn, type Edn, isRecord, isSet, sequenceItems } from "../../edn/index.ts";

type Rows = readonly (readonly Edn[])[];

export interface Verdict {
  readonly passed: boolean;
  /** Rows of the solution that the answer lacks, and rows that only the answer has. */
  readonly missing: Rows;
  readonly extra: Rows;
  /** The rows are right, but their order is not. */
  readonly misordered: boolean;
}

const SIGNIFICANT_DIGITS = 9;
/** An answer is tried with its columns in every order, unless it has more columns than this. */
const MOST_REORDERED = 4;

/** Compares results, not queries: the order of columns, and of the values within a cell, does not count. */
export function grade(answer: Rows, solution: Rows, ordered: boolean): Verdict {
  const width = solution.at(0)?.length ?? 0;
  const mayReorder = answer.at(0)?.length === width && width <= MOST_REORDERED && answer.length <= 10 * solution.length;
  const candidates = mayReorder
    ? ordersOf(width).map((order) => answer.map((row) => order.map((at) => row[at])))
    : [answer];
  const verdicts = candidates.map((rows) => compare(rows, solution, ordered));
  return verdicts.reduce((best, next) => (next.missing.length < best.missing.length || next.passed ? next : best));
}

function compare(answer: Rows, solution: Rows, ordered: boolean): Verdict {
  const keyOf = (row: readonly Edn[]): string => canonicalEdn(row.map(normalised));
  const unmatched = new Map<string, (readonly Edn[])[]>();
  for (const row of solution) unmatched.set(keyOf(row), [...(unmatched.get(keyOf(row)) ?? []), row]);
  const extra = answer.filter((row) => unmatched.get(keyOf(row))?.pop() === undefined);
  const missing = [...unmatched.values()].flat();
  const sameRows = missing.length === 0 && extra.length === 0;
  const misordered = sameRows && ordered && answer.some((row, at) => keyOf(row) !== keyOf(solution[at]));
  return { passed: sameRows && !misordered, missing, extra, misordered };
}

function normalised(value: Edn): Edn {
  // Sums of doubles differ in their last digits with the order of the terms.
  if (typeof value === "number" && !Number.isInteger(value)) return Number(value.toPrecision(SIGNIFICANT_DIGITS));
  if (isRecord(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, normalised(item)]));
  const items = isSet(value) ? [...value] : sequenceItems(value);
  return items ? items.map((item) => canonicalEdn(normalised(item))).sort() : value;
}

/** Every order of 0 to `size` - 1, the natural one first. */
function ordersOf(size: number): number[][] {
  if (size === 0) return [[]];
  return ordersOf(size - 1).flatMap((order) =>
    Array.from({ length: size }, (_, i) => order.toSpliced(size - 1 - i, 0, size - 1)),
  );
}

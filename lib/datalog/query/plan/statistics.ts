import type { Spread } from "../../indexes/spread.ts";
import type { Goal } from "../check/program.ts";

/** All that the planner knows of the rows that a pattern, an input or a constant call could match. */
export interface Counts {
  readonly kind: "attribute" | "any-attribute" | "table";
  readonly rows: number;
  readonly entities: Spread;
  readonly values: Spread;
  /** The rows left by a fixed value or a range. */
  readonly selected: number;
  /**
   * Whether no entity has two values, and no value two entities. Results depend on these, so they are never estimates.
   */
  readonly singleValued: boolean;
  readonly unique: boolean;
  /** For a pattern on a database, whether its values are entities. For the others, whether it holds a lookup ref or an ident. */
  readonly refers: boolean;
}

export type Statistics = ReadonlyMap<Goal, Counts>;

const isNear = (a: number, b: number): boolean => a <= 2 * b + 2 && b <= 2 * a + 2;
const isSpreadAlike = (a: Spread, b: Spread): boolean => isNear(a.distinct, b.distinct) && isNear(a.skew, b.skew);

/**
 * Whether a plan made for `a` is correct for `b` and about as fast: the flags match, and the counts are within about
 * 2×.
 */
export function areSimilar(a: Counts, b: Counts): boolean {
  if (a.kind !== b.kind || a.singleValued !== b.singleValued || a.unique !== b.unique || a.refers !== b.refers) {
    return false;
  }
  return (
    isNear(a.rows, b.rows) &&
    isNear(a.selected, b.selected) &&
    isSpreadAlike(a.entities, b.entities) &&
    isSpreadAlike(a.values, b.values)
  );
}

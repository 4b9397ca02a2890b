import type { Goal } from "../check/program.ts";

/** All that the planner knows of the rows that a pattern, an input or a constant call could match. */
export interface Counts {
  readonly kind: "attribute" | "any-attribute" | "table";
  readonly rows: number;
  readonly entities: number;
  readonly values: number;
  /** The rows left by a fixed value or a range. */
  readonly selected: number;
  /**
   * Whether no entity has two values, and no value two entities. Results depend on these, so they are never estimates.
   */
  readonly singleValued: boolean;
  readonly unique: boolean;
  /** For a pattern, whether its values are entities. For the others, whether it holds a lookup ref or an ident. */
  readonly refers: boolean;
}

export type Statistics = ReadonlyMap<Goal, Counts>;

const isNear = (a: number, b: number): boolean => a <= 2 * b + 2 && b <= 2 * a + 2;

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
    isNear(a.entities, b.entities) &&
    isNear(a.values, b.values)
  );
}

// Every value is represented by a 32-bit integer, its id. Two values are equal exactly when their ids are.
//
//   FIRST_INTERNED … -2      a value in the database's ValueTable, numbered in the order it was added
//   -1                       NONE
//   0 … FIRST_LOCAL - 1      "inline": the integer itself, so most entity ids and counts need no table
//   FIRST_LOCAL …            a value in one query's LocalValueTable; no index holds it

export const FIRST_INTERNED = -(2 ** 30);
export const NONE = -1;
export const FIRST_LOCAL = 2 ** 30;

/** Whether `value` is its own id. */
export function isInline(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value && value >= 0 && value < FIRST_LOCAL;
}

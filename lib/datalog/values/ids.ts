// Every value is stood for by one 32-bit integer, its id, and two values are equal exactly when their ids are.
//
//   FIRST_INTERNED … -2      a value in the database's ValueTable, in order of arrival
//   -1                       NONE
//   0 … FIRST_LOCAL - 1      that very integer, so most entity ids and counts need no table
//   FIRST_LOCAL …            a value that only one query knows (ValueScope); no index holds it

export const FIRST_INTERNED = -(2 ** 30);
export const NONE = -1;
export const FIRST_LOCAL = 2 ** 30;

/** Whether `value` is its own id. */
export function isInline(value: unknown): value is number {
  return typeof value === "number" && (value | 0) === value && value >= 0 && value < FIRST_LOCAL;
}

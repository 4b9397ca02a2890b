import { write } from "./printer.ts";
import { type Edn, Interned } from "./values.ts";

/** The same text for equal values and only for them: keys and members sorted, lists as vectors. */
export function canonicalEdn(value: Edn): string {
  return write(value, true, 0);
}

export function ednEqual(a: Edn, b: Edn): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (a instanceof Interned || b instanceof Interned) return false;
  const mayBeEqual = typeof a === "bigint" || typeof b === "bigint" || (typeof a === "object" && typeof b === "object");
  return mayBeEqual && canonicalEdn(a) === canonicalEdn(b);
}

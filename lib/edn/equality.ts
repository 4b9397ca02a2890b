import { write } from "./printer.ts";
import { type Edn, Interned } from "./values.ts";

/** Returns text that is the same exactly for equal values: keys and members are sorted, and lists print as vectors. */
export function canonicalEdn(value: Edn): string {
  return write(value, true, 0);
}

export function ednEqual(a: Edn, b: Edn): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (a instanceof Interned || b instanceof Interned) return false;
  const mayBeEqual = typeof a === "bigint" || typeof b === "bigint" || (typeof a === "object" && typeof b === "object");
  return mayBeEqual && canonicalEdn(a) === canonicalEdn(b);
}

import { write } from "./printer.ts";
import { type Edn, Keyword, Sym } from "./values.ts";

/** The same text for equal values and only for them: keys and members sorted, lists as vectors. */
export function canonicalEdn(value: Edn): string {
  return write(value, true, 0);
}

export function ednEqual(a: Edn, b: Edn): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof a === "bigint" || typeof b === "bigint") return canonicalEdn(a) === canonicalEdn(b);
  if (typeof a !== "object" || typeof b !== "object" || a instanceof Keyword || a instanceof Sym) return false;
  return canonicalEdn(a) === canonicalEdn(b);
}

import { canonicalEdn, Char, type Edn, fitsNumber, isMap, Keyword, sequenceItems, Sym, Uuid } from "../../edn/index.ts";
import type { ValueTable } from "./table.ts";

/** The kinds of value, in the order in which they sort. */
const KINDS = [
  "nil",
  "boolean",
  "number",
  "string",
  "character",
  "keyword",
  "symbol",
  "instant",
  "uuid",
  "sequence",
  "set",
  "map",
  "other",
] as const;

export type ValueKind = (typeof KINDS)[number];

export function kindOf(value: unknown): ValueKind {
  if (typeof value === "string") return "string";
  if (typeof value === "number" || typeof value === "bigint") return "number";
  if (typeof value === "boolean") return "boolean";
  if (value === null || value === undefined) return "nil";
  if (value instanceof Keyword) return "keyword";
  if (value instanceof Date) return "instant";
  if (value instanceof Sym) return "symbol";
  if (value instanceof Uuid) return "uuid";
  if (value instanceof Char) return "character";
  if (sequenceItems(value)) return "sequence";
  if (value instanceof Set) return "set";
  return isMap(value) ? "map" : "other";
}

/**
 * One total order over all values, as -1, 0 or 1: by kind, then within the kind. NaN is the greatest number,
 * strings go by UTF-16 code unit, and a shorter sequence comes first, as in Clojure.
 */
export function compareValues(a: Edn, b: Edn): number {
  if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
  if (a === b) return 0;
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : 1;
  const kind = kindOf(a);
  const otherKind = kindOf(b);
  if (kind !== otherKind) return KINDS.indexOf(kind) < KINDS.indexOf(otherKind) ? -1 : 1;
  switch (kind) {
    case "boolean":
      return a ? 1 : -1;
    case "number":
      return compareNumbers(a as number | bigint, b as number | bigint);
    case "instant":
      return compareNumbers((a as Date).getTime(), (b as Date).getTime());
    case "keyword":
    case "symbol":
      return compareNames(a as Keyword | Sym, b as Keyword | Sym);
    case "character":
    case "uuid":
      return compareValues((a as Char | Uuid).text, (b as Char | Uuid).text);
    case "sequence":
      return compareSequences(sequenceItems(a) ?? [], sequenceItems(b) ?? []);
    default:
      return compareValues(sortKey(a), sortKey(b));
  }
}

/** `compareValues` for the values behind two ids. */
export function compareIds(values: Pick<ValueTable, "decode">, a: number, b: number): number {
  return a === b ? 0 : compareValues(values.decode(a), values.decode(b));
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  const byNaN = Number(Number.isNaN(a)) - Number(Number.isNaN(b));
  // A big integer and a double of the same size are different values.
  return byNaN || Number(isBig(a)) - Number(isBig(b));
}

function isBig(value: number | bigint): boolean {
  return typeof value === "bigint" && !fitsNumber(value);
}

function compareNames(a: Keyword | Sym, b: Keyword | Sym): number {
  return compareValues(a.namespace ?? "", b.namespace ?? "") || compareValues(a.text, b.text);
}

function compareSequences(a: readonly Edn[], b: readonly Edn[]): number {
  let order = Math.sign(a.length - b.length);
  for (let i = 0; order === 0 && i < a.length; i++) order = compareValues(a[i], b[i]);
  return order;
}

function sortKey(value: Edn): string {
  return typeof value === "function" ? String(value) : canonicalEdn(value);
}

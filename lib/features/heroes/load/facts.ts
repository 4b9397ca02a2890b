import { asValueList } from "../../../datalog/lookups.ts";
import { canonicalEdn, type Edn, type EdnRecord, isRecord } from "../../../edn/index.ts";

export const recordsOf = (fact: Edn | undefined): EdnRecord[] => asValueList(fact).filter(isRecord);

export const textsOf = (fact: Edn | undefined): string[] =>
  asValueList(fact).filter((value) => typeof value === "string");

/** The name in a reference. */
export const nameOf = (reference: Edn | undefined): string | undefined => textsOf(recordsOf(reference)[0]?.name)[0];

export function shareAValue(a: Edn | undefined, b: Edn | undefined): boolean {
  const known = new Set(asValueList(a).map((value) => canonicalEdn(value)));
  return asValueList(b).some((value) => known.has(canonicalEdn(value)));
}

/**
 * The attributes that refer to an entity by name, each with the `:kind` that a load gives to a name it has not seen. If
 * a name occurs under several, the earliest here decides.
 */
export const REFERENCES: ReadonlyMap<string, string> = new Map([
  ["publisher", "publisher"],
  ["creator", "publisher"],
  ["nemesis", "person"],
  ["relative", "person"],
]);

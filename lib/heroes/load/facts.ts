import { canonicalEdn, type Edn, type EdnRecord, isRecord } from "../../edn/index.ts";
import { valuesOf } from "../../entities.ts";

export const recordsOf = (fact: Edn | undefined): EdnRecord[] => valuesOf(fact).filter(isRecord);

export const textsOf = (fact: Edn | undefined): string[] => valuesOf(fact).filter((value) => typeof value === "string");

/** The name in a reference. */
export const nameOf = (reference: Edn | undefined): string | undefined => textsOf(recordsOf(reference)[0]?.name)[0];

export function shareAValue(a: Edn | undefined, b: Edn | undefined): boolean {
  const known = new Set(valuesOf(a).map((value) => canonicalEdn(value)));
  return valuesOf(b).some((value) => known.has(canonicalEdn(value)));
}

/** The references to named entities, with the kind of entity that a load makes for a new name. */
export const REFERENCES: ReadonlyMap<string, string> = new Map([
  ["publisher", "publisher"],
  ["creator", "publisher"],
  ["nemesis", "person"],
  ["relative", "person"],
]);

export interface Part {
  readonly attributes: readonly string[];
  /** The attributes that tell one character's parts apart. */
  readonly key: readonly string[];
  readonly identity: string;
}

/** By component attribute. */
export const PARTS: ReadonlyMap<string, Part> = new Map([
  ["stats", { attributes: ["stat/name", "stat/value"], key: ["stat/name"], identity: "hero.stat/id" }],
  [
    "team-affiliation",
    { attributes: ["team/name", "team/leader?", "team/former?"], key: ["team/name"], identity: "hero.team/id" },
  ],
  [
    "relatives",
    { attributes: ["relative", "relationship"], key: ["relative", "relationship"], identity: "hero.relative/id" },
  ],
]);

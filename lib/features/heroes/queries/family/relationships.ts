// Reads what a relationship's keyword means for a family tree.
//
//   relationship = {qualifier "-"} {"great-"} ["step" | "god"] ["grand"] kin ["-in-law"] ["-of-" relationship]
//
//   keyword                       generations   bond
//   mother                            -1        birth
//   adopted-son                        1        adoption
//   paternal-great-grandfather        -3        extended
//   ex-wife                            0        former-marriage
//   clone-of-son                       1        extended
//   ancestor                      none: it does not say how many

import { sum } from "d3-array";
import type { Bond } from "./shapes.ts";

export interface Relationship {
  /** How many generations younger the relative is. */
  readonly generations: number;
  readonly bond: Bond;
  /** What the one who names the relative is to them, without gender: the inverse of `stepmother` is `stepchild`. */
  readonly inverse: string;
}

type Kin = readonly [words: string, generations: -1 | 0 | 1, bond: Bond, inverse: string];

const KIN: readonly Kin[] = [
  ["father|mother|parent", -1, "birth", "child"],
  ["son|daughter|child|offspring", 1, "birth", "parent"],
  ["brother|sister|sibling|twin", 0, "birth", "sibling"],
  ["husband|wife|spouse|consort|widow|widower", 0, "marriage", "spouse"],
  ["partner|mate|lover|girlfriend|boyfriend|fianc(?:-e|[eé]e?)", 0, "partner", "partner"],
  ["uncle|aunt", -1, "extended", "nephew-or-niece"],
  ["nephew|niece", 1, "extended", "uncle-or-aunt"],
  ["cousin", 0, "extended", "cousin"],
  ["guardian", -1, "adoption", "ward"],
  ["ward", 1, "adoption", "guardian"],
  ["clone|duplicate|copy", 0, "clone", "genetic-template"],
  ["template|genetic-donor|genetic-progenitor|clonal-source", 0, "clone", "clone"],
  ["creator", -1, "clone", "creation"],
  ["creation", 1, "clone", "creator"],
];

/** The qualifiers that hold in both directions. An older brother's sibling is not older, but a half-brother's is half. */
const MUTUAL = /^(?:great|grand|half|step|ex|former|adopted|adoptive|foster|biological|alleged|possible|future)$/;

const PATTERNS = KIN.map(([words]) => new RegExp(`^(|.*-)(step|god)?(grand?)?(?:${words})(-in-law)?$`, "u"));

/** Undefined if the relationship does not say which generation the relative is in. */
export function readRelationship(keyword: string): Relationship | undefined {
  const steps = keyword.split("-of-").map(readOneStep);
  if (steps.length === 1) return steps[0];
  if (steps.includes(undefined)) return undefined;
  return { generations: sum(steps, (step) => step?.generations), bond: "extended", inverse: "relative" };
}

function readOneStep(keyword: string): Relationship | undefined {
  const index = PATTERNS.findIndex((pattern) => pattern.test(keyword));
  const [, before, prefix = "", grand, inLaw = ""] = PATTERNS[index]?.exec(keyword) ?? [];
  if (before === undefined) return undefined;
  const qualifiers = before.split("-");
  const has = (...words: string[]): boolean => words.some((word) => qualifiers.includes(word));
  if (has("distant", "removed")) return undefined;

  const [, direction, usual, inverse] = KIN[index];
  const further = qualifiers.filter((word) => word === "great" || word === "grand").length + (grand ? 1 : 0);
  const bondOf = (): Bond => {
    if (further > 0 || inLaw || prefix === "god") return "extended";
    if (usual === "marriage") return has("ex", "former") ? "former-marriage" : usual;
    if (usual !== "birth") return usual;
    if (prefix === "step" || has("step")) return "step";
    return has("adopted", "adoptive", "foster", "surrogate") ? "adoption" : usual;
  };
  const mutual = qualifiers.filter((word) => MUTUAL.test(word) || (direction === 0 && word === "twin"));
  const kept = mutual.map((word) => (word === "adopted" && direction === 1 ? "adoptive" : word));
  return {
    generations: direction * (1 + further),
    bond: bondOf(),
    inverse: [...kept, `${prefix}${grand ? "grand" : ""}${inverse}${inLaw}`].join("-"),
  };
}

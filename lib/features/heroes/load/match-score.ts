import { asValueList } from "../../../datalog/lookups.ts";
import { slug } from "../../../support/slug.ts";
import { shareAValue, textsOf } from "./facts.ts";
import type { Facts } from "./types.ts";

/**
 * What each attribute adds to the score when two characters agree on it, and when they differ. Agreeing on gender, race
 * or alignment counts for little, as most heroes are male, human and good.
 */
const EVIDENCE: readonly (readonly [attribute: string, agree: number, differ: number])[] = [
  ["url", 6, 0],
  ["gender", 0.5, -3],
  ["publisher", 0.5, -1],
  ["alignment", 0.5, -0.5],
  ["race", 0.5, -0.5],
  ["eye-color", 0.5, -0.5],
  ["hair-color", 0.5, -0.5],
  ["skin-color", 0.5, -0.5],
  ["height", 1, -0.5],
  ["weight", 1.5, -0.5],
  ["debut/year", 3, -1],
];

const SAME_REAL_NAME = 6;
const OTHER_REAL_NAME = -5;
const TITLES = new Set(["dr", "mr", "mrs", "ms", "jr", "sr", "the", "of", "von", "van", "ii", "iii"]);

export const nameWords = (name: string): string[] =>
  slug(name)
    .split("-")
    .filter((word) => word.length > 1 && !TITLES.has(word));

/** Above zero if two characters of one name are more likely the same person than not. */
export function matchScore(a: Facts, b: Facts): number {
  let score = realNameEvidence(a, b);
  for (const [attribute, agree, differ] of EVIDENCE) {
    if (a[attribute] !== undefined && b[attribute] !== undefined)
      score += shareAValue(a[attribute], b[attribute]) ? agree : differ;
  }
  return score;
}

/** Whether the real name, gender or publisher differs. Another weight or alignment may be just a correction. */
export function identityDiffers(a: Facts, b: Facts): boolean {
  const differs = (attribute: string): boolean =>
    asValueList(a[attribute]).length > 0 &&
    asValueList(b[attribute]).length > 0 &&
    !shareAValue(a[attribute], b[attribute]);
  return realNamesDiffer(a, b) || differs("gender") || differs("publisher");
}

export const realNamesDiffer = (a: Facts, b: Facts): boolean => realNameEvidence(a, b) < 0;

function realNameEvidence(a: Facts, b: Facts): number {
  if (a["full-name"] === undefined || b["full-name"] === undefined) return 0;
  const wordsOf = (facts: Facts, attribute: string): string[][] =>
    textsOf(facts[attribute])
      .map(nameWords)
      .filter((words) => words.length > 0);
  const namesOf = (facts: Facts): string[][] => [...wordsOf(facts, "full-name"), ...wordsOf(facts, "aliases")];
  const isKnownAs = (one: Facts, other: Facts): boolean =>
    wordsOf(one, "full-name").some((name) =>
      namesOf(other).some((known) => name.every((word) => known.includes(word))),
    );
  if (isKnownAs(a, b) || isKnownAs(b, a)) return SAME_REAL_NAME;
  // Names that share only a word, such as a surname, may be one person or two relatives, so they count for neither.
  const sharesAWord = (one: Facts, other: Facts): boolean =>
    wordsOf(one, "full-name")
      .flat()
      .some((word) => namesOf(other).some((known) => known.includes(word)));
  return sharesAWord(a, b) || sharesAWord(b, a) ? 0 : OTHER_REAL_NAME;
}

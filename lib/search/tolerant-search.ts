// The search box's search, which tolerates case, accents, hyphens, unfinished words and typos. For the text
// "Spider-Man", from the best kind of match to the worst:
//
//   "spiderman"   exact       "spid"   prefix       "man spider"   words       "spidre"   typo

import type { WordIndex } from "./word-index.ts";
import { plainWords } from "./words.ts";

/** How a text matches a search: it equals it, starts with it, has all its words, or has them if typos are allowed. */
export type MatchKind = "exact" | "prefix" | "words" | "typo";

/** When to also look for typos: only if nothing else matched, or whenever nothing matched exactly. */
export type TypoRule = "unless-found" | "unless-exact";

interface Field {
  readonly index: WordIndex;
  /** The ids of the entities, or values, that have this text in this field. */
  owners(text: string): readonly number[];
}

/** The fields to search, most important first. Undefined stands for an attribute that has never had a value. */
type Fields = readonly (Field | undefined)[];

interface Hit {
  /** The position of the field among those searched. */
  readonly field: number;
  readonly text: string;
  readonly match: MatchKind;
  /** Higher is better. Comparable between searches for the same words. */
  readonly score: number;
}

/**
 * The base score of each kind of match. Matching all of several words is stronger evidence than matching one, so it
 * scores higher. Up to 1 is added for a text whose length is close to the search's.
 */
const ONE_WORD_RANK: Record<MatchKind, number> = { exact: 10, prefix: 8, words: 6, typo: 4.5 };
const MANY_WORDS_RANK: Record<MatchKind, number> = { ...ONE_WORD_RANK, prefix: 9, words: 8.5 };

/**
 * Subtracted from a hit's score, by its field's position: nothing for the first (the name), a little for the second.
 */
const FIELD_PENALTIES = [0, 1.25];
const OTHER_FIELD_PENALTY = 3.25;

const MAX_WORDS = 16;
const MAX_LENGTH = 200;

/** The best hit for each owner whose texts contain every word of the search, as a word or the start of one. */
export function tolerantSearch(fields: Fields, search: string, typoRule: TypoRule): Map<number, Hit> {
  const words = plainWords(search.slice(0, MAX_LENGTH)).slice(0, MAX_WORDS);
  const spellings = words.length > 1 ? [words, [words.join("")]] : [words];
  const pass = (typos: boolean): Map<number, Hit> => {
    const best = new Map<number, Hit>();
    for (const spelling of spellings) {
      for (const [owner, hit] of hitsFor(fields, spelling, typos)) best.set(owner, better(hit, best.get(owner)));
    }
    return best;
  };
  const found = pass(false);
  const isEnough = (hit: Hit): boolean => typoRule === "unless-found" || hit.match === "exact";
  return [...found.values()].some(isEnough) ? found : new Map([...pass(true), ...found]);
}

function better(hit: Hit, rival: Hit | undefined): Hit {
  return !rival || hit.score > rival.score || (hit.score === rival.score && hit.text < rival.text) ? hit : rival;
}

/** The hits for one spelling of the search. The words found are a bit mask, in which bit i stands for `words[i]`. */
function hitsFor(fields: Fields, words: readonly string[], typos: boolean): [owner: number, hit: Hit][] {
  const all = (1 << words.length) - 1;
  const texts = fields.map((field) => (field ? wordMasks(field.index, words, typos) : new Map<string, number>()));
  const masks = new Map<number, number>();
  const owned = fields.flatMap((searched, field) =>
    Array.from(texts[field], ([text, bits]) => {
      const owners = searched?.owners(text) ?? [];
      for (const owner of owners) masks.set(owner, (masks.get(owner) ?? 0) | bits);
      return { field, text, owners, hasAllWords: bits === all };
    }),
  );
  return owned.flatMap(({ field, text, owners, hasAllWords }) => {
    const complete = owners.filter((owner) => masks.get(owner) === all);
    if (complete.length === 0) return [];
    const { match, rank } = grade(text, words, typos);
    // A text with only some of the words ranks below those that have them all.
    const hit = {
      field,
      text,
      match,
      score: (rank - (FIELD_PENALTIES[field] ?? OTHER_FIELD_PENALTY)) / (hasAllWords ? 1 : 8),
    };
    return complete.map((owner): [number, Hit] => [owner, hit]);
  });
}

function wordMasks(index: WordIndex, words: readonly string[], typos: boolean): Map<string, number> {
  const masks = new Map<string, number>();
  words.forEach((word, position) => {
    const near = typos ? index.wordsNear(word, allowedEdits(word)).keys() : [];
    for (const candidate of [...index.wordsStartingWith(word), ...near]) {
      for (const text of index.textsWith(candidate)) masks.set(text, (masks.get(text) ?? 0) | (1 << position));
    }
  });
  return masks;
}

/** A number with one digit changed is another number, not a typo. */
function allowedEdits(word: string): number {
  if (word.length < 4 || /\d/.test(word)) return 0;
  return word.length < 9 ? 1 : 2;
}

function grade(text: string, words: readonly string[], typo: boolean): { match: MatchKind; rank: number } {
  const [whole, wanted] = [plainWords(text).join(""), words.join("")];
  const match = typo ? "typo" : whole === wanted ? "exact" : whole.startsWith(wanted) ? "prefix" : "words";
  const closeness = Math.min(whole.length, wanted.length) / Math.max(whole.length, wanted.length);
  return { match, rank: (words.length > 1 ? MANY_WORDS_RANK : ONE_WORD_RANK)[match] + closeness };
}

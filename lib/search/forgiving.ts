import type { WordIndex } from "./word-index.ts";
import { plainWords } from "./words.ts";

/** How a text answers a search: it is the same, it starts with it, it has its words, or it does but for a typo. */
export type Match = "exact" | "prefix" | "words" | "typo";

/** Typos are forgiven unless something matches without, or unless something matches exactly. */
export type TypoRule = "unless-found" | "unless-exact";

interface Field {
  readonly index: WordIndex;
  /** The ids of whatever a text of this field describes. */
  owners(text: string): readonly number[];
}

/** An attribute that has never had a value leaves a gap. */
type Fields = readonly (Field | undefined)[];

interface Hit {
  /** The position of the field among those searched. */
  readonly field: number;
  readonly text: string;
  readonly match: Match;
  /** Higher is better. Comparable between searches for the same words. */
  readonly score: number;
}

/** A search of several words says more, so holding them all counts for more. Closeness in length adds up to 1. */
const ONE_WORD_RANK: Record<Match, number> = { exact: 10, prefix: 8, words: 6, typo: 4.5 };
const MANY_WORDS_RANK: Record<Match, number> = { ...ONE_WORD_RANK, prefix: 9, words: 8.5 };

/** What a hit loses for its field: nothing in the first, which is the name, and little in the second. */
const FIELD_HANDICAPS = [0, 1.25];
const OTHER_HANDICAP = 3.25;

const MAX_WORDS = 16;
const MAX_LENGTH = 200;

/** The best hit for each owner whose texts hold every word of the search, whole or begun. */
export function searchForgivingly(fields: Fields, search: string, typoRule: TypoRule): Map<number, Hit> {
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

/** Which of the words a text or an owner holds is kept as one bit for each. */
function hitsFor(fields: Fields, words: readonly string[], typos: boolean): [owner: number, hit: Hit][] {
  const all = (1 << words.length) - 1;
  const texts = fields.map((field) => (field ? wordsHeld(field.index, words, typos) : new Map<string, number>()));
  const held = new Map<number, number>();
  const owned = fields.flatMap((searched, field) =>
    Array.from(texts[field], ([text, bits]) => {
      const owners = searched?.owners(text) ?? [];
      for (const owner of owners) held.set(owner, (held.get(owner) ?? 0) | bits);
      return { field, text, owners, isWhole: bits === all };
    }),
  );
  return owned.flatMap(({ field, text, owners, isWhole }) => {
    const complete = owners.filter((owner) => held.get(owner) === all);
    if (complete.length === 0) return [];
    const { match, rank } = grade(text, words, typos);
    // A text with only some of the words ranks below those that have them all.
    const hit = { field, text, match, score: (rank - (FIELD_HANDICAPS[field] ?? OTHER_HANDICAP)) / (isWhole ? 1 : 8) };
    return complete.map((owner): [number, Hit] => [owner, hit]);
  });
}

function wordsHeld(index: WordIndex, words: readonly string[], typos: boolean): Map<string, number> {
  const held = new Map<string, number>();
  words.forEach((word, position) => {
    const near = typos ? index.wordsNear(word, allowedEdits(word)).keys() : [];
    for (const candidate of [...index.wordsFrom(word), ...near]) {
      for (const text of index.holders(candidate)) held.set(text, (held.get(text) ?? 0) | (1 << position));
    }
  });
  return held;
}

/** A number with one digit changed is another number, not a typo. */
function allowedEdits(word: string): number {
  if (word.length < 4 || /\d/.test(word)) return 0;
  return word.length < 9 ? 1 : 2;
}

function grade(text: string, words: readonly string[], typo: boolean): { match: Match; rank: number } {
  const [whole, wanted] = [plainWords(text).join(""), words.join("")];
  const match = typo ? "typo" : whole === wanted ? "exact" : whole.startsWith(wanted) ? "prefix" : "words";
  const closeness = Math.min(whole.length, wanted.length) / Math.max(whole.length, wanted.length);
  return { match, rank: (words.length > 1 ? MANY_WORDS_RANK : ONE_WORD_RANK)[match] + closeness };
}

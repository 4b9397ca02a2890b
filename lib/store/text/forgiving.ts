import type { WordIndex } from "./word-index.ts";
import { plainWords } from "./words.ts";

/** How a text answers a search: it is the same, it starts with it, it has its words, or it does but for a typo. */
export type Match = "exact" | "prefix" | "words" | "typo";

/** Typos are forgiven unless something matches without, or unless something matches exactly. */
export type TypoRule = "unless-found" | "unless-exact";

interface Field {
  readonly index: WordIndex;
  /** The ids of whatever a text of this field describes. */
  owners(text: string): Iterable<number>;
}

/** An attribute that has never had a value leaves a gap. */
type Fields = readonly (Field | undefined)[];

export interface Hit {
  /** The position of the field among those searched. */
  readonly field: number;
  readonly text: string;
  readonly match: Match;
  /** Higher is better. Comparable between searches for the same words. */
  readonly score: number;
}

/** The first field is the name, and counts for more than the others. Closeness in length adds up to 1. */
const NAME_RANK: Record<Match, number> = { exact: 9, prefix: 7, words: 5, typo: 3 };
const OTHER_RANK: Record<Match, number> = { exact: 6, prefix: 4, words: 2.5, typo: 0 };

const MAX_WORDS = 16;
const MAX_LENGTH = 200;

/** The best hit for each owner whose texts hold every word of the search, whole or begun. */
export function searchForgivingly(fields: Fields, search: string, typoRule: TypoRule): Map<number, Hit> {
  const words = plainWords(search.slice(0, MAX_LENGTH)).slice(0, MAX_WORDS);
  const joined = words.join("");
  const spellings = words.length > 1 ? [words, [joined]] : [words];
  const best = new Map<number, Hit>();
  for (const typos of [false, true]) {
    const isEnough = (hit: Hit): boolean => typoRule === "unless-found" || hit.match === "exact";
    if ([...best.values()].some(isEnough)) break;
    const settled = new Set(best.keys());
    for (const spelling of spellings) {
      for (const [owner, places] of ownersOfAll(fields, spelling, typos)) {
        if (settled.has(owner)) continue;
        for (const place of places) {
          const hit = grade(place, joined, spelling.length, typos);
          const rival = best.get(owner);
          if (!rival || hit.score > rival.score || (hit.score === rival.score && hit.text < rival.text)) {
            best.set(owner, hit);
          }
        }
      }
    }
  }
  return best;
}

interface Place {
  readonly field: number;
  readonly text: string;
  /** Which words of the search the text holds. */
  readonly held: Set<number>;
}

function ownersOfAll(fields: Fields, words: readonly string[], typos: boolean): Map<number, Place[]> {
  const owners = new Map<number, Place[]>();
  fields.forEach((searched, field) => {
    if (!searched) return;
    const { index } = searched;
    const places = new Map<string, Place>();
    words.forEach((word, position) => {
      const near = typos ? index.wordsNear(word, allowedEdits(word)).keys() : [];
      for (const candidate of [...index.wordsFrom(word), ...near]) {
        for (const text of index.holders(candidate)) {
          const place = places.get(text) ?? { field, text, held: new Set() };
          places.set(text, place);
          place.held.add(position);
        }
      }
    });
    for (const place of places.values()) {
      for (const owner of searched.owners(place.text)) {
        const known = owners.get(owner);
        if (known) known.push(place);
        else owners.set(owner, [place]);
      }
    }
  });
  for (const [owner, places] of owners) {
    if (!words.every((_, position) => places.some(({ held }) => held.has(position)))) owners.delete(owner);
  }
  return owners;
}

/** A number with one digit changed is another number, not a typo. */
function allowedEdits(word: string): number {
  if (word.length < 4 || /\d/.test(word)) return 0;
  return word.length < 9 ? 1 : 2;
}

function grade({ field, text, held }: Place, joined: string, wordCount: number, typo: boolean): Hit {
  const whole = plainWords(text).join("");
  const match = typo ? "typo" : whole === joined ? "exact" : whole.startsWith(joined) ? "prefix" : "words";
  const closeness = Math.min(whole.length, joined.length) / Math.max(whole.length, joined.length);
  // A text with only some of the words ranks below every text that has them all.
  const share = held.size === wordCount ? 1 : held.size / wordCount / 3;
  return { field, text, match, score: ((field === 0 ? NAME_RANK : OTHER_RANK)[match] + closeness) * share };
}

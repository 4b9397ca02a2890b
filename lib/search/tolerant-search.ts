// The search box's search, which tolerates case, accents, hyphens, unfinished words and typos. For the text
// "Spider-Man", from the best kind of match to the worst:
//
//   "spiderman"   exact       "spid"   prefix       "man spider"   words       "spidre"   typo
//
// It scans each field's texts for each word, and then the field's datoms for who has the texts that matched. A search's
// words may be spread over several of one owner's texts.

import { type Pairs, sortPairs } from "../datalog/host.ts";
import type { Task } from "../support/task.ts";
import { markPrefixes, TypoFinder } from "./find-words.ts";
import type { TextChunk } from "./folded-texts.ts";
import { plainWords } from "./words.ts";

/** How a text matches a search: it equals it, starts with it, has all its words, or has them if typos are allowed. */
export type MatchKind = "exact" | "prefix" | "words" | "typo";

/** When to also look for typos: only if nothing else matched, or whenever nothing matched exactly. */
export type TypoRule = "unless-found" | "unless-exact";

export interface Field {
  readonly chunks: readonly TextChunk[];
  /** Who has each text. An owner is an entity, or else the value itself. */
  readonly owners: Pairs;
}

export interface Hit {
  readonly owner: number;
  /** The position of the field among those searched. */
  readonly field: number;
  /** The id of the text that matched best. */
  readonly value: number;
  readonly match: MatchKind;
  /** Higher is better. Comparable between searches for the same words. */
  readonly score: number;
}

/** A text that has some of the search's words. */
interface MatchedText {
  readonly field: number;
  readonly value: number;
  /** Bit i stands for word i. If there are several words, the next bit stands for all of them joined. */
  readonly mask: number;
  readonly match: MatchKind;
  /** From 0 to 1: how close the text's length is to the search's. */
  readonly closeness: number;
}

export interface Search {
  /** Most important first. */
  readonly fields: readonly Field[];
  readonly text: string;
  readonly typos: TypoRule;
  /** Orders two values, to choose between an owner's texts that score the same. */
  readonly compare: (a: number, b: number) => number;
}

/** The base score of each kind of match. Matching all of several words is stronger evidence than matching one. */
const ONE_WORD_RANK: Record<MatchKind, number> = { exact: 10, prefix: 8, words: 6, typo: 4.5 };
const MANY_WORDS_RANK: Record<MatchKind, number> = { ...ONE_WORD_RANK, prefix: 9, words: 8.5 };

/** Subtracted from a score, by the field's position: nothing for the first (the name), a little for the second. */
const FIELD_PENALTIES = [0, 1.25];
const OTHER_FIELD_PENALTY = 3.25;
/** Divides the score of a text that has only some of the words. */
const PARTIAL_DIVISOR = 8;

const MAX_WORDS = 16;
const MAX_LENGTH = 200;
const ROWS_PER_STEP = 65_536;

/** The best hit for each owner whose texts contain every word of the search, as a word or the start of one. */
export function* tolerantSearch(search: Search): Task<Hit[]> {
  const words = plainWords(search.text.slice(0, MAX_LENGTH)).slice(0, MAX_WORDS);
  if (words.length === 0) return [];
  const found = yield* findHits(search, words, false);
  if (found.some((hit) => search.typos === "unless-found" || hit.match === "exact")) return found;
  if (!spellingsOf(words).some(allowedEdits)) return found;
  const owners = new Set(found.map(({ owner }) => owner));
  return found.concat((yield* findHits(search, words, true)).filter(({ owner }) => !owners.has(owner)));
}

const spellingsOf = (words: readonly string[]): readonly string[] =>
  words.length > 1 ? [...words, words.join("")] : words;

/** A number with one digit changed is another number, not a typo. */
function allowedEdits(word: string): number {
  if (word.length < 4 || /\d/.test(word)) return 0;
  return word.length < 9 ? 1 : 2;
}

function* findHits({ fields, compare }: Search, words: readonly string[], typos: boolean): Task<Hit[]> {
  const texts: MatchedText[] = [];
  const held: HeldTexts = { owners: [], texts: [] };
  for (const [field, { chunks, owners }] of fields.entries()) {
    const first = texts.length;
    yield* matchTexts(chunks, field, words, typos, texts);
    if (texts.length > first) yield* findOwners(owners, texts, first, held);
  }
  const [owners, positions] = sortPairs(new Int32Array(held.owners), new Int32Array(held.texts));
  const hits: Hit[] = [];
  for (let from = 0, to = 0, count = 0; from < owners.length; from = to) {
    if (++count % ROWS_PER_STEP === 0) yield;
    // Most owners have one text, and an array that starts empty would take room for seventeen.
    const own = [texts[positions[to++]]];
    for (; to < owners.length && owners[to] === owners[from]; to++) own.push(texts[positions[to]]);
    const hit = bestHit(owners[from], own, words.length, compare);
    if (hit) hits.push(hit);
  }
  return hits;
}

function* matchTexts(
  chunks: readonly TextChunk[],
  field: number,
  words: readonly string[],
  typos: boolean,
  matched: MatchedText[],
): Task {
  const [spellings, whole] = [spellingsOf(words), words.join("")];
  const finders = spellings.map((word) => typos && allowedEdits(word) > 0 && new TypoFinder(word, allowedEdits(word)));
  for (const chunk of chunks) {
    const masks = new Int32Array(chunk.values.length);
    spellings.forEach((word, bit) => markPrefixes(chunk, word, masks, 1 << bit));
    finders.forEach((finder, bit) => finder && finder.mark(chunk, masks, 1 << bit));
    addMatched(chunk, masks, field, whole, typos, matched);
    yield;
  }
}

function addMatched(
  { values, letters, starts }: TextChunk,
  masks: Int32Array,
  field: number,
  whole: string,
  typos: boolean,
  matched: MatchedText[],
): void {
  for (let text = 0; text < masks.length; text++) {
    if (masks[text] === 0) continue;
    const length = starts[text + 1] - starts[text];
    const leads = length >= whole.length && letters.startsWith(whole, starts[text]);
    const match = typos ? "typo" : !leads ? "words" : length === whole.length ? "exact" : "prefix";
    const closeness = Math.min(length, whole.length) / Math.max(length, whole.length);
    matched.push({ field, value: values[text], mask: masks[text], match, closeness });
  }
}

/** `owners[i]` has the matched text at position `texts[i]`. */
interface HeldTexts {
  readonly owners: number[];
  readonly texts: number[];
}

/** Adds the owners of the texts from position `first` on. */
function* findOwners({ entities, values }: Pairs, texts: readonly MatchedText[], first: number, held: HeldTexts): Task {
  let [lowest, highest] = [texts[first].value, texts[first].value];
  for (let at = first; at < texts.length; at++) {
    lowest = Math.min(lowest, texts[at].value);
    highest = Math.max(highest, texts[at].value);
  }
  /** For each value id from `lowest` up, its text's position plus one. */
  const positions = new Int32Array(highest - lowest + 1);
  for (let at = first; at < texts.length; at++) positions[texts[at].value - lowest] = at + 1;
  const scan = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      const value = values[row];
      if (value < lowest || value > highest || positions[value - lowest] === 0) continue;
      held.owners.push(entities[row]);
      held.texts.push(positions[value - lowest] - 1);
    }
  };
  for (let from = 0; from < values.length; from += ROWS_PER_STEP) {
    scan(from, Math.min(values.length, from + ROWS_PER_STEP));
    yield;
  }
}

/** Undefined unless the owner's texts have all the words between them, or one has the words joined. */
function bestHit(
  owner: number,
  texts: readonly MatchedText[],
  words: number,
  compare: Search["compare"],
): Hit | undefined {
  const all = (1 << words) - 1;
  const isComplete = (texts.reduce((found, { mask }) => found | mask, 0) & all) === all;
  let best: Hit | undefined;
  for (const { field, value, mask, match, closeness } of texts) {
    const penalty = field < FIELD_PENALTIES.length ? FIELD_PENALTIES[field] : OTHER_FIELD_PENALTY;
    let score = mask > all ? ONE_WORD_RANK[match] + closeness - penalty : 0;
    if (isComplete && (mask & all) !== 0) {
      const full = (words > 1 ? MANY_WORDS_RANK : ONE_WORD_RANK)[match] + closeness - penalty;
      score = Math.max(score, (mask & all) === all ? full : full / PARTIAL_DIVISOR);
    }
    const isBetter = score > (best?.score ?? 0) || (score === best?.score && compare(value, best.value) < 0);
    if (isBetter) best = { owner, field, value, match, score };
  }
  return best;
}

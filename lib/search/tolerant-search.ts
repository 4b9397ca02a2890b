// The search box's search, which tolerates case, accents, hyphens, unfinished words and typos. For the text
// "Spider-Man", from the best kind of match to the worst:
//
//   "spiderman"   exact       "spid"   prefix       "man spider"   words       "spidre"   typo
//
// It scans each field's texts for each word, and then the field's datoms for who has the texts that matched. A search's
// words may be spread over several of one owner's texts.

import { positionOf } from "../datalog/bulk/index.ts";
import type { Task } from "../support/task.ts";
import { IntList } from "./int-list.ts";
import { type Field, MatchedTexts, type MatchKind, mayHaveTypos } from "./matched-texts.ts";
import { plainWords } from "./words.ts";

/** When to also look for typos: only if nothing else matched, or whenever nothing matched exactly. */
export type TypoRule = "unless-found" | "unless-exact";

/** One hit for each owner that was found, by column. */
export interface Hits {
  readonly owners: Int32Array;
  /** The text that matched best, as its position in `matched`. */
  readonly texts: Int32Array;
  readonly matched: MatchedTexts;
  /** Higher is better. Comparable between searches for the same words. */
  scoreOf(hit: number): number;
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
const PAIRS_PER_STEP = 65_536;

/** The best hit for each owner whose texts contain every word of the search, as a word or the start of one. */
export function* tolerantSearch(search: Search): Task<Hits> {
  const words = plainWords(search.text.slice(0, MAX_LENGTH)).slice(0, MAX_WORDS);
  const finder = new HitFinder(search, words);
  if (words.length > 0) yield* finder.find(false);
  const { texts, matched } = finder.hits();
  const isEnough = texts.some((text) => search.typos === "unless-found" || matched.kindOf(text) === "exact");
  if (!isEnough && mayHaveTypos(words)) yield* finder.find(true);
  return finder.hits();
}

class HitFinder {
  private readonly search: Search;
  private readonly matched: MatchedTexts;
  /** A mask with a bit for each word. */
  private readonly all: number;
  /** For each hit: its owner, its best text, and the masks of all the owner's texts together. */
  private readonly owners = new IntList();
  private readonly texts = new IntList();
  private readonly ownerMasks = new IntList();

  constructor(search: Search, words: readonly string[]) {
    this.search = search;
    this.matched = new MatchedTexts(words);
    this.all = (1 << words.length) - 1;
  }

  hits(): Hits {
    const scoreOf = (hit: number): number => this.scoreOf(this.texts.items[hit], this.ownerMasks.items[hit]);
    return { owners: this.owners.toArray(), texts: this.texts.toArray(), matched: this.matched, scoreOf };
  }

  /** An owner that already has a hit keeps it. */
  *find(typos: boolean): Task {
    for (const [at, field] of this.search.fields.entries()) yield* this.matched.add(field, at, typos);
    const [owners, texts] = this.matched.takeOwners();
    const earlier = this.owners.toArray();
    for (let from = 0; from < owners.length; yield) from = this.addHits(owners, texts, from, earlier);
  }

  /** Goes through some of the pairs, from the first of an owner on. Returns the position after the last that it read. */
  private addHits(owners: Int32Array, texts: Int32Array, from: number, earlier: Int32Array): number {
    for (let to = from, end = Math.min(owners.length, from + PAIRS_PER_STEP); from < end; from = to) {
      let mask = 0;
      for (; to < owners.length && owners[to] === owners[from]; to++) mask |= this.matched.maskOf(texts[to]);
      // The owner's texts must have all the words between them, or one must have the words joined.
      if (mask < this.all || (earlier.length > 0 && positionOf(earlier, owners[from]) >= 0)) continue;
      let best = texts[from];
      for (let at = from + 1; at < to; at++) if (this.isBetter(texts[at], best, mask)) best = texts[at];
      this.owners.push(owners[from]);
      this.texts.push(best);
      this.ownerMasks.push(mask);
    }
    return from;
  }

  private isBetter(text: number, other: number, ownerMask: number): boolean {
    const lead = this.scoreOf(text, ownerMask) - this.scoreOf(other, ownerMask);
    return lead === 0 ? this.search.compare(this.matched.valueIdOf(text), this.matched.valueIdOf(other)) < 0 : lead > 0;
  }

  private scoreOf(text: number, ownerMask: number): number {
    const { matched, all } = this;
    const [field, mask, kind] = [matched.fieldOf(text), matched.maskOf(text), matched.kindOf(text)];
    const closeness = matched.closenessOf(text);
    const penalty = field < FIELD_PENALTIES.length ? FIELD_PENALTIES[field] : OTHER_FIELD_PENALTY;
    const joined = mask > all ? ONE_WORD_RANK[kind] + closeness - penalty : 0;
    if ((ownerMask & all) !== all || (mask & all) === 0) return joined;
    const full = (all > 1 ? MANY_WORDS_RANK : ONE_WORD_RANK)[kind] + closeness - penalty;
    return Math.max(joined, (mask & all) === all ? full : full / PARTIAL_DIVISOR);
  }
}

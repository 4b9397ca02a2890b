import SearchableMap from "minisearch/SearchableMap";
import { standardWords } from "./words.ts";

/** BM25's usual constants: how soon repeats of a word stop counting, and how much a text's length matters. */
const SATURATION = 1.2;
const LENGTH_WEIGHT = 0.75;

/** Each swap of neighbouring letters costs a separate lookup, so swaps are not tried in words longer than this. */
const MAX_SWAP_LENGTH = 40;

/** The heap that the index takes for each text, each use of a word, and each different word, as measured. */
const BYTES = { text: 60, use: 12, word: 550 };

/** An inverted index over a set of distinct texts. */
export class WordIndex {
  /** For each word, the texts that contain it. A text is listed once per occurrence. */
  private readonly postings = new SearchableMap<string[]>();
  private readonly lengths = new Map<string, number>();
  private totalLength = 0;
  private wordCount = 0;

  get bytes(): number {
    return this.lengths.size * BYTES.text + this.totalLength * BYTES.use + this.wordCount * BYTES.word;
  }

  private add(text: string): void {
    const words = standardWords(text);
    this.lengths.set(text, words.length);
    this.totalLength += words.length;
    for (const word of words) if (this.postings.fetch(word, () => []).push(text) === 1) this.wordCount++;
  }

  /**
   * Leaves exactly these texts in the index, touching only those that differ. `onAdded` may throw to stop the work,
   * and a later call goes on from there.
   */
  reset(texts: ReadonlySet<string>, onAdded: (text: string) => void): void {
    for (const text of texts) {
      if (this.lengths.has(text)) continue;
      this.add(text);
      onAdded(text);
    }
    if (this.lengths.size === texts.size) return;
    const touched = new Set<string>();
    for (const [text, length] of this.lengths) {
      if (texts.has(text)) continue;
      this.lengths.delete(text);
      this.totalLength -= length;
      for (const word of standardWords(text)) touched.add(word);
    }
    for (const word of touched) {
      const kept = this.textsWith(word).filter((text) => texts.has(text));
      if (kept.length) this.postings.set(word, kept);
      else {
        this.postings.delete(word);
        this.wordCount--;
      }
    }
  }

  texts(): Iterable<string> {
    return this.lengths.keys();
  }

  textsWith(word: string): readonly string[] {
    return this.postings.get(word) ?? [];
  }

  /** The BM25 score of each text that holds the word. */
  scores(word: string): Map<string, number> {
    const scores = new Map<string, number>();
    for (const text of this.textsWith(word)) scores.set(text, (scores.get(text) ?? 0) + 1);
    const rarity = Math.log(1 + (this.lengths.size - scores.size + 0.5) / (scores.size + 0.5));
    const meanLength = this.totalLength / this.lengths.size;
    for (const [text, times] of scores) {
      const length = 1 - LENGTH_WEIGHT + (LENGTH_WEIGHT * (this.lengths.get(text) ?? 0)) / meanLength;
      scores.set(text, (rarity * times) / (times + SATURATION * length));
    }
    return scores;
  }

  wordsStartingWith(prefix: string): Iterable<string> {
    return this.postings.atPrefix(prefix).keys();
  }

  /** The words within `edits` edits of `word`, with their distances. Swapping two neighbouring letters is one edit. */
  wordsNear(word: string, edits: number): Map<string, number> {
    const near = new Map<string, number>();
    const collect = (spelling: string, spent: number): void => {
      for (const [found, [, distance]] of this.postings.fuzzyGet(spelling, edits - spent)) {
        near.set(found, Math.min(near.get(found) ?? edits, distance + spent));
      }
    };
    collect(word, 0);
    if (edits === 0 || word.length > MAX_SWAP_LENGTH) return near;
    for (let at = 1; at < word.length; at++) {
      collect(word.slice(0, at - 1) + word.charAt(at) + word.charAt(at - 1) + word.slice(at + 1), 1);
    }
    return near;
  }
}

// Finds the texts of a chunk that have a word. A text's terms are its words and, if it is short enough to be a name,
// each pair of neighbouring words joined, and all of its words joined. So "The Spider-Man" has the terms
//
//   the   spider   man   thespider   spiderman   thespiderman

import { distance } from "fastest-levenshtein";
import type { TextChunk } from "./folded-texts.ts";

/** A text with more words than this is prose rather than a name, so its words are not joined. */
const MAX_NAME_WORDS = 8;
/** Each swap of neighbouring letters costs a separate comparison, so swaps are not tried in words longer than this. */
const MAX_SWAP_LENGTH = 40;

/** Sets `bit` in `masks[i]` for each text i that has a term that starts with `word`. */
export function markPrefixes(chunk: TextChunk, word: string, masks: Int32Array, bit: number): void {
  const { letters, starts } = chunk;
  for (let at = letters.indexOf(word), text = 0; at >= 0;) {
    while (starts[text + 1] <= at) text++;
    const found = at + word.length <= starts[text + 1] && startsTerm(chunk, text, at, word.length);
    if (found) masks[text] |= bit;
    at = letters.indexOf(word, found ? starts[text + 1] : at + 1);
  }
}

function startsTerm({ starts, wordLengths, firstWords }: TextChunk, text: number, at: number, length: number): boolean {
  let [word, start] = [firstWords[text], starts[text]];
  while (start < at) start += wordLengths[word++];
  if (start > at) return false;
  if (length <= wordLengths[word]) return true;
  if (firstWords[text + 1] - firstWords[text] > MAX_NAME_WORDS) return false;
  return at === starts[text] || length <= wordLengths[word] + wordLengths[word + 1];
}

/** Finds the terms within some edits of a word. Swapping two neighbouring letters is one edit. */
export class TypoFinder {
  private readonly word: string;
  private readonly edits: number;
  private readonly swapped: string[] = [];
  /** 1 at the low byte of each of the word's letters. */
  private readonly hasLetter = new Uint8Array(256);
  private readonly verdicts = new Map<string, boolean>();

  constructor(word: string, edits: number) {
    this.word = word;
    this.edits = edits;
    for (let at = 0; at < word.length; at++) this.hasLetter[word.charCodeAt(at) & 0xff] = 1;
    for (let at = 1; at < word.length && word.length <= MAX_SWAP_LENGTH; at++) {
      this.swapped.push(word.slice(0, at - 1) + word[at] + word[at - 1] + word.slice(at + 1));
    }
  }

  /** Sets `bit` in `masks[i]` for each text i that has such a term. */
  mark(chunk: TextChunk, masks: Int32Array, bit: number): void {
    for (let text = 0; text < masks.length; text++) if (this.isIn(chunk, text)) masks[text] |= bit;
  }

  private isIn({ letters, starts, wordLengths, firstWords }: TextChunk, text: number): boolean {
    const end = firstWords[text + 1];
    const isName = end - firstWords[text] <= MAX_NAME_WORDS;
    for (let word = firstWords[text], at = starts[text]; word < end; at += wordLengths[word++]) {
      if (this.isNear(letters, at, wordLengths[word])) return true;
      if (isName && word + 1 < end && this.isNear(letters, at, wordLengths[word] + wordLengths[word + 1])) return true;
    }
    return isName && this.isNear(letters, starts[text], starts[text + 1] - starts[text]);
  }

  private isNear(letters: string, at: number, length: number): boolean {
    const { word, edits, hasLetter } = this;
    if (Math.abs(length - word.length) > edits) return false;
    // Each letter that the word lacks takes an edit. This rules out nearly every term before it is made a string.
    for (let spare = edits, next = at; next < at + length; next++) {
      if (hasLetter[letters.charCodeAt(next) & 0xff] === 0 && --spare < 0) return false;
    }
    const term = letters.slice(at, at + length);
    let verdict = this.verdicts.get(term);
    if (verdict === undefined) {
      verdict = distance(word, term) <= edits || this.swapped.some((spelling) => distance(spelling, term) < edits);
      this.verdicts.set(term, verdict);
    }
    return verdict;
  }
}

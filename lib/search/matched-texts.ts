// The first half of a search: which texts have some of its words, and who has those texts. A word may be in a million
// of them, so they are held by column, with no object for each.

import { max } from "d3-array";
import { type Pairs, sortPairs } from "../datalog/host.ts";
import type { Task } from "../support/task.ts";
import { markPrefixes, TypoFinder } from "./find-words.ts";
import type { TextChunk } from "./folded-texts.ts";
import { IntList } from "./int-list.ts";

/** How a text matches a search: it equals it, starts with it, has all its words, or has them if typos are allowed. */
export type MatchKind = "exact" | "prefix" | "words" | "typo";

export interface Field {
  readonly chunks: readonly TextChunk[];
  /** Who has each text. An owner is an entity, or else the value itself. */
  readonly owners: Pairs;
}

/** A chunk, and the part of the search that scanned it. */
interface ChunkSource {
  readonly chunk: TextChunk;
  readonly field: number;
  readonly typos: boolean;
}

const ROWS_PER_STEP = 65_536;

const spellingsOf = (words: readonly string[]): readonly string[] =>
  words.length > 1 ? [...words, words.join("")] : words;

/** A number with one digit changed is another number, not a typo. */
function allowedEdits(word: string): number {
  if (word.length < 4 || /\d/.test(word)) return 0;
  return word.length < 9 ? 1 : 2;
}

export const mayHaveTypos = (words: readonly string[]): boolean => spellingsOf(words).some(allowedEdits);

/** Each text is known by its position, in the order in which the texts were found. */
export class MatchedTexts {
  private readonly words: readonly string[];
  /** All the words, joined. */
  private readonly whole: string;
  private readonly chunks: ChunkSource[] = [];
  /** For each text: its chunk's position in `chunks`, its position in that chunk, and its mask. */
  private readonly chunkNumbers = new IntList();
  private readonly places = new IntList();
  private readonly masks = new IntList();
  /** `heldBy[i]` has the text `held[i]`. */
  private heldBy = new IntList();
  private held = new IntList();

  constructor(words: readonly string[]) {
    this.words = words;
    this.whole = words.join("");
  }

  /** `field` is the field's position among those searched. */
  *add({ chunks, owners }: Field, field: number, typos: boolean): Task {
    const first = this.masks.length;
    const spellings = spellingsOf(this.words);
    const finders = spellings.map(
      (word) => typos && allowedEdits(word) > 0 && new TypoFinder(word, allowedEdits(word)),
    );
    const space = new Int32Array(max(chunks, ({ values }) => values.length) ?? 0);
    for (const chunk of chunks) {
      const masks = space.subarray(0, chunk.values.length).fill(0);
      spellings.forEach((word, bit) => markPrefixes(chunk, word, masks, 1 << bit));
      finders.forEach((finder, bit) => finder && finder.mark(chunk, masks, 1 << bit));
      this.addMarked(masks, this.chunks.push({ chunk, field, typos }) - 1);
      yield;
    }
    if (this.masks.length > first) yield* this.findOwners(owners, first);
  }

  /** A pair for each owner of each text that was added since the last call, in order of owner. */
  takeOwners(): [owners: Int32Array, texts: Int32Array] {
    const { heldBy, held } = this;
    [this.heldBy, this.held] = [new IntList(), new IntList()];
    return sortPairs(heldBy.toArray(), held.toArray());
  }

  /** Bit i stands for word i. If there are several words, the next bit stands for all of them joined. */
  maskOf(text: number): number {
    return this.masks.items[text];
  }

  fieldOf(text: number): number {
    return this.sourceOf(text).field;
  }

  valueIdOf(text: number): number {
    return this.sourceOf(text).chunk.values[this.places.items[text]];
  }

  kindOf(text: number): MatchKind {
    const { chunk, typos } = this.sourceOf(text);
    if (typos) return "typo";
    const { whole } = this;
    const length = this.lengthOf(text);
    const leads = length >= whole.length && chunk.letters.startsWith(whole, chunk.starts[this.places.items[text]]);
    return !leads ? "words" : length === whole.length ? "exact" : "prefix";
  }

  /** From 0 to 1: how close the text's length is to the search's. */
  closenessOf(text: number): number {
    const length = this.lengthOf(text);
    return Math.min(length, this.whole.length) / Math.max(length, this.whole.length);
  }

  private sourceOf(text: number): ChunkSource {
    return this.chunks[this.chunkNumbers.items[text]];
  }

  private lengthOf(text: number): number {
    const { starts } = this.sourceOf(text).chunk;
    const place = this.places.items[text];
    return starts[place + 1] - starts[place];
  }

  private addMarked(masks: Int32Array, chunkNumber: number): void {
    for (let place = 0; place < masks.length; place++) {
      if (masks[place] === 0) continue;
      this.chunkNumbers.push(chunkNumber);
      this.places.push(place);
      this.masks.push(masks[place]);
    }
  }

  /** Finds the owners of the texts from position `first` on. */
  private *findOwners(owners: Pairs, first: number): Task {
    const { lowest, positions } = this.positionsByValue(first);
    for (let from = 0; from < owners.values.length; from += ROWS_PER_STEP) {
      this.addOwners(owners, from, lowest, positions);
      yield;
    }
  }

  /** For each value id from the lowest up, its text's position plus one. Texts before `first` are left out. */
  private positionsByValue(first: number): { lowest: number; positions: Int32Array } {
    let [lowest, highest] = [this.valueIdOf(first), this.valueIdOf(first)];
    for (let text = first; text < this.masks.length; text++) {
      lowest = Math.min(lowest, this.valueIdOf(text));
      highest = Math.max(highest, this.valueIdOf(text));
    }
    const positions = new Int32Array(highest - lowest + 1);
    for (let text = first; text < this.masks.length; text++) positions[this.valueIdOf(text) - lowest] = text + 1;
    return { lowest, positions };
  }

  private addOwners({ entities, values }: Pairs, from: number, lowest: number, positions: Int32Array): void {
    for (let row = from, to = Math.min(values.length, from + ROWS_PER_STEP); row < to; row++) {
      const offset = (values[row] - lowest) >>> 0;
      if (offset >= positions.length || positions[offset] === 0) continue;
      this.heldBy.push(entities[row]);
      this.held.push(positions[offset] - 1);
    }
  }
}

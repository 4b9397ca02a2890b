import { type AttributeIndex, type Db, FIRST_INTERNED } from "../datalog/host.ts";
import { type Edn, Keyword } from "../edn/index.ts";
import type { Task } from "../support/task.ts";
import { plainWords } from "./words.ts";

/**
 * Some texts, reduced to their plain words and run together, so that one `indexOf` searches them all. For "Spider-Man"
 * and "Ms. Marvel":
 *
 *   letters       spidermanmsmarvel
 *   starts        0  9  17             text i is letters[starts[i]] up to letters[starts[i + 1]]
 *   wordLengths   6  3  2  6
 *   firstWords    0  2  4              its words are wordLengths[firstWords[i]] up to wordLengths[firstWords[i + 1]]
 */
export interface TextChunk {
  /** The id of each text's value. */
  readonly values: readonly number[];
  readonly letters: string;
  readonly starts: Int32Array;
  readonly wordLengths: Uint16Array;
  readonly firstWords: Int32Array;
}

const CHUNK_CHARACTERS = 200_000;
const MAX_WORD_LENGTH = 255;

/** The text by which a value is searched. Undefined if values of its type are not. */
export const searchedText = (value: Edn): string | undefined =>
  typeof value === "string" ? value : value instanceof Keyword ? value.text : undefined;

/**
 * Every text that one attribute has had in the databases searched so far, all of which share one value table. Texts
 * are only added: a search asks its own database who has each text that matched.
 */
export class FoldedTexts {
  readonly chunks: TextChunk[] = [];
  /** One bit for each position of the value table, set once that value has been looked at. */
  private seen = new Uint8Array(0);
  /** A write to other attributes keeps the same index object, so identity shows that there is nothing new. */
  private readonly covered = new WeakSet<AttributeIndex>();

  /** Adds the attribute's new texts. Each step leaves the chunks complete, so several searches may run it at once. */
  *cover(db: Db, datoms: AttributeIndex): Task {
    if (this.covered.has(datoms)) return;
    const bytes = (db.values.nextId - FIRST_INTERNED + 7) >> 3;
    if (bytes > this.seen.length) {
      const { seen } = this;
      (this.seen = new Uint8Array(2 * bytes)).set(seen);
    }
    const { values } = datoms.scan();
    for (let row = 0; row < values.length;) {
      row = this.addChunk(db, values, row);
      yield;
    }
    this.covered.add(datoms);
  }

  /** Takes new texts from `row` on until they fill a chunk. Returns the row after the last one read. */
  private addChunk(db: Db, column: Int32Array, row: number): number {
    const { seen, chunks } = this;
    const [values, texts]: [number[], string[]] = [[], []];
    let characters = 0;
    const take = (value: number): void => {
      const text = searchedText(db.values.decode(value));
      if (text === undefined) return;
      values.push(value);
      texts.push(text);
      characters += text.length + 1;
    };
    for (; row < column.length && characters < CHUNK_CHARACTERS; row++) {
      const position = column[row] - FIRST_INTERNED;
      if (column[row] >= 0 || seen[position >> 3] & (1 << (position & 7))) continue;
      seen[position >> 3] |= 1 << (position & 7);
      take(column[row]);
    }
    if (values.length === 0) return row;
    // Small chunks merge, or else each edit would leave a chunk of one text.
    while (values.length >= (chunks.at(-1)?.values.length ?? Infinity) && characters < CHUNK_CHARACTERS / 2) {
      chunks.pop()?.values.forEach(take);
    }
    chunks.push(fold(values, texts));
    return row;
  }
}

const [SPACE, APOSTROPHE, TILDE] = [" ", "'", "~"].map((character) => character.charCodeAt(0));

/** For each printable ASCII character, what `plainWords` makes of it: a lower-case letter, a digit, or 0 for a break. */
const ASCII_LETTERS = Uint8Array.from({ length: TILDE + 1 }, (_, code) =>
  code < SPACE ? 0 : (plainWords(String.fromCharCode(code)).at(0)?.charCodeAt(0) ?? 0),
);

function fold(values: readonly number[], texts: readonly string[]): TextChunk {
  const writer = new ChunkWriter(texts.reduce((size, text) => size + text.length, 0));
  const [starts, firstWords] = [new Int32Array(texts.length + 1), new Int32Array(texts.length + 1)];
  texts.forEach((text, at) => {
    if (!writer.addAscii(text)) writer.addWords(plainWords(text));
    starts[at + 1] = writer.letterCount;
    firstWords[at + 1] = writer.wordCount;
  });
  return { values, starts, firstWords, ...writer.finish() };
}

class ChunkWriter {
  letterCount = 0;
  wordCount = 0;
  private letters: Uint16Array;
  private wordLengths: Uint16Array;
  /** How many characters the texts have in all. This much room is always kept, for whatever is still to come. */
  private readonly size: number;
  private isLatin1 = true;

  constructor(size: number) {
    this.size = size;
    this.letters = new Uint16Array(size);
    this.wordLengths = new Uint16Array(size);
  }

  /** Does the work of `plainWords` without making strings. Returns false, having added nothing, for other text. */
  addAscii(text: string): boolean {
    const { letters, wordLengths } = this;
    let { letterCount, wordCount } = this;
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < SPACE || code > TILDE || length === MAX_WORD_LENGTH) return false;
      const letter = ASCII_LETTERS[code];
      if (letter !== 0) {
        letters[letterCount++] = letter;
        length++;
      } else if (length > 0 && code !== APOSTROPHE) {
        wordLengths[wordCount++] = length;
        length = 0;
      }
    }
    if (length > 0) wordLengths[wordCount++] = length;
    this.letterCount = letterCount;
    this.wordCount = wordCount;
    return true;
  }

  addWords(words: readonly string[]): void {
    // Folding can lengthen a text, as it makes "ss" of "ß".
    const needed = words.reduce((size, word) => size + word.length, this.letterCount + this.size);
    if (needed > this.letters.length) {
      const { letters, wordLengths } = this;
      (this.letters = new Uint16Array(2 * needed)).set(letters);
      (this.wordLengths = new Uint16Array(2 * needed)).set(wordLengths);
    }
    for (const word of words) {
      for (let at = 0; at < word.length; at++) this.letters[this.letterCount++] = word.charCodeAt(at);
      this.wordLengths[this.wordCount++] = word.length;
      this.isLatin1 &&= !/[\u0100-\uffff]/.test(word);
    }
  }

  finish(): Pick<TextChunk, "letters" | "wordLengths"> {
    const codes = this.letters.subarray(0, this.letterCount);
    // A string of one byte to a character takes half the memory, and is searched faster.
    const letters = this.isLatin1
      ? Buffer.from(codes).toString("latin1")
      : Buffer.from(codes.buffer, 0, codes.byteLength).toString("utf16le");
    return { letters, wordLengths: this.wordLengths.slice(0, this.wordCount) };
  }
}

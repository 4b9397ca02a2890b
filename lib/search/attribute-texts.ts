import { setImmediate } from "node:timers/promises";
import type { AttributeIndex, Db } from "../datalog/host.ts";
import { type Edn, Keyword } from "../edn/index.ts";
import { WordIndex } from "./word-index.ts";
import { tolerantWords, standardWords } from "./words.ts";

export interface Analyser {
  /** The text to index for a value. Undefined if values of its type are not searched. */
  text(value: Edn): string | undefined;
  readonly words: (text: string) => string[];
}

export const STANDARD: Analyser = {
  text: (value) => (typeof value === "string" ? value : undefined),
  words: standardWords,
};

export const TOLERANT: Analyser = {
  text: (value) => (value instanceof Keyword ? value.text : STANDARD.text(value)),
  words: tolerantWords,
};

/**
 * One attribute of one database value, ready to search. It is valid only until the next call of `AttributeTexts.at`.
 */
export interface Searchable {
  readonly index: WordIndex;
  /** The ids of the values with this text. */
  readonly values: (text: string) => readonly number[];
  /** The ids of the entities that have this text. */
  readonly entities: (text: string) => readonly number[];
}

const TEXTS_PER_YIELD = 2000;

/**
 * A word index of one attribute's distinct texts. Before each search it is updated to match the database value being
 * searched, by adding and removing the texts that differ. Results and scores thus depend on that value alone.
 */
export class AttributeTexts {
  private readonly name: string;
  private readonly analyser: Analyser;
  private readonly index: WordIndex;
  private valuesByText = new Map<string, number[]>();
  /**
   * The datoms last indexed. A write to other attributes keeps the same object, so identity shows that nothing changed.
   */
  private indexedDatoms: WeakRef<AttributeIndex> | undefined;

  constructor(name: string, analyser: Analyser) {
    this.name = name;
    this.analyser = analyser;
    this.index = new WordIndex(analyser.words);
  }

  at(db: Db): Searchable | undefined {
    const datoms = db.index(this.name);
    if (!datoms) return undefined;
    if (this.indexedDatoms?.deref() !== datoms) {
      this.valuesByText = this.textsOf(db, datoms);
      this.index.reset(this.valuesByText);
      this.indexedDatoms = new WeakRef(datoms);
    }
    const values = (text: string): number[] => this.valuesByText.get(text) ?? [];
    return { index: this.index, values, entities: (text) => values(text).flatMap((id) => datoms.entitiesWith(id)) };
  }

  /**
   * Indexes new texts ahead of `at`, yielding to the event loop, so that a large table's first search blocks nobody.
   */
  async warm(db: Db): Promise<void> {
    const datoms = db.index(this.name);
    if (!datoms || datoms.size - this.valuesByText.size < TEXTS_PER_YIELD || this.indexedDatoms?.deref() === datoms)
      return;
    let added = 0;
    for (const text of this.textsOf(db, datoms).keys()) {
      if (!this.index.add(text)) continue;
      this.indexedDatoms = undefined;
      if (++added % TEXTS_PER_YIELD === 0) await setImmediate();
    }
  }

  private textsOf(db: Db, datoms: AttributeIndex): Map<string, number[]> {
    const texts = new Map<string, number[]>();
    for (const id of new Set(datoms.scan().values)) {
      const text = this.analyser.text(db.values.decode(id));
      if (text !== undefined) texts.set(text, [...(texts.get(text) ?? []), id]);
    }
    return texts;
  }
}

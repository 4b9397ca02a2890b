import { setImmediate } from "node:timers/promises";
import type { AttributeIndex, Db } from "../datalog/host.ts";
import { type Edn, Keyword } from "../edn/index.ts";
import { WordIndex } from "./word-index.ts";
import { forgivingWords, standardWords } from "./words.ts";

export interface Analyser {
  /** Undefined for a value that is not searched. */
  text(value: Edn): string | undefined;
  readonly words: (text: string) => string[];
}

export const STANDARD: Analyser = {
  text: (value) => (typeof value === "string" ? value : undefined),
  words: standardWords,
};

export const FORGIVING: Analyser = {
  text: (value) => (value instanceof Keyword ? value.text : STANDARD.text(value)),
  words: forgivingWords,
};

/** One attribute of one database value, ready to search. It holds only until the next `at`. */
export interface Searchable {
  readonly index: WordIndex;
  /** The ids of the values with this text. */
  readonly values: (text: string) => readonly number[];
  /** The ids of the entities that have this text. */
  readonly entities: (text: string) => readonly number[];
}

const TEXTS_A_TURN = 2000;

/**
 * The words of one attribute's distinct texts. It follows whichever database value is searched, by adding and
 * removing the texts that differ, so answers and scores depend on that value alone.
 */
export class AttributeTexts {
  private readonly name: string;
  private readonly analyser: Analyser;
  private readonly index: WordIndex;
  private valuesByText = new Map<string, number[]>();
  /** An attribute's datoms keep their identity across writes that do not touch it. */
  private followed: WeakRef<AttributeIndex> | undefined;

  constructor(name: string, analyser: Analyser) {
    this.name = name;
    this.analyser = analyser;
    this.index = new WordIndex(analyser.words);
  }

  at(db: Db): Searchable | undefined {
    const datoms = db.index(this.name);
    if (!datoms) return undefined;
    if (this.followed?.deref() !== datoms) {
      this.valuesByText = this.textsOf(db, datoms);
      this.index.reset(this.valuesByText);
      this.followed = new WeakRef(datoms);
    }
    const values = (text: string): number[] => this.valuesByText.get(text) ?? [];
    return { index: this.index, values, entities: (text) => values(text).flatMap((id) => datoms.entitiesWith(id)) };
  }

  /** Does most of the work of `at` in short turns, so that a first search of a large table holds nobody up. */
  async warm(db: Db): Promise<void> {
    const datoms = db.index(this.name);
    if (!datoms || datoms.size - this.valuesByText.size < TEXTS_A_TURN || this.followed?.deref() === datoms) return;
    let added = 0;
    for (const text of this.textsOf(db, datoms).keys()) {
      if (!this.index.add(text)) continue;
      this.followed = undefined;
      if (++added % TEXTS_A_TURN === 0) await setImmediate();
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

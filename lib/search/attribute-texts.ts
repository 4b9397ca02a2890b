import type { AttributeIndex, Db } from "../datalog/host.ts";
import { WordIndex } from "./word-index.ts";

/**
 * One attribute of one database value, ready to search. It is valid only until the next call of `AttributeTexts.at`.
 */
export interface Searchable {
  readonly index: WordIndex;
  /** The ids of the entities that have this text. */
  readonly entities: (text: string) => readonly number[];
}

/**
 * A word index of one attribute's distinct strings, for Lucene's syntax. Before each search it is updated to match the
 * database value being searched, by adding and removing the texts that differ. Results and scores thus depend on that
 * value alone.
 */
export class AttributeTexts {
  private readonly name: string;
  private readonly index = new WordIndex();
  /**
   * The datoms last indexed. A write to other attributes keeps the same object, so identity shows that nothing changed.
   */
  private indexedDatoms: WeakRef<AttributeIndex> | undefined;

  constructor(name: string) {
    this.name = name;
  }

  get bytes(): number {
    return this.index.bytes;
  }

  /** `onAdded` is called after each text that is indexed, and may throw to stop the work. */
  at(db: Db, onAdded: (text: string) => void): Searchable | undefined {
    const datoms = db.index(this.name);
    if (!datoms) return undefined;
    if (this.indexedDatoms?.deref() !== datoms) {
      this.indexedDatoms = undefined;
      const values = Array.from(new Set(datoms.scan().values), (id) => db.values.decode(id));
      this.index.reset(new Set(values.filter((value) => typeof value === "string")), onAdded);
      this.indexedDatoms = new WeakRef(datoms);
    }
    return { index: this.index, entities: (text) => datoms.entitiesWith(db.values.find(text)) };
  }
}

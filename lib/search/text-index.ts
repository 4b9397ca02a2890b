import { compareValues, type Db } from "../datalog/host.ts";
import type { Edn } from "../edn/index.ts";
import { type Analyser, AttributeTexts, TOLERANT, type Searchable, STANDARD } from "./attribute-texts.ts";
import { type MatchKind, tolerantSearch, type TypoRule } from "./tolerant-search.ts";

export interface SearchResult {
  /** The entity's id, or the matching value itself if the search was `of: "values"`. */
  readonly entity: Edn;
  readonly attribute: string;
  /** The text that matched best. */
  readonly value: string;
  readonly match: MatchKind;
  readonly score: number;
}

interface FindOptions {
  /** When to look for typos. The default is `unless-found`. */
  readonly typos?: TypoRule;
  /** Finds the distinct values themselves instead of the entities that have them. */
  readonly of?: "entities" | "values";
}

/** A word index per attribute, built when the attribute is first searched. It can search any database value. */
export class TextIndex {
  private readonly standard = new Map<string, AttributeTexts>();
  private readonly tolerant = new Map<string, AttributeTexts>();

  /** The attribute's strings, split as Lucene splits them. Undefined if it has never had a value. */
  strings(db: Db, attribute: string): Searchable | undefined {
    return this.texts(db, attribute, STANDARD)?.at(db);
  }

  /**
   * The entities that have every word of the search in one of these attributes, best first, forgiving case, accents,
   * hyphens and unfinished words. The first attribute is taken as the name, and counts most.
   */
  async find(db: Db, attributes: readonly string[], search: string, options?: FindOptions): Promise<SearchResult[]> {
    for (const attribute of attributes) await this.texts(db, attribute, TOLERANT)?.warm(db);
    return this.findSync(db, attributes, search, options);
  }

  /** Like `find`, but synchronous, for use inside a query. */
  findSync(db: Db, attributes: readonly string[], search: string, options: FindOptions = {}): SearchResult[] {
    const fields = attributes.map((attribute) => {
      const found = this.texts(db, attribute, TOLERANT)?.at(db);
      return found && { index: found.index, owners: options.of === "values" ? found.values : found.entities };
    });
    const hits = tolerantSearch(fields, search, options.typos ?? "unless-found");
    return Array.from(hits, ([id, { field, text, match, score }]) => {
      return { entity: db.values.decode(id), attribute: attributes[field], value: text, match, score };
    }).sort((a, b) => b.score - a.score || compareValues(a.value, b.value) || compareValues(a.entity, b.entity));
  }

  private texts(db: Db, attribute: string, analyser: Analyser): AttributeTexts | undefined {
    if (!db.index(attribute)) return undefined;
    const known = analyser === STANDARD ? this.standard : this.tolerant;
    const texts = known.get(attribute) ?? new AttributeTexts(attribute, analyser);
    known.set(attribute, texts);
    return texts;
  }
}

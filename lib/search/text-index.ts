import { compareValues, type Db } from "../datalog/host.ts";
import type { Edn } from "../edn/index.ts";
import { type Analyser, AttributeTexts, FORGIVING, type Searchable, STANDARD } from "./attribute-texts.ts";
import { type Match, searchForgivingly, type TypoRule } from "./forgiving.ts";

export interface Found {
  /** With `of: "values"`, the value. */
  readonly entity: Edn;
  readonly attribute: string;
  /** The text that matched best. */
  readonly value: string;
  readonly match: Match;
  readonly score: number;
}

interface FindOptions {
  /** `unless-found` unless given. */
  readonly typos?: TypoRule;
  /** Finds the distinct values themselves instead of the entities that have them. */
  readonly of?: "entities" | "values";
}

/** Word indexes, each made when its attribute is first searched. It serves any database value. */
export class TextIndex {
  private readonly standard = new Map<string, AttributeTexts>();
  private readonly forgiving = new Map<string, AttributeTexts>();

  /** The attribute's strings, split as Lucene splits them. Undefined if it has never had a value. */
  strings(db: Db, attribute: string): Searchable | undefined {
    return this.texts(db, attribute, STANDARD)?.at(db);
  }

  /**
   * The entities that have every word of the search in one of these attributes, best first, forgiving case, accents,
   * hyphens and unfinished words. The first attribute is taken as the name, and counts most.
   */
  async find(db: Db, attributes: readonly string[], search: string, options?: FindOptions): Promise<Found[]> {
    for (const attribute of attributes) await this.texts(db, attribute, FORGIVING)?.warm(db);
    return this.findNow(db, attributes, search, options);
  }

  /** As `find`, without pausing to let others run. */
  findNow(db: Db, attributes: readonly string[], search: string, options: FindOptions = {}): Found[] {
    const fields = attributes.map((attribute) => {
      const found = this.texts(db, attribute, FORGIVING)?.at(db);
      return found && { index: found.index, owners: options.of === "values" ? found.values : found.entities };
    });
    const hits = searchForgivingly(fields, search, options.typos ?? "unless-found");
    return Array.from(hits, ([id, { field, text, match, score }]) => {
      return { entity: db.values.decode(id), attribute: attributes[field], value: text, match, score };
    }).sort((a, b) => b.score - a.score || compareValues(a.value, b.value) || compareValues(a.entity, b.entity));
  }

  private texts(db: Db, attribute: string, analyser: Analyser): AttributeTexts | undefined {
    if (!db.index(attribute)) return undefined;
    const known = analyser === STANDARD ? this.standard : this.forgiving;
    const texts = known.get(attribute) ?? new AttributeTexts(attribute, analyser);
    known.set(attribute, texts);
    return texts;
  }
}

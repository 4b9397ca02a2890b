import { quickselect } from "d3-array";
import { type AttributeIndex, compareValues, type Db } from "../datalog/host.ts";
import type { Edn } from "../edn/index.ts";
import { runYielding } from "../store/batching.ts";
import { runAtOnce, type Task } from "../support/task.ts";
import { AttributeTexts, type Searchable } from "./attribute-texts.ts";
import { FoldedTexts, searchedText } from "./folded-texts.ts";
import { type Field, type Hit, type MatchKind, tolerantSearch, type TypoRule } from "./tolerant-search.ts";

export interface SearchResult {
  /** The entity's id, or the matching value itself if the search was `of: "values"`. */
  readonly entity: Edn;
  readonly attribute: string;
  /** The text that matched best. */
  readonly value: string;
  readonly match: MatchKind;
  readonly score: number;
}

/** What a search found. There may be millions, so they are ordered and described only as far as asked. */
export interface Matches {
  readonly count: number;
  /** Best first. */
  best(limit?: number): SearchResult[];
  /** Each entity with its score, in no order. */
  scores(): [entity: Edn, score: number][];
}

interface FindOptions {
  /** When to look for typos. The default is `unless-found`. */
  readonly typos?: TypoRule;
  /** Finds the distinct values themselves instead of the entities that have them. */
  readonly of?: "entities" | "values";
}

const NO_TEXTS: Field = { chunks: [], owners: { entities: new Int32Array(0), values: new Int32Array(0) } };

/** What searches keep of each attribute, built when it is first searched. It can search any database value. */
export class TextIndex {
  private readonly standard = new Map<string, AttributeTexts>();
  /** Folded texts are known by their value ids, so each value table has its own. */
  private readonly folded = new WeakMap<Db["values"], Map<string, FoldedTexts>>();

  /** The attribute's strings, split as Lucene splits them. Undefined if it has never had a value. */
  strings(db: Db, attribute: string): Searchable | undefined {
    if (!db.index(attribute)) return undefined;
    const texts = this.standard.get(attribute) ?? new AttributeTexts(attribute);
    this.standard.set(attribute, texts);
    return texts.at(db);
  }

  /**
   * The entities that have every word of the search in these attributes, forgiving case, accents, hyphens and
   * unfinished words. The first attribute is taken as the name, and counts most.
   */
  find(db: Db, attributes: readonly string[], search: string, options: FindOptions = {}): Promise<Matches> {
    return runYielding(this.search(db, attributes, search, options));
  }

  /** Like `find`, but synchronous, for use inside a query. */
  findSync(db: Db, attributes: readonly string[], search: string): Matches {
    return runAtOnce(this.search(db, attributes, search, {}));
  }

  private *search(db: Db, attributes: readonly string[], text: string, options: FindOptions): Task<Matches> {
    const fields: Field[] = [];
    for (const attribute of attributes) {
      const datoms = db.index(attribute);
      fields.push(datoms ? yield* this.fieldOf(db, datoms, options) : NO_TEXTS);
    }
    const textOf = (value: number): string => searchedText(db.values.decode(value)) ?? "";
    const compare = (a: number, b: number): number => (a === b ? 0 : compareValues(textOf(a), textOf(b)));
    const hits = yield* tolerantSearch({ fields, text, typos: options.typos ?? "unless-found", compare });
    const entityOf = ({ owner }: Hit): Edn => db.values.decode(owner);
    const order = (a: Hit, b: Hit): number =>
      b.score - a.score || compare(a.value, b.value) || compareValues(entityOf(a), entityOf(b));
    return {
      count: hits.length,
      best(limit = Infinity) {
        return leading(hits, limit, order).map((hit) => {
          const { field, value, match, score } = hit;
          return { entity: entityOf(hit), attribute: attributes[field], value: textOf(value), match, score };
        });
      },
      scores: () => hits.map((hit) => [entityOf(hit), hit.score]),
    };
  }

  private *fieldOf(db: Db, datoms: AttributeIndex, { of }: FindOptions): Task<Field> {
    const known = this.folded.get(db.values) ?? new Map<string, FoldedTexts>();
    const texts = known.get(datoms.name) ?? new FoldedTexts();
    this.folded.set(db.values, known.set(datoms.name, texts));
    yield* texts.cover(db, datoms);
    const { entities, values } = datoms.scan();
    return { chunks: [...texts.chunks], owners: { entities: of === "values" ? values : entities, values } };
  }
}

/** The first `limit` items in order, without sorting the others. */
function leading<T>(items: readonly T[], limit: number, order: (a: T, b: T) => number): T[] {
  const positions = items.map((_, at) => at);
  if (limit < items.length)
    quickselect(positions, limit, 0, items.length - 1, (a, b) => order(items[Number(a)], items[Number(b)]));
  return positions
    .slice(0, limit)
    .map((at) => items[at])
    .sort(order);
}

import { quickselect, range } from "d3-array";
import { type AttributeIndex, type CallContext, compareValues, type Db } from "../datalog/host.ts";
import type { Edn } from "../edn/index.ts";
import { runYielding } from "../store/batching.ts";
import { runAtOnce, type Task } from "../support/task.ts";
import { AttributeTexts, type Searchable } from "./attribute-texts.ts";
import { FoldedTexts, searchedText } from "./folded-texts.ts";
import type { Field, MatchKind } from "./matched-texts.ts";
import { tolerantSearch, type TypoRule } from "./tolerant-search.ts";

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
  /** In no order. */
  entities(): Edn[];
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

  /**
   * The attribute's strings, split as Lucene splits them. Undefined if it has never had a value. Indexing them counts
   * against the query's limits.
   */
  strings(db: Db, attribute: string, context: CallContext): Searchable | undefined {
    if (!db.index(attribute)) return undefined;
    const texts = this.standard.get(attribute) ?? new AttributeTexts(attribute);
    this.standard.set(attribute, texts);
    return texts.at(db, (text) => {
      this.makeRoom(attribute, context);
      context.spend(text.length);
    });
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

  /** Keeps all the word indexes together within one query's memory. The attribute's own is the last to be given up. */
  private makeRoom(attribute: string, context: CallContext): void {
    let bytes = 0;
    for (const texts of this.standard.values()) bytes += texts.bytes;
    try {
      context.reserveScratch(bytes);
    } catch (error) {
      const other = [...this.standard.keys()].find((name) => name !== attribute);
      this.standard.delete(other ?? attribute);
      if (other === undefined) throw error;
      this.makeRoom(attribute, context);
    }
  }

  private *search(db: Db, attributes: readonly string[], text: string, options: FindOptions): Task<Matches> {
    const fields: Field[] = [];
    for (const attribute of attributes) {
      const datoms = db.index(attribute);
      fields.push(datoms ? yield* this.fieldOf(db, datoms, options) : NO_TEXTS);
    }
    const textOf = (value: number): string => searchedText(db.values.decode(value)) ?? "";
    const compare = (a: number, b: number): number => (a === b ? 0 : compareValues(textOf(a), textOf(b)));
    const typos = options.typos ?? "unless-found";
    const hits = yield* tolerantSearch({ fields, text, typos, compare });
    const { owners, texts, matched } = hits;
    const entityOf = (hit: number): Edn => db.values.decode(owners[hit]);
    const valueIdOf = (hit: number): number => matched.valueIdOf(texts[hit]);
    return {
      count: owners.length,
      best(limit = Infinity) {
        const scores = new Float64Array(owners.length).map((_, hit) => hits.scoreOf(hit));
        const order = (a: number, b: number): number =>
          scores[b] - scores[a] || compare(valueIdOf(a), valueIdOf(b)) || compareValues(entityOf(a), entityOf(b));
        return leading(owners.length, limit, order).map((hit) => ({
          entity: entityOf(hit),
          attribute: attributes[matched.fieldOf(texts[hit])],
          value: textOf(valueIdOf(hit)),
          match: matched.kindOf(texts[hit]),
          score: scores[hit],
        }));
      },
      entities: () => range(owners.length).map(entityOf),
      scores: () => range(owners.length).map((hit) => [entityOf(hit), hits.scoreOf(hit)]),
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

/** The first `limit` of the positions below `count` in order, without sorting the others. */
function leading(count: number, limit: number, order: (a: number, b: number) => number): number[] {
  const positions = range(count);
  if (limit < count) quickselect(positions, limit, 0, count - 1, (a, b) => order(Number(a), Number(b)));
  return positions.slice(0, limit).sort(order);
}

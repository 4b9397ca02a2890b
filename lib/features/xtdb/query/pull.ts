import { type CallContext, documentOf, type QueryFunction } from "../../../datalog/host.ts";
import { asSequence } from "../../../datalog/query/front-end.ts";
import {
  canonicalEdn,
  type Edn,
  ednEqual,
  getField,
  isMap,
  isSet,
  isVector,
  Keyword,
  kw,
  List,
  mapEntries,
  mapOf,
  setOf,
} from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import type { Document, EntityId } from "../../../store/types.ts";
import { clientDocument, storedAttribute, type Namespaces, XTDB } from "../namespaces.ts";
import type { PullPattern, PullItem } from "./pull-pattern.ts";

/** A pull in progress. It yields each id whose document it needs, so the caller can read that at once or await it. */
type PullTask<T = Edn> = Generator<EntityId, T, Document | undefined>;

const REVERSE = /^([^/]+\/)?_(.+)$/;
const BYTES_PER_FIELD = 48;

interface Position {
  /** The entities that the current recursion has passed through, as canonical EDN. */
  readonly ancestors: readonly string[];
  readonly depth: number;
}

type Field = [key: Edn, value: Edn];

/** XTDB's pull. It reads documents and not datoms, so it gives vectors and sets as they were put. */
export class Puller {
  private readonly context: CallContext;
  private readonly names: Namespaces;
  private bytes = 0;

  constructor(context: CallContext, names: Namespaces) {
    this.context = context;
    this.names = names;
  }

  /** Nil for an empty pattern. Nil too if there is no such entity, unless a reverse join finds references to it. */
  *pull(id: EntityId, pattern: PullPattern, position: Position = { ancestors: [], depth: 1 }): PullTask {
    const { maxDepth } = this.context;
    if (position.depth > maxDepth) {
      const message = `The pull nests more than ${maxDepth} deep (the MAX_NESTING limit).`;
      throw new ExplorerError(message, { code: "nesting-limit", kind: "limit" });
    }
    if (!pattern.wildcard && pattern.selections.length + pattern.unions.length === 0) return null;
    const document = yield id;
    const fields = document
      ? yield* this.fields(document, pattern, position)
      : yield* this.fields({ [XTDB.id]: id }, reverseJoinsOf(pattern), position);
    if (!document && fields.length === 0) return null;
    this.bytes += (1 + fields.length) * BYTES_PER_FIELD;
    this.context.reserve(this.bytes);
    this.context.spend(1 + fields.length);
    return mapOf(fields);
  }

  private *fields(document: Document, pattern: PullPattern, position: Position): PullTask<Field[]> {
    const isRenamed = (name: Edn): boolean =>
      pattern.selections.some(
        ({ attribute, key, join }) => join === undefined && kw(attribute) === name && key !== name,
      );
    const all = pattern.wildcard ? mapEntries(clientDocument(document, this.names)) : [];
    const fields = all.filter(([name]) => !isRenamed(name));
    for (const [key, branch] of pattern.unions) {
      if (key instanceof Keyword && Object.hasOwn(document, key.text))
        fields.push(...(yield* this.fields(document, branch, position)));
    }
    for (const item of pattern.selections) {
      const { attribute, key, options, join } = item;
      if (typeof join === "object" && join.unions.length > 0) {
        fields.push(...(yield* this.union(document, item, join, position)));
        continue;
      }
      let value = getField(document, storedAttribute(attribute));
      if (join !== undefined) value = yield* this.join(document, item, pattern, position);
      else if (isVector(value) || isSet(value)) value = collect([...value], item, value);
      if (value === undefined) value = getField(options, "default");
      if (value !== undefined) fields.push([key, value]);
    }
    return fields;
  }

  /**
   * `{:type {:cat [:lives] :dog [:tricks]}}` pulls more of the same entity: `:lives` if its `:type` is `:cat`. If no
   * key equals the value, the join follows it as a reference, and pulls each branch whose key the target has as an
   * attribute.
   */
  private *union(document: Document, item: PullItem, union: PullPattern, position: Position): PullTask<Field[]> {
    const value = getField(document, storedAttribute(item.attribute));
    const values = isVector(value) || isSet(value) ? [...value] : value === undefined ? [] : [value];
    const chosen = union.unions.filter(([key]) => values.some((one) => ednEqual(one, key)));
    const fields: Field[] = [];
    for (const [, branch] of chosen) fields.push(...(yield* this.fields(document, branch, position)));
    if (chosen.length > 0) return fields;
    const joined = (yield* this.join(document, item, union, position)) ?? null;
    const targets = isMap(joined) ? [joined] : asSequence(joined);
    return targets.some((target) => isMap(target) && mapEntries(target).length > 0) ? [[item.key, joined]] : [];
  }

  private *join(
    document: Document,
    item: PullItem,
    enclosing: PullPattern,
    position: Position,
  ): PullTask<Edn | undefined> {
    const { attribute, options, join = enclosing } = item;
    const id = document[XTDB.id];
    const isRecursive = typeof join === "number";
    const ancestors = isRecursive ? [...position.ancestors, canonicalEdn(id)] : [];
    if (isRecursive && ancestors.length > join) return undefined;

    const reverse = REVERSE.exec(attribute);
    const value = reverse ? this.referrers((reverse[1] ?? "") + reverse[2], id) : getField(document, attribute);
    if (value === undefined) return undefined;
    const isMany = isVector(value) || isSet(value);
    const wantsOne = !isMany || getField(options, "cardinality") === kw("one");
    const most = wantsOne ? 1 : Number(getField(options, "limit") ?? Infinity);
    const pulled: Edn[] = [];
    for (const target of isMany ? value : [value]) {
      if (pulled.length >= most) break;
      // A recursion that comes back to an entity gives only its id, which ends the cycle.
      const found =
        isRecursive && ancestors.includes(canonicalEdn(target))
          ? { [this.names.id]: target }
          : yield* this.pull(target, isRecursive ? enclosing : join, { ancestors, depth: position.depth + 1 });
      // A dangling reference keeps its place in a collection, as nil.
      if (found !== null || !(wantsOne || reverse)) pulled.push(found);
    }
    if (wantsOne || (reverse && pulled.length === 0)) return pulled.at(0);
    return collect(pulled, item, reverse ? new List([]) : []);
  }

  /** The entities whose attribute has exactly this value. */
  private referrers(attribute: string, id: EntityId): Edn[] {
    const { db } = this.context;
    return Array.from(db.index(attribute)?.entitiesWith(db.values.find(id)) ?? [], (entity) =>
      db.values.decode(entity),
    );
  }
}

function reverseJoinsOf({ selections }: PullPattern): PullPattern {
  const isReverseJoin = ({ attribute, join }: PullItem): boolean => typeof join === "object" && REVERSE.test(attribute);
  const withoutDefault = (item: PullItem): PullItem => ({
    ...item,
    options: Object.fromEntries(Object.entries(item.options).filter(([name]) => name !== "default")),
  });
  return { wildcard: false, selections: selections.filter(isReverseJoin).map(withoutDefault), unions: [] };
}

/** Applies `:limit`, and builds the kind of collection that `:into` asks for. Without `:into`, the kind of `like`. */
function collect(items: readonly Edn[], { options }: PullItem, like: Edn): Edn {
  const kept = items.slice(0, Number(getField(options, "limit") ?? Infinity));
  const into = getField(options, "into") ?? like;
  return isSet(into) ? setOf(kept) : into instanceof List ? new List(kept) : kept;
}

/**
 * A pull that rebuilds documents from the indexes. These keep no order, so an attribute with several values gives a
 * set.
 */
export function pullFromIndexes(pattern: PullPattern): QueryFunction {
  return {
    arity: [1, 1],
    call([id], context) {
      const task = new Puller(context, XTDB).pull(id as Edn, pattern);
      let step = task.next();
      while (!step.done) step = task.next(documentOf(context.db, step.value));
      return step.value;
    },
  };
}

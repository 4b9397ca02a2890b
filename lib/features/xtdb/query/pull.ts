import { type CallContext, documentOf, type QueryFunction } from "../../../datalog/host.ts";
import { datoms } from "../../../datalog/index.ts";
import {
  canonicalEdn,
  type Edn,
  getField,
  isSet,
  isVector,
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

/** Yields each id whose document it needs, so that the caller may fetch it at once or wait for it. */
type PullTask<T = Edn> = Generator<EntityId, T, Document | undefined>;

const REVERSE = /^([^/]+\/)?_(.+)$/;
const BYTES_PER_FIELD = 48;

interface RecursionState {
  /** The entities that a recursion is inside. One that recurs is pulled without going round again. */
  readonly ancestors: readonly string[];
  readonly repeats: ReadonlyMap<PullItem, number>;
  readonly depth: number;
}

/** XTDB's pull, which works on documents, and so gives vectors and sets as they were put. */
export class Puller {
  private readonly context: CallContext;
  private readonly names: Namespaces;
  private bytes = 0;

  constructor(context: CallContext, names: Namespaces) {
    this.context = context;
    this.names = names;
  }

  *pull(
    id: EntityId,
    pattern: PullPattern,
    state: RecursionState = { ancestors: [], repeats: new Map(), depth: 1 },
  ): PullTask {
    const { maxDepth } = this.context;
    if (state.depth > maxDepth) {
      const message = `The pull nests more than ${maxDepth} deep (the MAX_NESTING limit).`;
      throw new ExplorerError(message, { code: "nesting-limit", kind: "limit" });
    }
    const document = yield id;
    if (!document) return null;
    const entries = yield* this.entries(document, pattern, state);
    this.bytes += (1 + entries.length) * BYTES_PER_FIELD;
    this.context.reserve(this.bytes);
    this.context.spend(1 + entries.length);
    return mapOf(entries);
  }

  private *entries(document: Document, pattern: PullPattern, state: RecursionState): PullTask<[Edn, Edn][]> {
    const entries = pattern.wildcard ? mapEntries(clientDocument(document, this.names)) : [];
    for (const [attribute, inner] of pattern.unions) {
      if (Object.hasOwn(document, attribute)) entries.push(...(yield* this.entries(document, inner, state)));
    }
    for (const selection of pattern.selections) {
      const { attribute, key, options, join } = selection;
      let value = getField(document, storedAttribute(attribute));
      if (join !== undefined) value = yield* this.join(document, selection, pattern, state);
      else if (isVector(value) || isSet(value)) value = collect([...value], selection, value);
      if (value === undefined) value = getField(options, "default");
      if (value !== undefined) entries.push([key, value]);
    }
    return entries;
  }

  private *join(
    document: Document,
    selection: PullItem,
    around: PullPattern,
    state: RecursionState,
  ): PullTask<Edn | undefined> {
    const { attribute, options, join = around } = selection;
    const id = document[XTDB.id];
    const repeats = (state.repeats.get(selection) ?? 0) + 1;
    const identity = canonicalEdn(id);
    if (typeof join === "number" && (repeats > join || state.ancestors.includes(identity))) return undefined;
    const depth = state.depth + 1;
    const next: RecursionState =
      typeof join === "number"
        ? { ancestors: [...state.ancestors, identity], repeats: new Map(state.repeats).set(selection, repeats), depth }
        : { ancestors: [], repeats: new Map(), depth };

    const reverse = REVERSE.exec(attribute);
    const value = reverse
      ? datoms(this.context.db, "avet", kw((reverse[1] ?? "") + reverse[2]), id).map((datom) => datom.e)
      : getField(document, attribute);
    if (value === undefined) return undefined;
    const isMany = isVector(value) || isSet(value);
    const wantsOne = !isMany || getField(options, "cardinality") === kw("one");
    const most = wantsOne ? 1 : Number(getField(options, "limit") ?? Infinity);
    const pulled: Edn[] = [];
    for (const target of isMany ? value : [value]) {
      if (pulled.length >= most) break;
      const found = yield* this.pull(target, typeof join === "number" ? around : join, next);
      if (found !== null) pulled.push(found);
    }
    if (wantsOne || (reverse && pulled.length === 0)) return pulled.at(0);
    return collect(pulled, selection, reverse ? new List([]) : []);
  }
}

/** The items within `:limit`, in the kind of collection that `:into` shows, or else that `like` does. */
function collect(items: readonly Edn[], { options }: PullItem, like: Edn): Edn {
  const kept = items.slice(0, Number(getField(options, "limit") ?? Infinity));
  const into = getField(options, "into") ?? like;
  return isSet(into) ? setOf(kept) : into instanceof List ? new List(kept) : kept;
}

/** A pull that waits for nothing. The indexes keep no order, so an attribute with several values gives a set. */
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

import { DEFAULT_MAX_DEPTH, type Edn, type EdnMap, type Keyword, mapOf, setField } from "../../edn/index.ts";
import type { Db } from "../db.ts";
import { nestingLimit } from "../errors.ts";
import type { AttributeIndex } from "../indexes/attribute-index.ts";
import { DB_ID, XT_ID } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import { compareIds } from "../values/order.ts";
import { plainSpec, type PullPattern, type PullSpec } from "./pattern.ts";

export interface PullOptions {
  /** How deep the result may nest; 200 unless given. */
  readonly maxDepth?: number;
}

/**
 * Called with the number of values about to be added to the result, and the number read. It throws to stop the pull.
 */
export type CostListener = (values: number, reads: number) => void;

const WILDCARD: PullPattern = { wildcard: true, specs: [], keywordKeys: true };

/** A spec with the index that it reads, and how many times it has recursed on the way to the current entity. */
interface ResolvedSpec {
  readonly spec: PullSpec;
  readonly index: AttributeIndex | undefined;
  recursions: number;
}

/**
 * Whether the entity has a value for the attribute. If it has, no default applies, even if a nested pattern finds
 * nothing.
 */
function holdsAny({ spec, index }: ResolvedSpec, entity: number): boolean {
  if (!index) return false;
  return spec.reverse ? index.entitiesWith(entity).length > 0 : index.firstValue(entity) !== NONE;
}

/** Pulls from one database value. Keep one for many entities: it looks up each pattern's indexes once. */
export class Puller {
  private readonly db: Db;
  private readonly maxDepth: number;
  private readonly charge: CostListener | undefined;
  private readonly resolvedPatterns = new Map<PullPattern, ResolvedSpec[]>();
  /** The entities that recursion has entered on the way to the present one. Meeting one again ends a cycle. */
  private readonly path: number[] = [];

  constructor(db: Db, options: PullOptions & { readonly charge?: CostListener } = {}) {
    this.db = db;
    this.maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
    this.charge = options.charge;
  }

  /** `entity` is an id in the database's table. Null if the pattern finds nothing. */
  pull(pattern: PullPattern, entity: number): EdnMap | null {
    return this.entity(pattern, this.resolve(pattern), entity, 1) ?? null;
  }

  private resolve(pattern: PullPattern): ResolvedSpec[] {
    let resolvedSpecs = this.resolvedPatterns.get(pattern);
    if (!resolvedSpecs) {
      const specs = pattern.wildcard ? [...this.wildcardSpecs(pattern), ...pattern.specs] : pattern.specs;
      resolvedSpecs = specs.map((spec) => ({ spec, index: this.db.index(spec.name), recursions: 0 }));
      this.resolvedPatterns.set(pattern, resolvedSpecs);
    }
    return resolvedSpecs;
  }

  private wildcardSpecs(pattern: PullPattern): PullSpec[] {
    const named = new Set(pattern.specs.filter((spec) => !spec.reverse).map((spec) => spec.name));
    const held = this.db.indexes.filter((index) => index.size > 0 && index.name !== XT_ID).map((index) => index.name);
    return [DB_ID, ...held].filter((name) => !named.has(name)).map((name) => plainSpec(this.db.schema, name));
  }

  private entity(
    pattern: PullPattern,
    resolvedSpecs: ResolvedSpec[],
    entity: number,
    depth: number,
  ): EdnMap | undefined {
    if (depth > this.maxDepth) throw nestingLimit("The pulled entity", this.maxDepth);
    let record: Record<string, Edn> | undefined;
    let entries: [Edn, Edn][] | undefined;
    let size = 1;
    for (const resolved of resolvedSpecs) {
      const { key, fallback, transform } = resolved.spec;
      let value = this.attribute(pattern, resolvedSpecs, resolved, entity, depth);
      if (value === undefined && fallback !== undefined && !holdsAny(resolved, entity)) value = fallback;
      else if (transform) value = transform(value ?? null) ?? undefined;
      if (value === undefined) continue;
      if (pattern.keywordKeys) setField((record ??= {}), (key as Keyword).text, value);
      else (entries ??= []).push([key, value]);
      size++;
    }
    this.charge?.(size, resolvedSpecs.length);
    return entries ? mapOf(entries) : record;
  }

  private attribute(
    pattern: PullPattern,
    resolvedSpecs: ResolvedSpec[],
    resolved: ResolvedSpec,
    entity: number,
    depth: number,
  ): Edn | undefined {
    const { spec, index } = resolved;
    if (!index) return spec.name === DB_ID ? this.db.values.decode(entity) : undefined;
    if (!spec.reverse && !spec.many && index.size === index.entityCount) {
      const id = index.firstValue(entity);
      return id === NONE ? undefined : this.value(pattern, resolvedSpecs, resolved, id, depth);
    }
    const ids = spec.reverse ? index.entitiesWith(entity) : index.valuesOf(entity);
    if (ids.length === 0) return undefined;
    this.charge?.(Math.min(ids.length, spec.limit), ids[0] < 0 ? ids.length * Math.log2(ids.length) : ids.length);
    // The ids are sorted, and interned ids are negative. So if the first is inline, all are, and they are in value
    // order.
    if (ids[0] < 0) ids.sort((a, b) => compareIds(this.db.values, a, b));
    if (!(spec.many ?? ids.length > 1)) return this.value(pattern, resolvedSpecs, resolved, ids[0], depth);
    const values: Edn[] = [];
    for (let at = 0; at < ids.length && values.length < spec.limit; at++) {
      const value = this.value(pattern, resolvedSpecs, resolved, ids[at], depth);
      if (value !== undefined) values.push(value);
    }
    return values.length > 0 ? values : undefined;
  }

  private value(
    pattern: PullPattern,
    resolvedSpecs: ResolvedSpec[],
    resolved: ResolvedSpec,
    id: number,
    depth: number,
  ): Edn | undefined {
    const { isRef, isComponent, reverse, nested } = resolved.spec;
    if (!isRef) return this.db.values.decode(id);
    if (typeof nested === "object") return this.entity(nested, this.resolve(nested), id, depth + 1);
    const recurs = nested !== undefined || (isComponent && !reverse);
    if (!recurs || this.path.includes(id)) return { [DB_ID]: this.db.values.decode(id) };
    if (resolved.recursions === nested) return undefined;
    this.path.push(id);
    resolved.recursions++;
    try {
      if (nested === undefined) return this.entity(WILDCARD, this.resolve(WILDCARD), id, depth + 1);
      return this.entity(pattern, resolvedSpecs, id, depth + 1);
    } finally {
      resolved.recursions--;
      this.path.pop();
    }
  }
}

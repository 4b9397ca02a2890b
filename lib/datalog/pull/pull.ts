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

/** Told how many values are about to be added to the result, and how many were read. It throws to stop the pull. */
export type Charge = (values: number, reads: number) => void;

const WILDCARD: PullPattern = { wildcard: true, specs: [], keywordKeys: true };

/** A spec with the index that it reads, and how far its recursion has gone on the present path. */
interface Step {
  readonly spec: PullSpec;
  readonly index: AttributeIndex | undefined;
  recursions: number;
}

/** A default stands in for missing facts, not for a nested pattern that found nothing. */
function holdsAny({ spec, index }: Step, entity: number): boolean {
  if (!index) return false;
  return spec.reverse ? index.entitiesWith(entity).length > 0 : index.firstValue(entity) !== NONE;
}

/** Pulls from one database value. Keep one for many entities: it looks up each pattern's indexes once. */
export class Puller {
  private readonly db: Db;
  private readonly maxDepth: number;
  private readonly charge: Charge | undefined;
  private readonly plans = new Map<PullPattern, Step[]>();
  /** The entities that recursion has entered on the way to the present one. Meeting one again ends a cycle. */
  private readonly path: number[] = [];

  constructor(db: Db, options: PullOptions & { readonly charge?: Charge } = {}) {
    this.db = db;
    this.maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
    this.charge = options.charge;
  }

  /** `entity` is an id in the database's table. Null if the pattern finds nothing. */
  pull(pattern: PullPattern, entity: number): EdnMap | null {
    return this.entity(pattern, this.plan(pattern), entity, 1) ?? null;
  }

  private plan(pattern: PullPattern): Step[] {
    let steps = this.plans.get(pattern);
    if (!steps) {
      const specs = pattern.wildcard ? [...this.wildcardSpecs(pattern), ...pattern.specs] : pattern.specs;
      steps = specs.map((spec) => ({ spec, index: this.db.index(spec.name), recursions: 0 }));
      this.plans.set(pattern, steps);
    }
    return steps;
  }

  private wildcardSpecs(pattern: PullPattern): PullSpec[] {
    const named = new Set(pattern.specs.filter((spec) => !spec.reverse).map((spec) => spec.name));
    const held = this.db.indexes.filter((index) => index.size > 0 && index.name !== XT_ID).map((index) => index.name);
    return [DB_ID, ...held].filter((name) => !named.has(name)).map((name) => plainSpec(this.db.schema, name));
  }

  private entity(pattern: PullPattern, steps: Step[], entity: number, depth: number): EdnMap | undefined {
    if (depth > this.maxDepth) throw nestingLimit("The pulled entity", this.maxDepth);
    let record: Record<string, Edn> | undefined;
    let entries: [Edn, Edn][] | undefined;
    let size = 1;
    for (const step of steps) {
      const { key, fallback, transform } = step.spec;
      let value = this.attribute(pattern, steps, step, entity, depth);
      if (value === undefined && fallback !== undefined && !holdsAny(step, entity)) value = fallback;
      else if (transform) value = transform(value ?? null) ?? undefined;
      if (value === undefined) continue;
      if (pattern.keywordKeys) setField((record ??= {}), (key as Keyword).text, value);
      else (entries ??= []).push([key, value]);
      size++;
    }
    this.charge?.(size, steps.length);
    return entries ? mapOf(entries) : record;
  }

  private attribute(pattern: PullPattern, steps: Step[], step: Step, entity: number, depth: number): Edn | undefined {
    const { spec, index } = step;
    if (!index) return spec.name === DB_ID ? this.db.values.decode(entity) : undefined;
    if (!spec.reverse && !spec.many && index.size === index.entityCount) {
      const id = index.firstValue(entity);
      return id === NONE ? undefined : this.value(pattern, steps, step, id, depth);
    }
    const ids = spec.reverse ? index.entitiesWith(entity) : index.valuesOf(entity);
    if (ids.length === 0) return undefined;
    this.charge?.(Math.min(ids.length, spec.limit), ids[0] < 0 ? ids.length * Math.log2(ids.length) : ids.length);
    // Inline ids are in the order of their values already, and interned ones, being negative, would come first.
    if (ids[0] < 0) ids.sort((a, b) => compareIds(this.db.values, a, b));
    if (!(spec.many ?? ids.length > 1)) return this.value(pattern, steps, step, ids[0], depth);
    const values: Edn[] = [];
    for (let at = 0; at < ids.length && values.length < spec.limit; at++) {
      const value = this.value(pattern, steps, step, ids[at], depth);
      if (value !== undefined) values.push(value);
    }
    return values.length > 0 ? values : undefined;
  }

  private value(pattern: PullPattern, steps: Step[], step: Step, id: number, depth: number): Edn | undefined {
    const { isRef, isComponent, reverse, nested } = step.spec;
    if (!isRef) return this.db.values.decode(id);
    if (typeof nested === "object") return this.entity(nested, this.plan(nested), id, depth + 1);
    const recurs = nested !== undefined || (isComponent && !reverse);
    if (!recurs || this.path.includes(id)) return { [DB_ID]: this.db.values.decode(id) };
    if (step.recursions === nested) return undefined;
    this.path.push(id);
    step.recursions++;
    try {
      if (nested === undefined) return this.entity(WILDCARD, this.plan(WILDCARD), id, depth + 1);
      return this.entity(pattern, steps, id, depth + 1);
    } finally {
      step.recursions--;
      this.path.pop();
    }
  }
}

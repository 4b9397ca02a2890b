import { compareValues, forwardName } from "../datalog/host.ts";
import { checkDb, type DB } from "./db.ts";
import { type EntityId, findId } from "./entity-ids.ts";
import { isEntityId } from "./datom.ts";
import { fromEngineName, ID_KEY, toEngineName } from "./names.ts";
import { fromEngine } from "./values.ts";

/**
 * A lazy view of one entity in one database, which reads like a `Map` from attribute to value.
 * @example const storm: Entity | null = entity(init_db([[1, "name", "Storm"]]), 1)
 */
export class Entity {
  readonly db: DB;
  readonly eid: number;

  /** @internal */
  constructor(db: DB, eid: number) {
    this.db = db;
    this.eid = eid;
  }

  /**
   * An attribute's value, as an array if it holds many; null if there is none. A reference is an `Entity`, or null if
   * its target has no facts. A name such as `_mentor` follows references backwards.
   */
  get<T = unknown>(attribute: string): T | null {
    if (attribute === ID_KEY) return this.eid as T;
    const { engine, schema } = this.db;
    const forward = forwardName(attribute);
    const reverse = forward !== undefined && schema.isRef(forward);
    const name = reverse ? forward : attribute;
    const index = engine.index(toEngineName(name));
    const self = engine.values.find(this.eid);
    const ids = (reverse ? index?.entitiesWith(self) : index?.valuesOf(self)) ?? [];
    const values = ids
      .map((id) => engine.values.decode(id))
      .sort(compareValues)
      .map((value) => (schema.isRef(name) ? entity(this.db, value as number) : fromEngine(value)));
    if (values.length === 0) return null;
    const many = reverse ? !schema.get(name)?.isComponent : schema.get(name)?.many;
    return (many ? [...new Set(values)] : values[0]) as T;
  }

  has(attribute: string): boolean {
    return this.get(attribute) !== null;
  }

  key_set(): string[] {
    const { indexes, values } = this.db.engine;
    const held = indexes.filter((index) => index.valuesOf(values.find(this.eid)).length > 0);
    return held.map(({ name }) => fromEngineName(name)).sort();
  }

  value_set(): unknown[] {
    return this.key_set().map((attribute) => this.get(attribute));
  }

  entry_set(): [attribute: string, value: unknown][] {
    return this.key_set().map((attribute) => [attribute, this.get(attribute)]);
  }

  keys(): IterableIterator<string> {
    return this.key_set().values();
  }

  values(): IterableIterator<unknown> {
    return this.value_set().values();
  }

  entries(): IterableIterator<[attribute: string, value: unknown]> {
    return this.entry_set().values();
  }

  [Symbol.iterator](): IterableIterator<[attribute: string, value: unknown]> {
    return this.entries();
  }

  forEach(visit: (value: unknown, attribute: string, entity: Entity) => void, thisArg?: unknown): void {
    for (const [attribute, value] of this) visit.call(thisArg, value, attribute, this);
  }

  /** Whether `other` is the same entity of the same database value. */
  equiv(other: unknown): boolean {
    return other instanceof Entity && other.db === this.db && other.eid === this.eid;
  }

  toString(): string {
    return `{:db/id ${this.eid}}`;
  }
}

/**
 * Returns the entity with this id or lookup ref, or null if the database has no fact about it.
 * @example entity(init_db([[1, "name", "Storm"]]), 1)?.get("name") // => "Storm"
 */
export function entity(db: DB, id: EntityId | null | undefined): Entity | null {
  const { engine } = checkDb(db);
  const eid = isEntityId(id) || Array.isArray(id) ? findId(engine, id) : undefined;
  return eid !== undefined && engine.hasFacts(engine.values.find(eid)) ? new Entity(db, eid) : null;
}

/**
 * Returns the entity. In DataScript this fills its cache, but an entity here reads the indexes directly and has none.
 * @example touch(entity(init_db([[1, "name", "Storm"]]), 1))?.key_set() // => ["name"]
 */
export function touch<T extends Entity | null>(entity: T): T {
  return entity;
}

/**
 * Returns the database that an entity reads.
 * @example is_filtered(entity_db(entity(init_db([[1, "name", "Storm"]]), 1) as Entity)) // => false
 */
export function entity_db(entity: Entity): DB {
  return entity.db;
}

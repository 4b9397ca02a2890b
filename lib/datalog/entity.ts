import { type Edn, type Keyword, setField } from "../edn/index.ts";
import type { Db } from "./db.ts";
import { checkDb } from "./input.ts";
import { attributeName, findEntity } from "./resolve.ts";
import { forwardName } from "./schema/attribute.ts";
import { DB_ID, XT_ID } from "./schema/schema.ts";
import { NONE } from "./values/ids.ts";
import { compareIds } from "./values/order.ts";

type EntityValue = Edn | Entity | readonly Entity[];

/**
 * A lazy view of one entity in one database. Get one from `entity`.
 * @example entity(dbWith(emptyDb(), [{ name: "Storm", age: 30 }]), 1)?.keys() // => ["name", "age"]
 */
export class Entity {
  readonly id: Edn;
  readonly #db: Db;
  readonly #entity: number;

  /** @internal */
  constructor(db: Db, entity: number) {
    this.id = db.values.decode(entity);
    this.#db = db;
    this.#entity = entity;
  }

  /**
   * An attribute's value, as a sorted array if it holds many; undefined if there is none. A reference is an
   * `Entity`, and a name such as `_mentor` follows references backwards.
   */
  get<T = EntityValue>(attribute: string | Keyword): T | undefined {
    const db = this.#db;
    const name = attributeName(attribute) ?? "";
    if (name === DB_ID || name === XT_ID) return this.id as T;
    const forward = db.schema.get(name) ? undefined : forwardName(name);
    const reverse = forward !== undefined && db.schema.isRef(forward);
    const declared = db.schema.get(reverse ? forward : name);
    const index = db.index(reverse ? forward : name);
    const ids = (reverse ? index?.entitiesWith(this.#entity) : index?.valuesOf(this.#entity)) ?? [];
    if (ids.length === 0) return undefined;
    const values = ids
      .sort((a, b) => compareIds(db.values, a, b))
      .map((id) => (declared?.valueType === "ref" ? new Entity(db, id) : db.values.decode(id)));
    const many = reverse ? !declared?.isComponent : (declared?.many ?? ids.length > 1);
    return (many ? values : values[0]) as T;
  }

  /** The names of the attributes that it has. */
  keys(): string[] {
    const held = this.#db.indexes.filter((index) => index.firstValue(this.#entity) !== NONE);
    return held.map((index) => index.name).filter((name) => name !== XT_ID);
  }

  /** Its own facts, with each reference as `{"db/id": id}`. */
  toJSON(): Record<string, unknown> {
    const shallow = (value: unknown): unknown => (value instanceof Entity ? { [DB_ID]: value.id } : value);
    const facts: Record<string, unknown> = { [DB_ID]: this.id };
    for (const name of this.keys()) {
      const value = this.get(name);
      setField(facts, name, Array.isArray(value) ? value.map(shallow) : shallow(value));
    }
    return facts;
  }
}

/**
 * Returns the entity with this id, ident or lookup ref, or null if the database has no fact about it.
 * @example entity(dbWith(emptyDb(), [{ name: "Storm" }]), 1)?.get("name") // => "Storm"
 */
export function entity(db: Db, ref: Edn): Entity | null {
  const id = findEntity(checkDb(db), ref);
  return id !== NONE && db.hasFacts(id) ? new Entity(db, id) : null;
}

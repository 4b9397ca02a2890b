import type { Edn, Keyword } from "../edn/index.ts";
import type { Db } from "./db.ts";
import type { Attribute } from "./schema/attribute.ts";
import { NONE } from "./values/ids.ts";

const nameOf = (attribute: string | Keyword): string => (typeof attribute === "string" ? attribute : attribute.text);

/** The declared attributes, in order of their entities. It is the same array until a declaration changes. */
export function attributes(db: Db): readonly Attribute[] {
  return db.schema.attributes;
}

/** A declared or built-in attribute, by its keyword or its name without the colon. */
export function attribute(db: Db, name: string | Keyword): Attribute | undefined {
  return db.schema.get(nameOf(name));
}

export function datomCount(db: Db): number {
  return db.indexes.reduce((sum, index) => sum + index.size, 0);
}

/** How many datoms each attribute has, declared or not, by name. Those with none are left out. */
export function attributeCounts(db: Db): Map<string, number> {
  return new Map(db.indexes.filter((index) => index.size > 0).map((index) => [index.name, index.size]));
}

/** Each entity's value of a single-valued attribute, or null if it has none. Null in place of an entity gives null. */
export function columnOf(db: Db, name: string | Keyword, entities: readonly Edn[]): Edn[] {
  const ids = new Int32Array(entities.length);
  for (let at = 0; at < ids.length; at++) ids[at] = entities[at] === null ? NONE : db.values.find(entities[at]);
  const found = new Int32Array(ids.length).fill(NONE);
  db.index(nameOf(name))?.firstValues(ids, ids.length, found);
  const values = new Array<Edn>(ids.length).fill(null);
  for (let at = 0; at < found.length; at++) if (found[at] !== NONE) values[at] = db.values.decode(found[at]);
  return values;
}

/** In the order of `compareValues`. */
export function distinctValues(db: Db, name: string | Keyword): Edn[] {
  const ids = db.index(nameOf(name))?.range({}).values ?? [];
  const values: Edn[] = [];
  for (let row = 0; row < ids.length; row++) {
    if (row === 0 || ids[row] !== ids[row - 1]) values.push(db.values.decode(ids[row]));
  }
  return values;
}

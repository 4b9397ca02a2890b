import { type Edn, Keyword, sequenceItems, Tagged } from "../edn/index.ts";
import { didYouMean } from "../support/errors.ts";
import { isEntityRef } from "./entity-ref.ts";
import { DatalogError, show } from "./errors.ts";
import { type Attribute, withoutColon } from "./schema/attribute.ts";
import { conform, conformTo } from "./schema/conform.ts";
import { IDENT, partType, type Schema, XT_ID } from "./schema/schema.ts";
import { NONE } from "./values/ids.ts";
import { kindOf } from "./values/order.ts";
import type { ValueTable } from "./values/table.ts";

/** What resolving a name needs to read. Both `Db` and `PendingDb` provide it. */
export interface DbView {
  readonly values: ValueTable;
  readonly schema: Schema;
  index(name: string): { entitiesWith(value: number): number[] } | undefined;
}

/** The name of an attribute given as a keyword, or from plain JavaScript as a string. */
export function attributeName(form: unknown): string | undefined {
  if (form instanceof Keyword) return form.text;
  return typeof form === "string" && form !== "" ? withoutColon(form) : undefined;
}

/** As `attributeName`, but a string keeps its colon if an attribute is declared with one, as DataScript's may be. */
function lookupAttribute({ schema }: DbView, form: unknown): string | undefined {
  return typeof form === "string" && schema.get(form) ? form : attributeName(form);
}

/** Whether the value stands for an entity without being its id: whether it is a lookup ref or an ident in `db`. */
export function isEntityName(db: DbView, value: unknown): boolean {
  if (value instanceof Keyword) return findByUniqueValue(db, IDENT, db.values.find(value)) !== NONE;
  const items = sequenceItems(value);
  if (items?.length !== 2) return isEntityRef(value);
  const name = lookupAttribute(db, items[0]);
  return name !== undefined && (name === XT_ID || db.schema.get(name)?.unique !== undefined);
}

/** Whether the value has the shape `[attribute value]`. */
export function isLookupRef(value: unknown): boolean {
  const items = sequenceItems(value);
  return items?.length === 2 && attributeName(items[0]) !== undefined;
}

/**
 * Returns the id of the entity that `ref` names, as a lookup ref, as an ident or as the entity's own id. Returns NONE
 * if a lookup ref matches nothing or the database has never seen the value. Throws on a malformed lookup ref.
 */
export function resolveEntity(db: DbView, ref: Edn): number {
  if (typeof ref !== "object") return db.values.find(ref);
  if (isEntityRef(ref)) return db.values.find(ref.value);
  const items = sequenceItems(ref);
  if (items) return resolveLookupRef(db, ref, items);
  const id = db.values.find(ref);
  const named = ref instanceof Keyword ? findByUniqueValue(db, IDENT, id) : NONE;
  return named === NONE ? id : named;
}

/** Like `resolveEntity`, but throws for a value that can never name an entity, such as nil or a boolean. */
export function findEntity(db: DbView, ref: unknown): number {
  const kind = kindOf(ref);
  if (kind === "nil" || kind === "boolean" || (kind === "other" && !(ref instanceof Tagged))) throw notAnId(ref);
  return resolveEntity(db, ref as Edn);
}

export function notAnId(form: unknown): DatalogError {
  const hint = "Name an entity by its id, an ident or a lookup ref.";
  return new DatalogError(`${show(form)} is not an entity id.`, { code: "bad-entity-id", hint, form });
}

/** Converts `value` to the attribute's type, resolves any references in it, and returns its id or NONE. */
export function resolveValue(db: DbView, attribute: Attribute, value: Edn): number {
  if (attribute.valueType === "ref") return resolveEntity(db, value);
  const parts = attribute.valueType === "tuple" ? sequenceItems(value) : undefined;
  if (!parts) return db.values.find(conform(attribute, value));
  const resolved = parts.map((part, at) => {
    if (part === null) return null;
    const type = partType(db.schema, attribute, at);
    if (type !== "ref") return conformTo(type, part);
    const entity = resolveEntity(db, part);
    return entity === NONE ? undefined : db.values.decode(entity);
  });
  return resolved.includes(undefined) ? NONE : db.values.find(resolved);
}

/** The entity that has the value of a unique attribute, or NONE. */
export function findByUniqueValue(db: DbView, name: string, value: number): number {
  return value === NONE ? NONE : (db.index(name)?.entitiesWith(value)[0] ?? NONE);
}

function resolveLookupRef(db: DbView, ref: Edn, items: readonly Edn[]): number {
  const name = items.length === 2 ? lookupAttribute(db, items[0]) : undefined;
  if (name === undefined) {
    throw new DatalogError(`${show(ref)} is not a lookup ref.`, {
      code: "bad-lookup-ref",
      hint: 'A lookup ref is a unique attribute and a value, such as [:name "Storm"].',
      form: ref,
    });
  }
  if (name === XT_ID) return db.values.find(items[1]);
  const attribute = db.schema.get(name);
  if (attribute?.unique) return findByUniqueValue(db, name, resolveValue(db, attribute, items[1]));
  const unique = db.schema.attributes.filter((other) => other.unique).map((other) => `:${other.name}`);
  throw new DatalogError(`The lookup ref ${show(ref)} needs :${name} to be unique.`, {
    code: "lookup-ref-not-unique",
    hint: didYouMean(`:${name}`, unique) ?? `Declare :${name} with :db/unique.`,
    form: ref,
  });
}

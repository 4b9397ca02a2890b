import {
  type Edn,
  type EdnMap,
  type EdnRecord,
  isMap,
  isRecord,
  isSet,
  Keyword,
  kw,
  sequenceItems,
} from "../../edn/index.ts";
import { didYouMean } from "../../support/errors.ts";
import { DatalogError, nestingLimit, show } from "../errors.ts";
import { attributeName, findByUniqueValue, isLookupRef, resolveValue } from "../resolve.ts";
import { type Attribute, forwardName } from "../schema/attribute.ts";
import { DEFINING_KEYS } from "../schema/definition.ts";
import { DB_ID, IDENT, isInstallMarker, XT_ID } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import type { PendingColumn, PendingDb } from "./pending-db.ts";
import { isCurrentTx, isTempid } from "./tempids.ts";
import { checkEdn, type DatomWriter } from "./datom-writer.ts";

/** The attribute that a map key names, and whether the key is a reverse one such as `:_mentor`. */
export interface AttributeKey {
  readonly column: PendingColumn;
  readonly reverse: boolean;
}

interface MapField extends AttributeKey {
  readonly value: unknown;
}

export interface WriteOptions {
  readonly declaredOnly: boolean;
  readonly maxDepth: number;
}

export function resolveKey(pending: PendingDb, key: unknown, declaredOnly: boolean): AttributeKey {
  const name = attributeName(key);
  if (name === undefined || name === DB_ID || name === XT_ID) {
    const hint = name === undefined ? "An attribute is a keyword, such as :name." : "An entity's id cannot change.";
    throw new DatalogError(`${show(key)} is not an attribute.`, { code: "bad-attribute", hint, form: key });
  }
  const forward = forwardName(name);
  if (forward === undefined || pending.schema.get(name)) {
    if (declaredOnly && !pending.schema.get(name)) throw undeclared(pending, name);
    return { column: pending.column(name), reverse: false };
  }
  if (pending.schema.isRef(forward)) return { column: pending.column(forward), reverse: true };
  throw new DatalogError(`:${name} reads :${forward} in reverse, which is not a reference.`, {
    code: "not-a-ref",
    hint: `Declare :${forward} with :db/valueType :db.type/ref.`,
    form: kw(name),
  });
}

function undeclared(pending: PendingDb, name: string): DatalogError {
  const declared = pending.schema.attributes.map((attribute) => `:${attribute.name}`);
  return new DatalogError(`:${name} is not an attribute of the schema.`, {
    code: "unknown-attribute",
    hint: didYouMean(`:${name}`, declared) ?? "Declare it first, with :db/ident and :db/valueType.",
    form: kw(name),
    data: { attribute: name },
  });
}

/** Writes entity maps, with the maps nested in them. */
export class MapWriter {
  private readonly writer: DatomWriter;
  private readonly pending: PendingDb;
  private readonly options: WriteOptions;

  constructor(writer: DatomWriter, options: WriteOptions) {
    this.writer = writer;
    this.pending = writer.pending;
    this.options = options;
  }

  /** Writes the map's facts, and returns the id of its entity. */
  write(map: EdnMap, depth: number): number {
    if (depth > this.options.maxDepth) throw nestingLimit("An entity map", this.options.maxDepth);
    const keys: unknown[] = isRecord(map) ? Object.keys(map) : [...map.keys()];
    const declaredOnly = this.options.declaredOnly && !declaresAttribute(keys);
    const fields: MapField[] = [];
    let id: unknown;
    let documentId: unknown;
    for (const key of keys) {
      const value: unknown = map instanceof Map ? map.get(key) : (map as EdnRecord)[key as string];
      if (value === undefined) continue;
      const name = attributeName(key);
      if (name === DB_ID) id = value ?? undefined;
      else if (name === XT_ID) documentId = value;
      else if (!isInstallMarker(name)) {
        const { column, reverse } = resolveKey(this.pending, key, declaredOnly);
        fields.push({ column, reverse, value });
      }
    }
    const entity = this.entityOf(id, this.upsert(fields, documentId), map);
    for (const field of fields) if (!field.column.attribute.tupleAttrs) this.writeField(entity, field, depth);
    for (const field of fields) if (field.column.attribute.tupleAttrs) this.confirmTuple(entity, field);
    if (documentId !== undefined && !this.pending.hasFacts(entity)) {
      this.writer.assert(this.pending.column(XT_ID), entity, entity);
    }
    return entity;
  }

  private entityOf(id: unknown, upserted: number | undefined, map: EdnMap): number {
    const { writer, pending } = this;
    if (id === undefined) return writer.tempids.resolveAnonymous(pending, upserted);
    const entity = isTempid(id) && !isCurrentTx(id) ? writer.tempids.resolve(pending, id, upserted) : writer.entity(id);
    if (upserted === undefined || upserted === entity) return entity;
    if (isTempid(id) && writer.tempids.merge(entity, upserted)) return upserted;
    throw this.conflict(`${show(map)} has the id of`, entity, upserted);
  }

  /** Finds the existing entity that has one of the map's unique identities. Throws if they name different entities. */
  private upsert(fields: readonly MapField[], documentId: unknown): number | undefined {
    let entity = documentId === undefined ? undefined : this.documentEntity(documentId);
    for (const field of fields) {
      const { attribute, composites } = field.column;
      if (field.reverse) continue;
      if (attribute.unique === "identity") {
        for (const value of this.elements(field)) entity = this.upsertBy(entity, attribute, value);
      }
      if (!composites) continue;
      for (const composite of composites) {
        if (composite.unique !== "identity" || composite.tupleAttrs?.[0] !== attribute.name) continue;
        const parts = composite.tupleAttrs.map((part) => partIn(fields, part));
        if (parts.every((part) => part !== null)) entity = this.upsertBy(entity, composite, parts);
      }
    }
    return entity;
  }

  private documentEntity(id: unknown): number {
    const entity = this.writer.withId(id);
    this.writer.tempids.claim(entity);
    return entity;
  }

  private upsertBy(entity: number | undefined, attribute: Attribute, form: unknown): number | undefined {
    const holder = findByUniqueValue(this.pending, attribute.name, this.knownValue(attribute, form));
    if (holder === NONE || holder === entity) return entity;
    if (entity === undefined) return holder;
    throw this.conflict(`The map with :${attribute.name} ${show(form)} has an identity of`, entity, holder);
  }

  /** The id of an identity's value if it has one yet, and else NONE. Nothing is written. */
  private knownValue(attribute: Attribute, form: unknown): number {
    if (attribute.valueType === "ref") {
      if (isTempid(form)) return this.writer.tempids.peek(form) ?? NONE;
      if (isMap(form)) return this.nestedEntity(form);
    } else if (attribute.valueType === "tuple" && attribute.tupleAttrs && sequenceItems(form)) {
      const ids = (sequenceItems(form) ?? []).map((part, at) => {
        const { attribute: source } = this.pending.column(attribute.tupleAttrs?.[at] ?? attribute.name);
        return part === null || source === attribute ? NONE : this.knownValue(source, part);
      });
      return ids.includes(NONE) ? NONE : this.pending.values.find(ids.map((id) => this.pending.values.decode(id)));
    }
    return form === null ? NONE : resolveValue(this.pending, attribute, checkEdn(form));
  }

  /** The entity that a nested map names by one of its own plain identities, or NONE. */
  private nestedEntity(map: EdnMap): number {
    for (const [key, value] of isRecord(map) ? Object.entries(map) : map) {
      const name = attributeName(key) ?? "";
      if (value === null || value === undefined || isMap(value)) continue;
      if (name === DB_ID) {
        return isTempid(value) ? (this.writer.tempids.peek(value) ?? NONE) : this.writer.findEntity(value);
      }
      const attribute = this.pending.schema.get(name);
      if (attribute?.unique !== "identity" || attribute.many) continue;
      const holder = findByUniqueValue(this.pending, name, this.knownValue(attribute, value));
      if (holder !== NONE) return holder;
    }
    return NONE;
  }

  private conflict(subject: string, one: number, other: number): DatalogError {
    const [first, second] = [one, other].map((entity) => show(this.pending.values.decode(entity)));
    return new DatalogError(`${subject} entity ${first}, but an identity of entity ${second}.`, {
      code: "upsert-conflict",
      kind: "conflict",
    });
  }

  private writeField(entity: number, field: MapField, depth: number): void {
    if (!field.reverse && !field.column.attribute.many) this.writeValue(entity, field, field.value, depth);
    else for (const value of this.elements(field)) this.writeValue(entity, field, value, depth);
  }

  private writeValue(entity: number, { column, reverse }: AttributeKey, form: unknown, depth: number): void {
    const { writer } = this;
    const isNested = column.attribute.valueType === "ref" && isMap(form);
    const other = isNested ? this.write(form, depth + 1) : writer.value(column.attribute, form);
    if (reverse) writer.assert(column, other, entity);
    else writer.assert(column, entity, other);
  }

  /**
   * Checks a composite tuple given in a map. One that served to find the entity is not checked, because the same map
   * may be changing its parts.
   */
  private confirmTuple(entity: number, { column, value }: MapField): void {
    const tuple = this.writer.value(column.attribute, value);
    const isIdentity = column.attribute.unique === "identity" && column.datoms.firstValue(entity) === tuple;
    if (!isIdentity) this.writer.assert(column, entity, tuple);
  }

  /** The values to write for a field: a collection's members if the attribute takes many, or else the value itself. */
  private elements({ column: { attribute }, reverse, value }: MapField): Iterable<unknown> {
    if (!reverse && !attribute.many) return [value];
    if (isSet(value)) return value;
    const items = sequenceItems(value);
    if (!items) return [value];
    if (attribute.valueType === "tuple") return items.every((item) => sequenceItems(item)) ? items : [value];
    return attribute.valueType === "ref" && this.isSingleLookupRef(items) ? [value] : items;
  }

  /** Whether a vector is one lookup ref, such as `[:name "Storm"]`, rather than a list of idents or tempids. */
  private isSingleLookupRef(items: readonly Edn[]): boolean {
    const name = isLookupRef(items) ? attributeName(items[0]) : undefined;
    if (name === undefined) return false;
    if (name === XT_ID || this.pending.schema.get(name)?.unique) return true;
    return items[0] instanceof Keyword && !isCurrentTx(items[0]) && this.writer.findEntity(items[0]) === NONE;
  }
}

function partIn(fields: readonly MapField[], name: string): unknown {
  return fields.find(({ column, reverse }) => !reverse && column.attribute.name === name)?.value ?? null;
}

/** Whether the map defines an attribute. Such a map may use undeclared keys, even under `declaredOnly`. */
function declaresAttribute(keys: readonly unknown[]): boolean {
  const has = (name: string): boolean => keys.some((key) => attributeName(key) === name);
  return has(IDENT) && DEFINING_KEYS.some(has);
}

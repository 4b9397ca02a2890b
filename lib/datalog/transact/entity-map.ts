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
import { attributeName, holderOf, isLookupRef, notAnId, resolveValue } from "../resolve.ts";
import { type Attribute, forwardName } from "../schema/attribute.ts";
import { DEFINING_KEYS } from "../schema/definition.ts";
import { DB_ID, IDENT, XT_ID } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import type { Column, PendingDb } from "./pending-db.ts";
import { isTempid } from "./tempids.ts";
import { checkEdn, isCurrentTx, type DatomWriter } from "./datom-writer.ts";

/** An attribute as a key names it: forwards, or in reverse as in `:_mentor`. */
export interface Target {
  readonly column: Column;
  readonly reverse: boolean;
}

interface Field extends Target {
  readonly value: unknown;
}

export interface MapRules {
  readonly declaredOnly: boolean;
  readonly maxDepth: number;
}

export function targetOf(draft: PendingDb, key: unknown, declaredOnly: boolean): Target {
  const name = attributeName(key);
  if (name === undefined || name === DB_ID || name === XT_ID) {
    const hint = name === undefined ? "An attribute is a keyword, such as :name." : "An entity's id cannot change.";
    throw new DatalogError(`${show(key)} is not an attribute.`, { code: "bad-attribute", hint, form: key });
  }
  const forward = forwardName(name);
  if (forward === undefined || draft.schema.get(name)) {
    if (declaredOnly && !draft.schema.get(name)) throw undeclared(draft, name);
    return { column: draft.column(name), reverse: false };
  }
  if (draft.schema.isRef(forward)) return { column: draft.column(forward), reverse: true };
  throw new DatalogError(`:${name} reads :${forward} in reverse, which is not a reference.`, {
    code: "not-a-ref",
    hint: `Declare :${forward} with :db/valueType :db.type/ref.`,
    form: kw(name),
  });
}

function undeclared(draft: PendingDb, name: string): DatalogError {
  const declared = draft.schema.attributes.map((attribute) => `:${attribute.name}`);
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
  private readonly draft: PendingDb;
  private readonly rules: MapRules;

  constructor(writer: DatomWriter, rules: MapRules) {
    this.writer = writer;
    this.draft = writer.draft;
    this.rules = rules;
  }

  /** Returns the map's entity. */
  write(map: EdnMap, depth: number): number {
    if (depth > this.rules.maxDepth) throw nestingLimit("An entity map", this.rules.maxDepth);
    const keys: unknown[] = isRecord(map) ? Object.keys(map) : [...map.keys()];
    const declaredOnly = this.rules.declaredOnly && !declaresAttribute(keys);
    const fields: Field[] = [];
    let id: unknown;
    let documentId: unknown;
    for (const key of keys) {
      const value: unknown = map instanceof Map ? map.get(key) : (map as EdnRecord)[key as string];
      if (value === undefined) continue;
      const name = attributeName(key);
      if (name === DB_ID) id = value ?? undefined;
      else if (name === XT_ID) documentId = value;
      else {
        const { column, reverse } = targetOf(this.draft, key, declaredOnly);
        fields.push({ column, reverse, value });
      }
    }
    const entity = this.entityOf(id, this.upsert(fields, documentId), map);
    for (const field of fields) if (!field.column.attribute.tupleAttrs) this.writeField(entity, field, depth);
    for (const field of fields) if (field.column.attribute.tupleAttrs) this.confirmTuple(entity, field);
    if (documentId !== undefined && !this.draft.hasFacts(entity)) {
      this.writer.assert(this.draft.column(XT_ID), entity, entity);
    }
    return entity;
  }

  private entityOf(id: unknown, upserted: number | undefined, map: EdnMap): number {
    const { writer, draft } = this;
    if (id === undefined) return writer.tempids.unnamed(draft, upserted);
    const entity = isTempid(id) && !isCurrentTx(id) ? writer.tempids.resolve(draft, id, upserted) : writer.entity(id);
    if (upserted === undefined || upserted === entity) return entity;
    if (isTempid(id) && writer.tempids.merge(entity, upserted)) return upserted;
    throw this.conflict(`${show(map)} has the id of`, entity, upserted);
  }

  /** The entity that the map's identities name, if any does. */
  private upsert(fields: readonly Field[], documentId: unknown): number | undefined {
    let entity = documentId === undefined ? undefined : this.documentEntity(documentId);
    for (const field of fields) {
      const { attribute, composites } = field.column;
      if (field.reverse) continue;
      if (attribute.unique === "identity") {
        for (const value of this.elements(field)) entity = this.agree(entity, attribute, value);
      }
      if (!composites) continue;
      for (const composite of composites) {
        if (composite.unique !== "identity" || composite.tupleAttrs?.[0] !== attribute.name) continue;
        const parts = composite.tupleAttrs.map((part) => partIn(fields, part));
        if (parts.every((part) => part !== null)) entity = this.agree(entity, composite, parts);
      }
    }
    return entity;
  }

  private documentEntity(id: unknown): number {
    if (id === null || sequenceItems(id) || isSet(id)) throw notAnId(id);
    const entity = this.draft.values.intern(checkEdn(id));
    this.writer.tempids.claim(entity);
    return entity;
  }

  private agree(entity: number | undefined, attribute: Attribute, form: unknown): number | undefined {
    const holder = holderOf(this.draft, attribute.name, this.knownValue(attribute, form));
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
        const { attribute: source } = this.draft.column(attribute.tupleAttrs?.[at] ?? attribute.name);
        return part === null || source === attribute ? NONE : this.knownValue(source, part);
      });
      return ids.includes(NONE) ? NONE : this.draft.values.find(ids.map((id) => this.draft.values.decode(id)));
    }
    return form === null ? NONE : resolveValue(this.draft, attribute, checkEdn(form));
  }

  /** The entity that a nested map names by one of its own plain identities, or NONE. */
  private nestedEntity(map: EdnMap): number {
    for (const [key, value] of isRecord(map) ? Object.entries(map) : map) {
      const name = attributeName(key) ?? "";
      if (value === null || value === undefined || isMap(value)) continue;
      if (name === DB_ID) {
        return isTempid(value) ? (this.writer.tempids.peek(value) ?? NONE) : this.writer.findEntity(value);
      }
      const attribute = this.draft.schema.get(name);
      if (attribute?.unique !== "identity" || attribute.many) continue;
      const holder = holderOf(this.draft, name, this.knownValue(attribute, value));
      if (holder !== NONE) return holder;
    }
    return NONE;
  }

  private conflict(subject: string, one: number, other: number): DatalogError {
    const [first, second] = [one, other].map((entity) => show(this.draft.values.decode(entity)));
    return new DatalogError(`${subject} entity ${first}, but an identity of entity ${second}.`, {
      code: "upsert-conflict",
      kind: "conflict",
    });
  }

  private writeField(entity: number, field: Field, depth: number): void {
    if (!field.reverse && !field.column.attribute.many) this.writeValue(entity, field, field.value, depth);
    else for (const value of this.elements(field)) this.writeValue(entity, field, value, depth);
  }

  private writeValue(entity: number, { column, reverse }: Target, form: unknown, depth: number): void {
    const { writer } = this;
    const isNested = column.attribute.valueType === "ref" && isMap(form);
    const other = isNested ? this.write(form, depth + 1) : writer.value(column.attribute, form);
    if (reverse) writer.assert(column, other, entity);
    else writer.assert(column, entity, other);
  }

  /** A tuple that found the entity is no claim about what its parts become. */
  private confirmTuple(entity: number, { column, value }: Field): void {
    const tuple = this.writer.value(column.attribute, value);
    const isIdentity = column.attribute.unique === "identity" && column.datoms.firstValue(entity) === tuple;
    if (!isIdentity) this.writer.assert(column, entity, tuple);
  }

  /** The values that a field gives: a collection's members if the attribute takes many, and else the one. */
  private elements({ column: { attribute }, reverse, value }: Field): Iterable<unknown> {
    if (!reverse && !attribute.many) return [value];
    if (isSet(value)) return value;
    const items = sequenceItems(value);
    if (!items) return [value];
    if (attribute.valueType === "tuple") return items.every((item) => sequenceItems(item)) ? items : [value];
    return attribute.valueType === "ref" && this.namesOneEntity(items) ? [value] : items;
  }

  /** Tells a lookup ref from a pair of idents or tempids. */
  private namesOneEntity(items: readonly Edn[]): boolean {
    const name = isLookupRef(items) ? attributeName(items[0]) : undefined;
    if (name === undefined) return false;
    if (name === XT_ID || this.draft.schema.get(name)?.unique) return true;
    return items[0] instanceof Keyword && !isCurrentTx(items[0]) && this.writer.findEntity(items[0]) === NONE;
  }
}

function partIn(fields: readonly Field[], name: string): unknown {
  return fields.find(({ column, reverse }) => !reverse && column.attribute.name === name)?.value ?? null;
}

/** Such a map may carry keys of the host's own, declared or not. */
function declaresAttribute(keys: readonly unknown[]): boolean {
  const has = (name: string): boolean => keys.some((key) => attributeName(key) === name);
  return has(IDENT) && DEFINING_KEYS.some(has);
}

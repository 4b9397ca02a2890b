import { canonicalEdn, type Edn, isSet, Keyword, sequenceItems } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { FIRST_TX } from "../db.ts";
import { isEntityRef } from "../entity-ref.ts";
import { DatalogError, show } from "../errors.ts";
import { attributeName, findByUniqueValue, notAnId, resolveEntity } from "../resolve.ts";
import type { Attribute } from "../schema/attribute.ts";
import { conform, conformTo } from "../schema/conform.ts";
import { notUnique, wrongType } from "../schema/constraints.ts";
import { IDENT, partType, XT_ID } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import type { PendingColumn, PendingDb } from "./pending-db.ts";
import { isCurrentTx, isTempid, type Tempids } from "./tempids.ts";
import { deriveTuple, removeStaleTuples } from "./tuples.ts";

/** Resolves a transaction's entities and values to ids, and writes single datoms while enforcing the schema. */
export class DatomWriter {
  readonly pending: PendingDb;
  readonly tempids: Tempids;
  /** The transaction's entity. */
  readonly tx: number;
  /** The entities that a reference names by tempid. Each must be given facts before the transaction ends. */
  readonly referenced = new Set<number>();
  /** The tempids, such as "datomic.tx", by which the transaction has named its own entity. */
  readonly txNames = new Set<string>();

  constructor(pending: PendingDb, tempids: Tempids, tx: number) {
    this.pending = pending;
    this.tempids = tempids;
    this.tx = tx;
  }

  /** The entity that `form` names; a new one for a tempid not seen before. */
  entity(form: unknown): number {
    if (isCurrentTx(form)) {
      if (typeof form === "string") this.txNames.add(form);
      return this.tx;
    }
    if (isTempid(form)) return this.tempids.resolve(this.pending, form);
    const entity = this.existing(form);
    this.tempids.claim(entity);
    return entity;
  }

  /** As `findEntity`, but throws if nothing has that name. */
  existing(form: unknown): number {
    const entity = this.findEntity(form);
    if (entity === NONE) throw this.notFound(form);
    return entity;
  }

  /** Returns the entity that `form` names, or NONE. A tempid throws, because it cannot name an existing entity. */
  findEntity(form: unknown): number {
    const { pending } = this;
    if (typeof form === "number" && Number.isSafeInteger(form) && form >= 0) return pending.values.intern(form);
    if (isEntityRef(form)) return this.withId(form.value);
    if (isCurrentTx(form)) return this.tx;
    if (isTempid(form)) {
      const hint = typeof form === "string" ? `For the entity with this id, write [:xt/id ${show(form)}].` : undefined;
      const message = `The tempid ${show(form)} can only be used to add facts.`;
      throw new DatalogError(message, { code: "misplaced-tempid", hint, form });
    }
    if (form === null || (typeof form !== "object" && typeof form !== "bigint")) throw notAnId(form);
    const entity = resolveEntity(pending, checkEdn(form));
    // Any stored keyword or UUID has a value id. It is an entity only if it has facts or is referred to.
    const isLookup = sequenceItems(form) !== undefined && attributeName(sequenceItems(form)?.[0]) !== XT_ID;
    if (entity === NONE || isLookup) return entity;
    return pending.hasFacts(entity) || this.isReferredTo(entity) ? entity : NONE;
  }

  /** The entity with exactly this id, whether or not it has facts. */
  withId(id: unknown): number {
    if (id === null || sequenceItems(id) || isSet(id)) throw notAnId(id);
    return this.pending.values.intern(checkEdn(id));
  }

  /** Checks a value against the attribute's type, and returns its id. */
  value(attribute: Attribute, form: unknown): number {
    if (form === null || form === undefined) {
      throw new DatalogError(`:${attribute.name} cannot be given nil.`, {
        code: "nil-value",
        hint: "Leave the attribute out, or retract it.",
        form: attribute.keyword,
        data: { attribute: attribute.name },
      });
    }
    if (attribute.valueType === "ref") return this.reference(form);
    if (typeof form === "function" && attribute.name === "db/fn") return this.pending.values.intern(form as never);
    const given = checkEdn(form);
    const value = attribute.valueType === "tuple" ? this.tuple(attribute, given) : conform(attribute, given);
    if (value === undefined) throw wrongType(attribute, form);
    return this.pending.values.intern(value);
  }

  reference(form: unknown): number {
    const entity = this.entity(form);
    if (isTempid(form)) this.referenced.add(entity);
    this.updateMaxEntityId(entity);
    return entity;
  }

  /** Asserts a datom, in place of the old one if the attribute holds one value. */
  assert(column: PendingColumn, entity: number, value: number, tx = this.tx): void {
    if (column.attribute.tupleAttrs) this.confirmTuple(column.attribute, entity, value);
    else this.write(column, entity, value, true, tx);
  }

  retract(column: PendingColumn, entity: number, value: number): void {
    if (column.attribute.tupleAttrs) throw derived(column.attribute);
    if (value !== NONE && column.datoms.txOf(entity, value) !== NONE) this.pending.remove(column, entity, value);
  }

  /** Retracts all of the attribute's values, and the components among them. */
  retractAttribute(column: PendingColumn, entity: number): void {
    const values = column.datoms.valuesOf(entity);
    for (const value of values) this.retract(column, entity, value);
    if (column.attribute.isComponent) this.retractEntities(values);
  }

  /** Retracts the entities' facts, all references to them, and their components in turn. */
  retractEntities(entities: readonly number[]): void {
    const { pending } = this;
    const toRetract = new Set(entities);
    for (const entity of toRetract) {
      for (const column of pending.allColumns()) {
        for (const value of column.datoms.valuesOf(entity)) {
          pending.remove(column, entity, value);
          if (column.attribute.isComponent) toRetract.add(value);
        }
        if (column.attribute.valueType !== "ref") continue;
        for (const referrer of column.datoms.entitiesWith(entity)) pending.remove(column, referrer, entity);
      }
    }
  }

  /** Ends an item of the transaction: its schema changes take effect, and composite tuples follow their parts. */
  finishItem(): void {
    this.pending.refreshSchema();
    for (const { column, entity, value } of removeStaleTuples(this.pending)) {
      const isWhole = !sequenceItems(this.pending.values.decode(value))?.includes(null);
      this.write(column, entity, value, isWhole);
    }
  }

  private write(column: PendingColumn, entity: number, value: number, mayUpsert: boolean, tx = this.tx): void {
    const { pending } = this;
    const { attribute } = column;
    const first = column.datoms.firstValue(entity);
    if (first !== NONE && !attribute.many) {
      for (const old of column.datoms.valuesOf(entity)) if (old !== value) pending.remove(column, entity, old);
    }
    if (first !== NONE && column.datoms.txOf(entity, value) !== NONE) return;
    const holder = attribute.unique ? findByUniqueValue(pending, attribute.name, value) : NONE;
    if (holder !== NONE) {
      if (mayUpsert && attribute.unique === "identity" && this.tempids.merge(entity, holder)) return;
      throw notUnique(attribute, pending.values.decode(value), pending.values.decode(holder));
    }
    this.updateMaxEntityId(entity);
    pending.add(column, entity, value, tx);
  }

  private updateMaxEntityId(entity: number): void {
    if (entity > this.pending.maxEntityId && entity < FIRST_TX) this.pending.maxEntityId = entity;
  }

  private isReferredTo(entity: number): boolean {
    const refs = this.pending.allColumns().filter(({ attribute }) => attribute.valueType === "ref");
    return refs.some(({ datoms }) => datoms.entitiesWith(entity).length > 0);
  }

  private tuple(attribute: Attribute, form: Edn): Edn | undefined {
    const parts = sequenceItems(form)?.map((part, at) => {
      const type = partType(this.pending.schema, attribute, at);
      if (part === null) return null;
      return type === "ref" ? this.pending.values.decode(this.reference(part)) : conformTo(type, part);
    });
    return !parts || parts.includes(undefined) ? undefined : conform(attribute, parts as Edn[]);
  }

  /** A composite tuple is derived, so writing one is allowed only if it matches its parts or upserts a tempid. */
  private confirmTuple(attribute: Attribute, entity: number, value: number): void {
    const actual = deriveTuple(this.pending, attribute.tupleAttrs ?? [], entity);
    if (actual && !actual.includes(null) && this.pending.values.find(actual) === value) return;
    const holder = attribute.unique === "identity" ? findByUniqueValue(this.pending, attribute.name, value) : NONE;
    if (holder === NONE || holder === entity || !this.tempids.merge(entity, holder)) throw derived(attribute);
  }

  private notFound(form: unknown): DatalogError {
    const idents = form instanceof Keyword ? (this.pending.index(IDENT)?.merge().values ?? []) : [];
    const names = Array.from(idents, (id) => show(this.pending.values.decode(id)));
    const hint = didYouMean(show(form), names);
    const creating = sequenceItems(form) ? undefined : `A map with :${XT_ID} ${show(form)} makes one with this id.`;
    return new DatalogError(`No entity is known as ${show(form)}.`, {
      code: "entity-not-found",
      hint: hint ?? creating,
      form,
    });
  }
}

function derived(attribute: Attribute): DatalogError {
  return new DatalogError(`:${attribute.name} is derived from other attributes, and cannot be written.`, {
    code: "derived-tuple",
    hint: `Write its parts: ${attribute.tupleAttrs?.map((part) => `:${part}`).join(", ")}.`,
    form: attribute.keyword,
    data: { attribute: attribute.name },
  });
}

/** Throws unless `form` and everything inside it is an EDN value. */
export function checkEdn(form: unknown): Edn {
  const type = typeof form;
  if (type === "string" || type === "number" || type === "boolean" || form instanceof Keyword) return form as Edn;
  if (form instanceof Date && !Number.isNaN(form.getTime())) return form;
  try {
    canonicalEdn(form as Edn);
    return form as Edn;
  } catch (cause) {
    if (!(cause instanceof ExplorerError)) throw cause;
    throw new DatalogError(`${cause.message} It cannot be stored.`, { code: "not-edn", cause });
  }
}

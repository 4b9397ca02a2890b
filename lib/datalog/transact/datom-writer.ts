import { canonicalEdn, type Edn, Keyword, sequenceItems } from "../../edn/index.ts";
import { didYouMean, ExplorerError } from "../../support/errors.ts";
import { FIRST_TX } from "../db.ts";
import { DatalogError, show } from "../errors.ts";
import { attributeName, holderOf, notAnId, partType, resolveEntity } from "../resolve.ts";
import type { Attribute } from "../schema/attribute.ts";
import { conform, conformTo } from "../schema/conform.ts";
import { notUnique, wrongType } from "../schema/constraints.ts";
import { IDENT, XT_ID } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import type { Column, PendingDb } from "./pending-db.ts";
import { isTempid, type Tempids } from "./tempids.ts";
import { deriveTuple, removeStaleTuples } from "./tuples.ts";

const CURRENT_TX = new Set(["db/current-tx", ":db/current-tx", "datomic.tx", "datascript.tx"]);

export function isCurrentTx(form: unknown): boolean {
  return form instanceof Keyword ? form.text === "db/current-tx" : typeof form === "string" && CURRENT_TX.has(form);
}

/** Turns what a transaction says into ids, and writes single datoms by the rules of the schema. */
export class DatomWriter {
  readonly draft: PendingDb;
  readonly tempids: Tempids;
  /** The transaction's entity. */
  readonly tx: number;
  /** Entities that a reference named by tempid. */
  readonly referenced = new Set<number>();

  constructor(draft: PendingDb, tempids: Tempids, tx: number) {
    this.draft = draft;
    this.tempids = tempids;
    this.tx = tx;
  }

  /** The entity that `form` names; a new one for a tempid not seen before. */
  entity(form: unknown): number {
    if (isCurrentTx(form)) return this.tx;
    if (isTempid(form)) return this.tempids.resolve(this.draft, form);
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

  /** The entity that `form` names, or NONE. Tempids are refused: they name nothing that could be there already. */
  findEntity(form: unknown): number {
    const { draft } = this;
    if (typeof form === "number" && Number.isSafeInteger(form) && form >= 0) return draft.values.intern(form);
    if (isCurrentTx(form)) return this.tx;
    if (isTempid(form)) {
      const hint = typeof form === "string" ? `For the entity with this id, write [:xt/id ${show(form)}].` : undefined;
      const message = `The tempid ${show(form)} can only be used to add facts.`;
      throw new DatalogError(message, { code: "misplaced-tempid", hint, form });
    }
    if (form === null || (typeof form !== "object" && typeof form !== "bigint")) throw notAnId(form);
    const entity = resolveEntity(draft, checkEdn(form));
    // A keyword or UUID has an id once anything has mentioned it, which does not make it an entity.
    const isLookup = sequenceItems(form) !== undefined && attributeName(sequenceItems(form)?.[0]) !== XT_ID;
    if (entity === NONE || isLookup) return entity;
    return draft.hasFacts(entity) || this.isReferredTo(entity) ? entity : NONE;
  }

  /** The id of a value that the attribute may hold. */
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
    if (typeof form === "function" && attribute.name === "db/fn") return this.draft.values.intern(form as never);
    const given = checkEdn(form);
    const value = attribute.valueType === "tuple" ? this.tuple(attribute, given) : conform(attribute, given);
    if (value === undefined) throw wrongType(attribute, form);
    return this.draft.values.intern(value);
  }

  reference(form: unknown): number {
    const entity = this.entity(form);
    if (isTempid(form)) this.referenced.add(entity);
    this.noteId(entity);
    return entity;
  }

  /** Asserts a datom, in place of the old one if the attribute holds one value. */
  assert(column: Column, entity: number, value: number): void {
    if (column.attribute.tupleAttrs) this.confirmTuple(column.attribute, entity, value);
    else this.write(column, entity, value, true);
  }

  retract(column: Column, entity: number, value: number): void {
    if (column.attribute.tupleAttrs) throw derived(column.attribute);
    if (value !== NONE && column.datoms.txOf(entity, value) !== NONE) this.draft.remove(column, entity, value);
  }

  /** Retracts all of the attribute's values, and the components among them. */
  retractAttribute(column: Column, entity: number): void {
    const values = column.datoms.valuesOf(entity);
    for (const value of values) this.retract(column, entity, value);
    if (column.attribute.isComponent) this.retractEntities(values);
  }

  /** Retracts the entities' facts, all references to them, and their components in turn. */
  retractEntities(entities: readonly number[]): void {
    const { draft } = this;
    const doomed = new Set(entities);
    for (const entity of doomed) {
      for (const column of draft.allColumns()) {
        for (const value of column.datoms.valuesOf(entity)) {
          draft.remove(column, entity, value);
          if (column.attribute.isComponent) doomed.add(value);
        }
        if (column.attribute.valueType !== "ref") continue;
        for (const referrer of column.datoms.entitiesWith(entity)) draft.remove(column, referrer, entity);
      }
    }
  }

  /** Ends an item of the transaction: its schema changes take effect, and composite tuples follow their parts. */
  settle(): void {
    this.draft.refreshSchema();
    for (const { column, entity, value } of removeStaleTuples(this.draft)) {
      const isWhole = !sequenceItems(this.draft.values.decode(value))?.includes(null);
      this.write(column, entity, value, isWhole);
    }
  }

  private write(column: Column, entity: number, value: number, mayUpsert: boolean): void {
    const { draft } = this;
    const { attribute } = column;
    const first = column.datoms.firstValue(entity);
    if (first !== NONE && !attribute.many) {
      for (const old of column.datoms.valuesOf(entity)) if (old !== value) draft.remove(column, entity, old);
    }
    if (first !== NONE && column.datoms.txOf(entity, value) !== NONE) return;
    const holder = attribute.unique ? holderOf(draft, attribute.name, value) : NONE;
    if (holder !== NONE) {
      if (mayUpsert && attribute.unique === "identity" && this.tempids.merge(entity, holder)) return;
      throw notUnique(attribute, draft.values.decode(value), draft.values.decode(holder));
    }
    this.noteId(entity);
    draft.add(column, entity, value, this.tx);
  }

  private noteId(entity: number): void {
    if (entity > this.draft.maxEntityId && entity < FIRST_TX) this.draft.maxEntityId = entity;
  }

  private isReferredTo(entity: number): boolean {
    const refs = this.draft.allColumns().filter(({ attribute }) => attribute.valueType === "ref");
    return refs.some(({ datoms }) => datoms.entitiesWith(entity).length > 0);
  }

  private tuple(attribute: Attribute, form: Edn): Edn | undefined {
    const parts = sequenceItems(form)?.map((part, at) => {
      const type = partType(this.draft.schema, attribute, at);
      if (part === null) return null;
      return type === "ref" ? this.draft.values.decode(this.reference(part)) : conformTo(type, part);
    });
    return !parts || parts.includes(undefined) ? undefined : conform(attribute, parts as Edn[]);
  }

  /** A composite tuple may be written only as what it is anyway, which lets a map upsert by it. */
  private confirmTuple(attribute: Attribute, entity: number, value: number): void {
    const actual = deriveTuple(this.draft, attribute.tupleAttrs ?? [], entity);
    if (actual && !actual.includes(null) && this.draft.values.find(actual) === value) return;
    const holder = attribute.unique === "identity" ? holderOf(this.draft, attribute.name, value) : NONE;
    if (holder === NONE || holder === entity || !this.tempids.merge(entity, holder)) throw derived(attribute);
  }

  private notFound(form: unknown): DatalogError {
    const idents = form instanceof Keyword ? (this.draft.index(IDENT)?.merge().values ?? []) : [];
    const names = Array.from(idents, (id) => show(this.draft.values.decode(id)));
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

/** Throws unless `form` is an EDN value, through and through. */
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

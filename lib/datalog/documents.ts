import { type Edn, type EdnRecord, isSet, isVector, sequenceItems, setField } from "../edn/index.ts";
import { type Db, FIRST_TX } from "./db.ts";
import type { Attribute } from "./schema/attribute.ts";
import { checkSchemaChange, checkValues } from "./schema/constraints.ts";
import { IDENT, XT_ID } from "./schema/schema.ts";
import { type PendingColumn, PendingDb } from "./transact/pending-db.ts";
import { removeStaleTuples } from "./transact/tuples.ts";
import { NONE } from "./values/ids.ts";
import { compareIds } from "./values/order.ts";

export interface DocumentChange {
  readonly id: Edn;
  /** Null removes the entity. */
  readonly document: EdnRecord | null;
  /** The transaction that wrote the document, counted from 0. */
  readonly txId: number;
}

/** The entity's facts as a document, from which `withDocuments` makes the same datoms. Undefined if it has none. */
export function documentOf(db: Db, id: Edn): EdnRecord | undefined {
  const entity = db.values.find(id);
  if (entity === NONE) return undefined;
  let document: Record<string, Edn> | undefined;
  for (const index of db.indexes) {
    const { overlay, name } = index;
    const first = overlay.firstValue(entity);
    if (first === NONE) continue;
    document ??= { [XT_ID]: db.values.decode(entity) };
    if (name === XT_ID) continue;
    const attribute = db.schema.get(name);
    const ids = overlay.size === overlay.entityCount ? [first] : overlay.valuesOf(entity);
    const values = ids.sort((a, b) => compareIds(db.values, a, b)).map((value) => db.values.decode(value));
    const isBare = values.length === 1 && !attribute?.many && !wouldSplit(attribute, values[0]);
    setField(document, name, isBare ? values[0] : new Set(values));
  }
  return document;
}

function wouldSplit(attribute: Attribute | undefined, value: Edn): boolean {
  return isSet(value) || (sequenceItems(value) !== undefined && attribute?.valueType !== "tuple");
}

/**
 * Replaces each entity's facts with its document, without validation. Of two changes to one entity the later wins.
 * Every datom gets the document's transaction, so that the result does not depend on what the entity held before.
 */
export function withDocuments(db: Db, changes: Iterable<DocumentChange>): Db {
  const pending = new PendingDb(db);
  const latest = new Map<number, DocumentChange>();
  for (const change of changes) {
    pending.maxTx = Math.max(pending.maxTx, FIRST_TX + change.txId);
    latest.set(change.document ? pending.values.intern(change.id) : pending.values.find(change.id), change);
  }
  latest.delete(NONE);
  // Attribute definitions are written first, because they decide whether a vector is one tuple or many values.
  for (const [entity, change] of latest) {
    if (change.document?.[IDENT] !== undefined || db.schema.installed.has(entity))
      replaceEntity(pending, entity, change);
  }
  pending.refreshSchema();
  for (const [entity, change] of latest) replaceEntity(pending, entity, change);
  pending.refreshSchema();
  for (const { column, entity, value } of removeStaleTuples(pending)) {
    const txId = latest.get(entity)?.txId;
    pending.add(column, entity, value, txId === undefined ? pending.maxTx : FIRST_TX + txId);
  }
  return pending.commit();
}

/** As `withDocuments`, but throws if a declared type, cardinality or uniqueness would be broken. */
export function checkDocuments(db: Db, changes: readonly DocumentChange[]): Db {
  const after = withDocuments(db, changes);
  for (const { id, document } of changes) {
    for (const name of Object.keys(document ?? {})) {
      const attribute = after.schema.get(name);
      if (attribute) checkValues(after, attribute, after.values.find(id));
      for (const composite of after.schema.compositesOf(name) ?? []) {
        checkValues(after, composite, after.values.find(id));
      }
    }
  }
  checkSchemaChange(db.schema, after);
  return after;
}

function replaceEntity(pending: PendingDb, entity: number, { document, txId }: DocumentChange): void {
  const tx = FIRST_TX + txId;
  const isNew = entity > pending.maxEntityId && entity < FIRST_TX;
  if (!isNew) {
    for (const column of pending.allColumns()) {
      const { name, tupleAttrs } = column.attribute;
      if (column.datoms.firstValue(entity) === NONE) continue;
      if (!document || name === XT_ID || !(tupleAttrs || Object.hasOwn(document, name))) {
        replaceValues(pending, column, entity, [], tx);
      } else if (tupleAttrs) replaceValues(pending, column, entity, column.datoms.valuesOf(entity), tx);
    }
  }
  if (!document) return;
  if (isNew) pending.maxEntityId = entity;
  let hasFacts = false;
  for (const name of Object.keys(document)) {
    if (name === XT_ID) continue;
    const column = pending.column(name);
    if (column.attribute.tupleAttrs) continue;
    const ids = datomValues(column.attribute, document[name]).map((value) => pending.values.intern(value));
    replaceValues(pending, column, entity, ids, tx);
    hasFacts ||= ids.length > 0;
  }
  if (!hasFacts) replaceValues(pending, pending.column(XT_ID), entity, [entity], tx);
}

function datomValues(attribute: Attribute, value: Edn | undefined): readonly Edn[] {
  if (typeof value !== "object") return value === undefined ? [] : [value];
  if (isSet(value)) return [...value];
  if (!isVector(value)) return [value];
  const isOneTuple = attribute.valueType === "tuple" && !(attribute.many && value.every((item) => sequenceItems(item)));
  return isOneTuple ? [value] : value;
}

function replaceValues(pending: PendingDb, column: PendingColumn, entity: number, values: number[], tx: number): void {
  if (column.datoms.firstValue(entity) !== NONE) {
    const wanted = new Set(values);
    for (const old of column.datoms.valuesOf(entity).reverse()) {
      if (!wanted.has(old) || column.datoms.txOf(entity, old) !== tx) pending.remove(column, entity, old);
    }
  }
  for (const value of values.length > 1 ? values.sort((a, b) => a - b) : values) {
    if (column.datoms.txOf(entity, value) === NONE) pending.add(column, entity, value, tx);
  }
}

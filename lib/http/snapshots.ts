import { attribute, attributes, datomCount, documentOf, withDocuments } from "../datalog/host.ts";
import type { Db } from "../datalog/index.ts";
import { entityWith } from "../datalog/lookups.ts";
import type { Basis, Snapshot, Store } from "../store/types.ts";

const completed = new WeakMap<Db, { readonly schema: unknown; readonly db: Db }>();

/** The store as every read but XTDB's sees it. */
export async function snapshotAt(store: Store, asked: Basis | undefined): Promise<Snapshot> {
  const basis = asked?.txTime === undefined ? asked : await withinLog(store, asked, asked.txTime);
  const snapshot = await store.at(basis);
  if (basis?.validTime === undefined || !snapshot.tx || datomCount(snapshot.db) === 0) return snapshot;
  const declaring = await store.at({ txId: snapshot.tx.txId });
  return {
    db: withSchemaOf(declaring.db, snapshot.db, snapshot.tx.txId),
    tx: snapshot.tx,
    validTime: snapshot.validTime,
    document: (id) => snapshot.document(id),
    version: (id) => snapshot.version(id),
    validUntil: (id) => snapshot.validUntil(id),
    history: (id, options) => snapshot.history(id, options),
  };
}

/** What is known at a time after the last transaction is what that one left. */
async function withinLog(store: Store, basis: Basis, txTime: number): Promise<Basis> {
  if (txTime <= (store.latest()?.txTime ?? -Infinity)) return basis;
  const latest = await store.sync();
  return { ...basis, txTime: latest ? Math.min(txTime, latest.txTime) : undefined };
}

/** A fact may be valid from before its attribute was declared, and still needs the declaration to be read. */
function withSchemaOf(source: Db, db: Db, txId: number): Db {
  const schema = attributes(source);
  const known = completed.get(db);
  if (known?.schema === schema) return known.db;
  const changes = schema.flatMap(({ name, keyword }) => {
    const id = attribute(db, name) ? undefined : entityWith(source, "db/ident", keyword);
    return id === undefined || documentOf(db, id) ? [] : { id, document: documentOf(source, id) ?? null, txId };
  });
  const result = changes.length > 0 ? withDocuments(db, changes) : db;
  completed.set(db, { schema, db: result });
  return result;
}

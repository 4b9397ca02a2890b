import { attribute, attributes, datomCount, documentOf, withDocuments } from "../datalog/host.ts";
import type { Db } from "../datalog/index.ts";
import { entityWith } from "../datalog/lookups.ts";
import type { Basis, Snapshot, Store } from "../store/types.ts";

const withSchemaCache = new WeakMap<Db, { readonly schema: unknown; readonly db: Db }>();

/**
 * The store at a point in time, for every route but XTDB's. It is more forgiving than `store.at`: a `tx-time` after the
 * last transaction means the last one, and a `valid-time` before the schema was declared still has the schema.
 */
export async function snapshotAt(store: Store, asked: Basis | undefined): Promise<Snapshot> {
  const basis = asked?.txTime === undefined ? asked : await clampToLog(store, asked, asked.txTime);
  const snapshot = await store.at(basis);
  if (basis?.validTime === undefined || !snapshot.tx || datomCount(snapshot.db) === 0) return snapshot;
  const present = await store.at({ txId: snapshot.tx.txId });
  return {
    db: withSchemaOf(present.db, snapshot.db, snapshot.tx.txId),
    tx: snapshot.tx,
    validTime: snapshot.validTime,
    document: (id) => snapshot.document(id),
    version: (id) => snapshot.version(id),
    validUntil: (id) => snapshot.validUntil(id),
    history: (id, options) => snapshot.history(id, options),
  };
}

/** Moves a `tx-time` that is later than the last transaction back to that transaction. */
async function clampToLog(store: Store, basis: Basis, txTime: number): Promise<Basis> {
  if (txTime <= (store.latest()?.txTime ?? -Infinity)) return basis;
  const latest = await store.sync();
  return { ...basis, txTime: latest ? Math.min(txTime, latest.txTime) : undefined };
}

/** Adds to `db` the attributes that only `source` declares. A fact can be valid from before its attribute's declaration. */
function withSchemaOf(source: Db, db: Db, txId: number): Db {
  const schema = attributes(source);
  const known = withSchemaCache.get(db);
  if (known?.schema === schema) return known.db;
  const changes = schema.flatMap(({ name, keyword }) => {
    const id = attribute(db, name) ? undefined : entityWith(source, "db/ident", keyword);
    return id === undefined || documentOf(db, id) ? [] : { id, document: documentOf(source, id) ?? null, txId };
  });
  const result = changes.length > 0 ? withDocuments(db, changes) : db;
  withSchemaCache.set(db, { schema, db: result });
  return result;
}

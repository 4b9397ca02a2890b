import { type Edn, type EdnRecord, getField, setField } from "../../edn/index.ts";
import type { Document } from "../../store/types.ts";

/** The names by which XTDB and Crux differ. The store uses XTDB's. */
export interface Namespaces {
  /** The prefix of tags, and of the keys in errors and in the status. */
  readonly product: string;
  /** The key of a document's id, and of a transaction function's source. */
  readonly id: string;
  readonly fn: string;
  /** The namespace of operations, and of a transaction's fields. */
  readonly tx: string;
  /** The namespace of an entity version's fields, such as its valid time. */
  readonly db: string;
  readonly txEvents: string;
  readonly txOps: string;
  /** The fields of the status that only this product has. */
  readonly status: EdnRecord;
}

export const XTDB: Namespaces = {
  product: "xtdb",
  id: "xt/id",
  fn: "xt/fn",
  tx: "xtdb.api",
  db: "xtdb.api",
  txEvents: "xtdb.api/tx-events",
  txOps: "xtdb.api/tx-ops",
  status: { "ingester-failed?": false },
};

export const CRUX: Namespaces = {
  product: "crux",
  id: "crux.db/id",
  fn: "crux.db/fn",
  tx: "crux.tx",
  db: "crux.db",
  txEvents: "crux.tx.event/tx-events",
  txOps: "crux.api/tx-ops",
  status: { "crux.doc-log/consumer-state": null },
};

export const ALL_NAMESPACES = [XTDB, CRUX];

function translateKey(key: string, from: Namespaces, to: Namespaces): string {
  return key === from.id ? to.id : key === from.fn ? to.fn : key;
}

function translate(document: Document, from: Namespaces, to: Namespaces): Document {
  if (from === to || (getField(document, from.id) ?? getField(document, from.fn)) === undefined) return document;
  const translated: Record<string, Edn> = {};
  for (const [key, value] of Object.entries(document)) setField(translated, translateKey(key, from, to), value);
  return translated;
}

/** Crux's names are understood everywhere, as they are by XTDB. */
export const storedAttribute = (name: string): string => translateKey(name, CRUX, XTDB);
export const storedDocument = (document: Document): Document => translate(document, CRUX, XTDB);

export const clientAttribute = (name: string, names: Namespaces): string => translateKey(name, XTDB, names);
export const clientDocument = (document: Document, names: Namespaces): Document => translate(document, XTDB, names);

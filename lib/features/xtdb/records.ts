import { type Edn, type EdnRecord, List } from "../../edn/index.ts";
import { batches } from "../../store/batching.ts";
import { entityOps } from "../../store/index.ts";
import type { Document, EntityOp, LoggedTx, Store, TxRef, Version } from "../../store/types.ts";
import { clientDocument, type Namespaces } from "./namespaces.ts";

/** How to write transactions and versions for one client, given its product's names and the response format. */
export interface Encoding {
  readonly names: Namespaces;
  readonly hash: (hex: string) => Edn;
  /** Converts the keys of a map that the protocol defines, such as a transaction's. Never use it on a document. */
  readonly protocolMap: (record: EdnRecord) => EdnRecord;
  readonly operation: (name: string) => Edn;
}

/** The content hash of a deletion, and of an entity matched as absent. */
const NO_CONTENT = "0".repeat(40);

export function txFields({ txId, txTime }: TxRef, { tx }: Namespaces): EdnRecord {
  return { [`${tx}/tx-id`]: txId, [`${tx}/tx-time`]: new Date(txTime) };
}

// The keys of these two are in XTDB's order, which the tests of its Python client check.

export function historyFields(version: Version, { names, hash }: Encoding): EdnRecord {
  return {
    [`${names.tx}/tx-time`]: new Date(version.txTime),
    [`${names.tx}/tx-id`]: version.txId,
    [`${names.db}/valid-time`]: new Date(version.validTime),
    [`${names.db}/content-hash`]: hash(version.contentHash ?? NO_CONTENT),
  };
}

export function entityTxFields(version: Version, { names, hash }: Encoding): EdnRecord {
  return {
    [names.id]: hash(version.idHash),
    [`${names.db}/content-hash`]: hash(version.contentHash ?? NO_CONTENT),
    [`${names.db}/valid-time`]: new Date(version.validTime),
    [`${names.tx}/tx-time`]: new Date(version.txTime),
    [`${names.tx}/tx-id`]: version.txId,
  };
}

/** A value with one list inside it that may be too long to hold in memory. */
export interface LongValue {
  /** The value, if these were the list's items. */
  readonly holding: (items: Edn[]) => Edn;
  /** The list's items, a few at a time. No part is empty. */
  readonly parts: AsyncIterable<Edn[]>;
}

const ROWS_AT_ONCE = 4096;

/** One entry of `tx-log`. With `store`, operations appear as submitted. Without, hashes replace the documents. */
export function logEntry(tx: LoggedTx, encoding: Encoding, store?: Pick<Store, "documents">): LongValue {
  const { names, protocolMap } = encoding;
  async function* parts(): AsyncGenerator<Edn[]> {
    // A function call must stay with the operations that it made. An import makes no call.
    const hasCalls = tx.ops.some(({ op }) => op === "call");
    for (const ops of batches(entityOps(tx.ops), hasCalls ? Infinity : ROWS_AT_ONCE)) {
      const hashes = ops.flatMap((op) => ("contentHash" in op ? (op.contentHash ?? []) : []));
      yield showOperations(ops, encoding, await store?.documents(hashes));
    }
  }
  const body = (ops: Edn[]): EdnRecord => (store ? { [names.txOps]: new List(ops) } : { [names.txEvents]: ops });
  return { holding: (ops) => protocolMap({ ...txFields(tx, names), ...body(ops) }), parts: parts() };
}

function showOperations(
  ops: readonly EntityOp[],
  encoding: Encoding,
  documents?: ReadonlyMap<string, Document>,
): Edn[] {
  const { names, hash, operation } = encoding;
  const content = (idHash: string, contentHash: string | null): Edn => {
    if (!documents) return hash(contentHash ?? NO_CONTENT);
    if (contentHash === null) return null;
    const document = documents.get(contentHash);
    return document ? clientDocument(document, names) : { [names.id]: hash(idHash), [`${names.db}/evicted?`]: true };
  };
  const shown: Edn[] = [];
  for (let at = 0; at < ops.length; at++) {
    const op = ops[at];
    const id = hash(op.idHash);
    if (op.op === "call") {
      const made = showOperations(ops.slice(at + 1, at + 1 + op.count), encoding, documents);
      const body = documents ? { [names.txOps]: new List(made) } : { [names.txEvents]: made };
      shown.push([operation("fn"), id, encoding.protocolMap(body)]);
      at += op.count;
    } else if (op.op === "put") {
      const subject = [...(documents ? [] : [id]), content(op.idHash, op.contentHash)];
      shown.push([operation("put"), ...subject, ...times(op.start, op.end)]);
    } else if (op.op === "match") {
      shown.push([operation("match"), id, content(op.idHash, op.contentHash), ...times(op.validTime)]);
    } else shown.push([operation(op.op), id, ...(op.op === "delete" ? times(op.start, op.end) : [])]);
  }
  return shown;
}

function times(start: number | undefined, end?: number): Edn[] {
  const first = start === undefined ? null : new Date(start);
  return end === undefined ? (first ? [first] : []) : [first, new Date(end)];
}

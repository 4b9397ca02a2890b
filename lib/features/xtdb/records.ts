import { type Edn, type EdnRecord, List } from "../../edn/index.ts";
import type { Document, LoggedOp, LoggedTx, TxRef, Version } from "../../store/types.ts";
import { shownDocument, type Namespaces } from "./namespaces.ts";

/** How the store's records are spelt for one client. */
export interface Spelling {
  readonly names: Namespaces;
  readonly hash: (hex: string) => Edn;
  /** Applied to the protocol's own maps, never to documents. */
  readonly envelope: (record: EdnRecord) => EdnRecord;
  readonly operation: (name: string) => Edn;
}

/** The content hash of a deletion, and of an entity matched as absent. */
const NO_CONTENT = "0".repeat(40);

export function txFields({ txId, txTime }: TxRef, { tx }: Namespaces): EdnRecord {
  return { [`${tx}/tx-id`]: txId, [`${tx}/tx-time`]: new Date(txTime) };
}

export function versionFields(version: Version, { names, hash }: Spelling): EdnRecord {
  return {
    ...txFields(version, names),
    [`${names.db}/valid-time`]: new Date(version.validTime),
    [`${names.db}/content-hash`]: hash(version.contentHash ?? NO_CONTENT),
  };
}

export function contentHashesOf(ops: readonly LoggedOp[]): string[] {
  return ops.flatMap((op) => ("contentHash" in op && op.contentHash !== null ? [op.contentHash] : []));
}

/** With `documents` it shows operations as they were submitted; without, events, which hold hashes alone. */
export function logEntry(tx: LoggedTx, spelling: Spelling, documents?: ReadonlyMap<string, Document>): EdnRecord {
  const { names, envelope } = spelling;
  const shown = showOperations(tx.ops, spelling, documents);
  const body = documents ? { [names.txOps]: new List(shown) } : { [names.txEvents]: shown };
  return envelope({ ...txFields(tx, names), ...body });
}

function showOperations(
  ops: readonly LoggedOp[],
  spelling: Spelling,
  documents?: ReadonlyMap<string, Document>,
): Edn[] {
  const { names, hash, operation } = spelling;
  const content = (idHash: string, contentHash: string | null): Edn => {
    if (!documents) return hash(contentHash ?? NO_CONTENT);
    if (contentHash === null) return null;
    const document = documents.get(contentHash);
    return document ? shownDocument(document, names) : { [names.id]: hash(idHash), [`${names.db}/evicted?`]: true };
  };
  const shown: Edn[] = [];
  for (let at = 0; at < ops.length; at++) {
    const op = ops[at];
    const id = hash(op.idHash);
    if (op.op === "call") {
      const made = showOperations(ops.slice(at + 1, at + 1 + op.count), spelling, documents);
      const body = documents ? { [names.txOps]: new List(made) } : { [names.txEvents]: made };
      shown.push([operation("fn"), id, spelling.envelope(body)]);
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

import { createHash, randomBytes } from "node:crypto";
import { textHash } from "./hashes.ts";
import type { LogEntry } from "../storage/tables.ts";
import type { LoggedOp, LoggedTx, Origin, TxSummary } from "../types.ts";

/** The `header` column, as JSON. */
interface EntryHeader {
  readonly origin: Origin;
  readonly committed: boolean;
  /** The next entity id to allocate after this transaction. */
  readonly nextEntityId: number;
  /** The hash of the abort reason. The reason itself is outside the hash chain, so that an eviction can erase it. */
  readonly reasonHash?: string;
  /** Random, so that a writer can tell its own entry from an otherwise identical one by another process. */
  readonly nonce: string;
}

/** A transaction, with the hash and the entity id counter from its log entry. */
export interface DecodedEntry {
  readonly tx: LoggedTx;
  readonly hash: string;
  readonly nextEntityId: number;
}

const ERASED_REASON = "The reason was erased by an eviction.";

/** Makes the `log_entry` row for a transaction. `header` is an `EntryHeader` and `ops` a list of `LoggedOp`, both as JSON. */
export function encodeEntry(tx: LoggedTx, nextEntityId: number, previousHash: string): LogEntry {
  // Stored as JSON, because PostgreSQL's text type cannot hold every string, such as one with a NUL.
  const abortReason = tx.abortReason === undefined ? null : JSON.stringify(tx.abortReason);
  const header: EntryHeader = {
    origin: tx.origin,
    committed: tx.committed,
    nextEntityId,
    reasonHash: abortReason === null ? undefined : textHash(abortReason),
    nonce: randomBytes(8).toString("hex"),
  };
  const entry = {
    txId: tx.txId,
    txTime: BigInt(tx.txTime),
    header: JSON.stringify(header),
    ops: JSON.stringify(tx.ops),
  };
  return { ...entry, abortReason, hash: chainHash(previousHash, entry) };
}

/** Whether the entry is unchanged since it was written, and follows the entry whose hash is `previousHash`. */
export function isIntact(entry: LogEntry, previousHash: string): boolean {
  if (chainHash(previousHash, entry) !== entry.hash) return false;
  return entry.abortReason === null || textHash(entry.abortReason) === headerOf(entry).reasonHash;
}

export function decodeEntry(entry: LogEntry): DecodedEntry {
  const tx = { ...decodeSummary(entry), ops: JSON.parse(entry.ops) as LoggedOp[] };
  return { tx, hash: entry.hash, nextEntityId: headerOf(entry).nextEntityId };
}

export function decodeSummary(entry: Omit<LogEntry, "ops">): TxSummary {
  const { origin, committed } = headerOf(entry);
  const summary = { txId: entry.txId, txTime: Number(entry.txTime), origin, committed };
  if (committed) return summary;
  return {
    ...summary,
    abortReason: entry.abortReason === null ? ERASED_REASON : String(JSON.parse(entry.abortReason)),
  };
}

export const evicts = (tx: LoggedTx): boolean => tx.committed && tx.ops.some(({ op }) => op === "evict");

function headerOf(entry: Pick<LogEntry, "header">): EntryHeader {
  return JSON.parse(entry.header) as EntryHeader;
}

/** The SHA-256 of the previous entry's hash and this entry's id, time, header and operations, joined by newlines. */
export function chainHash(previousHash: string, entry: Omit<LogEntry, "hash" | "abortReason">): string {
  const start = `${previousHash}\n${entry.txId}\n${entry.txTime}\n${entry.header}\n`;
  return createHash("sha256").update(start).update(entry.ops).digest("hex");
}

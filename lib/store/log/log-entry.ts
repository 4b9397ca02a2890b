import { createHash, randomBytes } from "node:crypto";
import { textHash } from "./hashes.ts";
import type { LogEntry } from "../storage/tables.ts";
import type { LoggedOp, LoggedTx, Origin, TxSummary } from "../types.ts";

/** The `header` column, as JSON. */
interface Header {
  readonly origin: Origin;
  readonly committed: boolean;
  /** The lowest id that had not been allocated after this transaction. */
  readonly nextEntityId: number;
  /** The reason itself stays out of the chain, so that an eviction can erase it. */
  readonly reasonHash?: string;
  /** Lets a writer tell its entry from an equal one by another process. */
  readonly nonce: string;
}

/** A transaction with all that the log keeps of it. */
export interface Recorded {
  readonly tx: LoggedTx;
  readonly hash: string;
  readonly nextEntityId: number;
}

const ERASED_REASON = "The reason was erased by an eviction.";

export function encodeEntry(tx: LoggedTx, nextEntityId: number, previousHash: string): LogEntry {
  // As JSON, because PostgreSQL's text cannot hold every string.
  const abortReason = tx.abortReason === undefined ? null : JSON.stringify(tx.abortReason);
  const header: Header = {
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

/** Whether the entry is as it was written, after the entry with `previousHash`. */
export function isIntact(entry: LogEntry, previousHash: string): boolean {
  if (chainHash(previousHash, entry) !== entry.hash) return false;
  return entry.abortReason === null || textHash(entry.abortReason) === headerOf(entry).reasonHash;
}

export function decodeEntry(entry: LogEntry): Recorded {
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

function headerOf(entry: Pick<LogEntry, "header">): Header {
  return JSON.parse(entry.header) as Header;
}

export function chainHash(previousHash: string, entry: Omit<LogEntry, "hash" | "abortReason">): string {
  const start = `${previousHash}\n${entry.txId}\n${entry.txTime}\n${entry.header}\n`;
  return createHash("sha256").update(start).update(entry.ops).digest("hex");
}

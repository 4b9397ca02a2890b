import { DocumentStore } from "./storage/documents.ts";
import { decodeBlock, isBlockText } from "./blocks/block-format.ts";
import { textHash } from "./log/hashes.ts";
import { chainHash, decodeEntry, isIntact } from "./log/log-entry.ts";
import type { StoreOptions } from "./options.ts";
import { Database } from "./storage/database.ts";
import type { Head, LogEntry, Tables } from "./storage/tables.ts";

export interface VerifyReport {
  readonly transactions: number;
  /** Each row of a block counts as one. */
  readonly documents: number;
  /** One sentence per problem. Empty if the store is undamaged. */
  readonly problems: readonly string[];
}

/** The documents that should be stored: id hash → content hash → the transaction that first put it. A block's name stands for its id hash. */
type ExpectedDocuments = Map<string, Map<string, number>>;

const LAST_TX_ID = 2 ** 31 - 1;

/** Checks every log entry and document against its hash. Changes nothing, and may run beside a server. */
export async function verifyStore(options: StoreOptions): Promise<VerifyReport> {
  const database = await Database.open(options.databaseUrl, "read");
  try {
    return await readConsistently(database, options, verify);
  } finally {
    await database.close();
  }
}

/**
 * Runs `read` in a read transaction. That does not cover a bucket, where a concurrent eviction can remove documents, so
 * `read` runs again if it found problems and an eviction committed meanwhile.
 */
export async function readConsistently(
  database: Database,
  options: StoreOptions,
  read: (tables: Tables, documents: DocumentStore) => Promise<VerifyReport>,
): Promise<VerifyReport> {
  for (;;) {
    const before = await database.tables.head();
    const documents = await DocumentStore.open(database, before.storeId, options);
    const report = await database.readTransaction((tables) => read(tables, documents));
    if (report.problems.length === 0 || (await database.tables.head()).evictedTxId === before.evictedTxId)
      return report;
  }
}

export async function verify(tables: Tables, documents: DocumentStore): Promise<VerifyReport> {
  const head = await tables.head();
  const log = new LogCheck(head);
  for await (const page of tables.entries(-1, LAST_TX_ID)) for (const entry of page) log.check(entry);
  log.finish();

  const { problems, expected } = log;
  // If an entry is damaged, we cannot know what it put, so an unexpected document is not reported.
  const logIsIntact = problems.length === 0;
  const wanted = new Map(
    [...expected].flatMap(([idHash, puts]) => [...puts].map(([hash, txId]) => [hash, { idHash, txId }] as const)),
  );
  let count = 0;
  for await (const [{ hash, idHash }, text] of documents.contents(tables.allDocuments())) {
    if (text === undefined) continue;
    const put = wanted.get(hash);
    const name = put ? `Document ${hash}, put by transaction ${put.txId},` : `Document ${hash}`;
    const isChanged = textHash(text) !== hash;
    if (isChanged || (put && put.idHash !== idHash)) problems.push(`${name} has been changed.`);
    else if (!put && logIsIntact) problems.push(`${name} is stored, though the log does not put it or has evicted it.`);
    wanted.delete(hash);
    count += !isChanged && isBlockText(text) ? (await decodeBlock(text)).entities.length : 1;
  }
  for (const [hash, { txId }] of wanted) problems.push(`Document ${hash}, put by transaction ${txId}, is missing.`);
  return { transactions: head.txId + 1, documents: count, problems };
}

/** Checks log entries in order against the hash chain, and collects the documents that they put. */
class LogCheck {
  readonly problems: string[] = [];
  readonly expected: ExpectedDocuments = new Map();
  private readonly head: Head;
  private txId = -1;
  private hash = "";
  private changed = false;
  /**
   * The previous entry's hash, computed afresh. If only its hash column was changed, the next entry still follows this.
   */
  private recomputed = "";

  constructor(head: Head) {
    this.head = head;
  }

  check(entry: LogEntry): void {
    // After a gap the previous hash is unknown, so a mismatch proves nothing about this entry.
    const followsGap = this.missingBefore(entry.txId);
    const intact = isIntact(entry, this.hash) || (this.changed && isIntact(entry, this.recomputed));
    this.changed = !intact && !followsGap;
    if (this.changed) this.problems.push(`Log entry ${entry.txId} has been changed.`);
    else this.expect(entry);
    if (entry.txId > this.head.txId)
      this.problems.push(`Log entry ${entry.txId} lies past the recorded end of the log.`);
    this.recomputed = chainHash(this.hash, entry);
    this.txId = entry.txId;
    this.hash = entry.hash;
  }

  finish(): void {
    if (this.missingBefore(this.head.txId + 1) || this.changed || this.txId !== this.head.txId) return;
    if (this.hash !== this.head.hash) this.problems.push(`Log entry ${this.txId} is not the one that ended the log.`);
  }

  private missingBefore(txId: number): boolean {
    const [first, last] = [this.txId + 1, txId - 1];
    if (first === last) this.problems.push(`Log entry ${first} is missing.`);
    else if (first < last) this.problems.push(`Log entries ${first} to ${last} are missing.`);
    return first <= last;
  }

  private expect(entry: LogEntry): void {
    let ops;
    try {
      ({ ops } = decodeEntry(entry).tx);
    } catch {
      this.problems.push(`Log entry ${entry.txId} has been changed.`);
      return;
    }
    for (const op of ops) {
      if (op.op === "evict") this.expected.delete(op.idHash);
      if (op.op === "put-block") this.expected.set(op.block, new Map([[op.block, entry.txId]]));
      if (op.op === "rewrite-block") this.expected.set(op.block, new Map([[op.contentHash, entry.txId]]));
      if (op.op !== "put") continue;
      const puts = this.expected.get(op.idHash) ?? new Map<string, number>();
      this.expected.set(op.idHash, puts.has(op.contentHash) ? puts : puts.set(op.contentHash, entry.txId));
    }
  }
}

import { Documents } from "./storage/documents.ts";
import { textHash } from "./log/hashes.ts";
import { chainHash, decodeEntry, isIntact } from "./log/log-entry.ts";
import type { StoreOptions } from "./options.ts";
import { Database } from "./storage/database.ts";
import type { Head, LogEntry, Tables } from "./storage/tables.ts";

export interface VerifyReport {
  readonly transactions: number;
  readonly documents: number;
  /** One sentence for each. Empty if the store is sound. */
  readonly problems: readonly string[];
}

/** The documents that the log calls for: by entity, then by content hash, the transaction that first put each. */
type Expected = Map<string, Map<string, number>>;

const LAST_TX_ID = 2 ** 31 - 1;

/** Checks every log entry and document against its hash. Changes nothing, and may run beside a server. */
export async function verifyStore(options: StoreOptions): Promise<VerifyReport> {
  const database = await Database.open(options.databaseUrl, "read");
  try {
    return await readWhole(database, options, verify);
  } finally {
    await database.close();
  }
}

/** Runs `read` on one unchanging state. A bucket has no such thing, so it runs again if an eviction may have hurt it. */
export async function readWhole(
  database: Database,
  options: StoreOptions,
  read: (tables: Tables, documents: Documents) => Promise<VerifyReport>,
): Promise<VerifyReport> {
  for (;;) {
    const before = await database.tables.head();
    const documents = await Documents.open(database, before.storeId, options);
    const verdict = await database.consistently((tables) => read(tables, documents));
    if (verdict.problems.length === 0 || (await database.tables.head()).evictedTxId === before.evictedTxId)
      return verdict;
  }
}

export async function verify(tables: Tables, documents: Documents): Promise<VerifyReport> {
  const head = await tables.head();
  const log = new LogCheck(head);
  for await (const page of tables.entries(-1, LAST_TX_ID)) for (const entry of page) log.check(entry);
  log.finish();

  const { problems, expected } = log;
  // What a damaged entry puts or evicts is unknown.
  const logIsSound = problems.length === 0;
  const wanted = new Map(
    [...expected].flatMap(([idHash, puts]) => [...puts].map(([hash, txId]) => [hash, { idHash, txId }] as const)),
  );
  let count = 0;
  for await (const [{ hash, idHash }, text] of documents.contents(tables.allDocuments())) {
    if (text === undefined) continue;
    const put = wanted.get(hash);
    const name = put ? `Document ${hash}, put by transaction ${put.txId},` : `Document ${hash}`;
    if (textHash(text) !== hash || (put && put.idHash !== idHash)) problems.push(`${name} has been changed.`);
    else if (!put && logIsSound) problems.push(`${name} is stored, though the log does not put it or has evicted it.`);
    wanted.delete(hash);
    count++;
  }
  for (const [hash, { txId }] of wanted) problems.push(`Document ${hash}, put by transaction ${txId}, is missing.`);
  return { transactions: head.txId + 1, documents: count, problems };
}

class LogCheck {
  readonly problems: string[] = [];
  readonly expected: Expected = new Map();
  private readonly head: Head;
  private txId = -1;
  private hash = "";
  private changed = false;
  /** What the last entry's hash would be, should its hash column be what was changed. */
  private recomputed = "";

  constructor(head: Head) {
    this.head = head;
  }

  check(entry: LogEntry): void {
    // After a gap, the hash that this entry continues is unknown.
    const doubtful = this.missingBefore(entry.txId);
    const intact = isIntact(entry, this.hash) || (this.changed && isIntact(entry, this.recomputed));
    this.changed = !intact && !doubtful;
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
      if (op.op !== "put") continue;
      const puts = this.expected.get(op.idHash) ?? new Map<string, number>();
      this.expected.set(op.idHash, puts.has(op.contentHash) ? puts : puts.set(op.contentHash, entry.txId));
    }
  }
}

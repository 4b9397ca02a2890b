import { setTimeout as sleep } from "node:timers/promises";
import { ExplorerError } from "../../support/errors.ts";
import { encodeIdempotencyRecord, findEarlierResult } from "./idempotency.ts";
import type { DocumentStore } from "../storage/documents.ts";
import { type FinishedDraft, StoreDraft } from "./draft.ts";
import { isCode, messageOf } from "../errors.ts";
import type { Indexer } from "../log/indexer.ts";
import { encodeEntry } from "../log/log-entry.ts";
import type { Database } from "../storage/database.ts";
import type { LogEntry, Tables } from "../storage/tables.ts";
import type { Upload } from "../storage/upload.ts";
import type { Draft, WriteOptions, WriteResult } from "../types.ts";

/** How long to keep checking whether an interrupted commit succeeded. */
const CONFIRM_TIMEOUT_MS = 5000;
const CONFIRM_PAUSE_MS = 100;
/** How often a write uploads without the write lock. If other writers outdate it each time, it then keeps the lock. */
const UNLOCKED_UPLOADS = 2;

type Build<T> = (draft: Draft) => T | Promise<T>;

/** The result of running a write's `build` against one position of the log. */
interface Attempt<T> {
  readonly result: WriteResult<T>;
  /** Absent if there is nothing to log. */
  readonly logged?: { readonly finished: FinishedDraft; readonly entry: LogEntry };
}

/** An attempt after its turn under the write lock. It is not done if it has more to upload first. */
interface Turn<T> {
  readonly attempt: Attempt<T>;
  readonly done: boolean;
}

/**
 * Appends transactions to the log, optimistically: a write is built without the database's write lock, and built again
 * under the lock only if another process wrote first. Two nodes increment a counter that is 0 at transaction 4:
 *
 *   node A                                   node B
 *   builds counter = 1                       builds counter = 1
 *   locks; the log ends at 4; commits 5
 *                                            locks; the log ends at 5, so it catches up
 *                                            builds counter = 2; commits 6
 *
 * The caller must hold the follower's lock, so that nothing else in this process changes the index.
 */
export class LogWriter {
  private readonly database: Database;
  private readonly documents: DocumentStore;
  private readonly indexer: Indexer;

  constructor(database: Database, documents: DocumentStore, indexer: Indexer) {
    this.database = database;
    this.documents = documents;
    this.indexer = indexer;
  }

  async write<T>(build: Build<T>, options: WriteOptions): Promise<WriteResult<T>> {
    await this.indexer.catchUp(await this.indexer.readHead());
    const earlier = await this.earlierResult<T>(this.database.tables, options);
    if (earlier) return earlier;
    const first = await this.attempt(build, options).catch((error: unknown) => {
      // Another process may just have evicted a document that the draft needed.
      if (isCode(error, "store-damaged")) return undefined;
      throw error;
    });
    if (first && !first.logged && !options.idempotency) return first.result;

    const { result, logged } = await this.uploadAndCommit(first, build, options);
    if (logged) {
      const { tx, nextEntityId, timelines, asOf, documents } = logged.finished;
      this.indexer.applyOwnWrite({ tx, nextEntityId, hash: logged.entry.hash }, timelines, asOf);
      this.documents.cacheCommitted(documents);
    }
    return result;
  }

  /** Uploads to the bucket, if there is one, outside the database transaction, so that other writers need not wait. */
  private async uploadAndCommit<T>(
    first: Attempt<T> | undefined,
    build: Build<T>,
    options: WriteOptions,
  ): Promise<Attempt<T>> {
    const upload = this.documents.newUpload();
    let recorded = false;
    try {
      for (let attempt = first, round = 1; ; round++) {
        if (attempt?.logged) await upload.send(this.database.tables, attempt.logged.finished);
        const turn = await this.commit(attempt, build, options, upload, round < UNLOCKED_UPLOADS);
        attempt = turn.attempt;
        recorded = turn.done && attempt.logged !== undefined;
        if (turn.done) return attempt;
      }
    } catch (error) {
      recorded = isCode(error, "outcome-unknown");
      throw error;
    } finally {
      await upload.discard({ recorded });
    }
  }

  /**
   * Commits under the write lock. A rebuild happens under the lock too, so that fast writers cannot starve a slow one.
   */
  private async commit<T>(
    built: Attempt<T> | undefined,
    build: Build<T>,
    options: WriteOptions,
    upload: Upload,
    mayUnlock: boolean,
  ): Promise<Turn<T>> {
    let sent: Attempt<T> | undefined;
    try {
      return await this.database.writeTransaction(async (tables) => {
        const head = await this.indexer.readHead(tables);
        const isStale = !built || head.txId > this.indexer.txId;
        if (isStale) await this.indexer.catchUp(head);
        const earlier = await this.earlierResult<T>(tables, options);
        if (earlier) return { attempt: { result: earlier }, done: true };
        const attempt = isStale ? await this.attempt(build, options) : built;
        const rebuilt = isStale ? attempt.logged?.finished : undefined;
        if (mayUnlock && rebuilt && !(await upload.isSent(tables, rebuilt))) return { attempt, done: false };
        await this.store(tables, attempt, options, upload);
        sent = attempt;
        return { attempt, done: true };
      });
    } catch (error) {
      if (sent?.logged && (await this.wasCommitted(sent.logged.entry, error))) return { attempt: sent, done: true };
      throw error;
    }
  }

  private async earlierResult<T>(tables: Tables, { idempotency }: WriteOptions): Promise<WriteResult<T> | undefined> {
    return idempotency && findEarlierResult(tables, idempotency);
  }

  private async attempt<T>(build: Build<T>, options: WriteOptions): Promise<Attempt<T>> {
    const draft = await StoreDraft.begin(this.indexer, options.txTime);
    const value = await build(draft);
    const finished = await draft.finish(options.origin);
    const { committed, ops } = finished.tx;
    const changes = ops.some(({ op }) => op !== "match" && op !== "call");
    if (committed && !changes && !options.alwaysLog) return { result: { tx: null, committed, value, repeated: false } };
    const entry = encodeEntry(finished.tx, finished.nextEntityId, this.indexer.hash);
    return { result: { tx: draft.tx, committed, value, repeated: false }, logged: { finished, entry } };
  }

  private async store(
    tables: Tables,
    { result, logged }: Attempt<unknown>,
    { idempotency }: WriteOptions,
    upload: Upload,
  ): Promise<void> {
    if (idempotency) await tables.addIdempotencyRecords([encodeIdempotencyRecord(idempotency, result)]);
    if (!logged) return;
    const { txId, hash } = logged.entry;
    const { eviction } = logged.finished;
    if (eviction) {
      await tables.removeDocumentsOf([...eviction.idHashes]);
      await eviction.evictedValues.eraseFrom(tables);
    }
    await upload.record(tables, logged.finished);
    await tables.addEntries([logged.entry]);
    await tables.updateHead({ txId, hash, ...(eviction && { evictedTxId: txId }) });
  }

  /** Whether an interrupted commit succeeded. Taking the write lock waits for one that the server is still running. */
  private async wasCommitted({ txId, hash }: LogEntry, failure: unknown): Promise<boolean> {
    for (const deadline = Date.now() + CONFIRM_TIMEOUT_MS; Date.now() < deadline; await sleep(CONFIRM_PAUSE_MS)) {
      const found = await this.database.writeTransaction((tables) => tables.entrySummary(txId)).catch(() => undefined);
      if (found !== undefined) return found?.hash === hash;
    }
    throw new ExplorerError(`${messageOf(failure)} The write may or may not have been applied.`, {
      code: "outcome-unknown",
      kind: "unavailable",
      hint: "A retry with the same Idempotency-Key applies it at most once.",
    });
  }
}

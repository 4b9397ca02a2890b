import { setTimeout as sleep } from "node:timers/promises";
import { ExplorerError } from "../../support/errors.ts";
import { encodeAnswer, recallAnswer } from "./idempotency.ts";
import type { Documents } from "../storage/documents.ts";
import { type Outcome, StoreDraft } from "./draft.ts";
import { isCode, messageOf } from "../failures.ts";
import type { Indexer } from "../log/indexer.ts";
import { encodeEntry } from "../log/log-entry.ts";
import type { Database } from "../storage/database.ts";
import type { LogEntry, Tables } from "../storage/tables.ts";
import type { Draft, WriteOptions, WriteResult } from "../types.ts";

/** How long to keep asking whether a commit that broke off went through. */
const SETTLE_MS = 5000;
const SETTLE_PAUSE_MS = 100;

type Build<T> = (draft: Draft) => T | Promise<T>;

/** A write as resolved against one position of the log. */
interface Attempt<T> {
  readonly result: WriteResult<T>;
  /** Absent if there is nothing to log. */
  readonly logged?: { readonly outcome: Outcome; readonly entry: LogEntry };
}

/** Appends to the log. Its caller lets nothing else move the index meanwhile. */
export class LogWriter {
  private readonly database: Database;
  private readonly documents: Documents;
  private readonly indexer: Indexer;

  constructor(database: Database, documents: Documents, indexer: Indexer) {
    this.database = database;
    this.documents = documents;
    this.indexer = indexer;
  }

  async write<T>(build: Build<T>, options: WriteOptions): Promise<WriteResult<T>> {
    await this.indexer.catchUp(await this.indexer.readHead());
    const earlier = await this.recall<T>(this.database.tables, options);
    if (earlier) return earlier;
    const first = await this.attempt(build, options).catch((error: unknown) => {
      // Another process may just have evicted a document that the draft needed.
      if (isCode(error, "store-damaged")) return undefined;
      throw error;
    });
    if (first && !first.logged && !options.idempotency) return first.result;

    const { result, logged } = await this.commit(first, build, options);
    if (logged) {
      const { tx, nextEntityId, timelines, view, documents } = logged.outcome;
      this.indexer.adopt({ tx, nextEntityId, hash: logged.entry.hash }, timelines, view);
      this.documents.remember(documents);
    }
    return result;
  }

  /** If another process wrote first, resolves the write again under the lock, so that a slow one cannot starve. */
  private async commit<T>(first: Attempt<T> | undefined, build: Build<T>, options: WriteOptions): Promise<Attempt<T>> {
    let sent: Attempt<T> | undefined;
    try {
      return await this.database.exclusively(async (tables) => {
        const head = await this.indexer.readHead(tables);
        const overtaken = !first || head.txId > this.indexer.txId;
        if (overtaken) await this.indexer.catchUp(head);
        const earlier = await this.recall<T>(tables, options);
        if (earlier) return { result: earlier };
        const attempt = overtaken ? await this.attempt(build, options) : first;
        await this.store(tables, attempt, options);
        return (sent = attempt);
      });
    } catch (error) {
      if (sent?.logged && (await this.landed(sent.logged.entry, error))) return sent;
      throw error;
    }
  }

  private async recall<T>(tables: Tables, { idempotency }: WriteOptions): Promise<WriteResult<T> | undefined> {
    return idempotency && recallAnswer(tables, idempotency);
  }

  private async attempt<T>(build: Build<T>, options: WriteOptions): Promise<Attempt<T>> {
    const draft = await StoreDraft.begin(this.indexer, options.txTime);
    const value = await build(draft);
    const outcome = await draft.finish(options.origin);
    const { committed, ops } = outcome.tx;
    const changes = ops.some(({ op }) => op !== "match" && op !== "call");
    if (committed && !changes && !options.alwaysLog) return { result: { tx: null, committed, value, repeated: false } };
    const entry = encodeEntry(outcome.tx, outcome.nextEntityId, this.indexer.hash);
    return { result: { tx: draft.tx, committed, value, repeated: false }, logged: { outcome, entry } };
  }

  private async store(
    tables: Tables,
    { result, logged }: Attempt<unknown>,
    { idempotency }: WriteOptions,
  ): Promise<void> {
    if (idempotency) await tables.addAnswers([encodeAnswer(idempotency, result)]);
    if (!logged) return;
    const { txId, hash } = logged.entry;
    const { documents, eviction } = logged.outcome;
    if (eviction) {
      await tables.removeDocumentsOf([...eviction.idHashes]);
      await eviction.traces.eraseFrom(tables);
    }
    await this.documents.add(tables, documents);
    await tables.addEntries([logged.entry]);
    await tables.moveHead({ txId, hash, ...(eviction && { evictedTxId: txId }) });
  }

  /** Whether a commit that broke off went through. Taking the lock waits out one that is still under way. */
  private async landed({ txId, hash }: LogEntry, failure: unknown): Promise<boolean> {
    for (const deadline = Date.now() + SETTLE_MS; Date.now() < deadline; await sleep(SETTLE_PAUSE_MS)) {
      const found = await this.database.exclusively((tables) => tables.entrySummary(txId)).catch(() => undefined);
      if (found !== undefined) return found?.hash === hash;
    }
    throw new ExplorerError(`${messageOf(failure)} The write may or may not have been applied.`, {
      code: "outcome-unknown",
      kind: "unavailable",
      hint: "A retry with the same Idempotency-Key applies it at most once.",
    });
  }
}

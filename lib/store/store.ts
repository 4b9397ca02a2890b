import type { Rows } from "../datalog/bulk/index.ts";
import { isCode } from "./errors.ts";
import { ExplorerError } from "../support/errors.ts";
import { openBlobs } from "./storage/blobs/open.ts";
import { Checkpoints } from "./checkpoints/checkpoints.ts";
import { DocumentStore } from "./storage/documents.ts";
import { EvictionCleanup, type EvictionCleanupParts } from "./eviction/cleanup.ts";
import { Follower } from "./log/follower.ts";
import { parseDocument } from "./log/hashes.ts";
import { Indexer } from "./log/indexer.ts";
import { decodeEntry, decodeSummary } from "./log/log-entry.ts";
import type { StoreOptions } from "./options.ts";
import { forEachYielding, yieldToEventLoop } from "./batching.ts";
import { Database } from "./storage/database.ts";
import { TimeTravel } from "./history/time-travel.ts";
import type {
  Basis,
  Document,
  Draft,
  Lag,
  LoggedTx,
  Snapshot,
  Store,
  TxRef,
  TxSummary,
  WriteOptions,
  WriteResult,
} from "./types.ts";
import { BackgroundTasks, type BackgroundTaskParts } from "./background-tasks.ts";
import { LogWriter } from "./write/writer.ts";

const DEFAULT_CHECKPOINT_INTERVAL_MS = 600_000;

/** Opens the store, creating it if need be, and indexes it: from the newest checkpoint, or else from the whole log. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const { checkpointUrl, checkpointIntervalMs = DEFAULT_CHECKPOINT_INTERVAL_MS } = options;
  const { readOnly = false, warn = () => undefined, now: clock = () => Date.now() } = options;
  const blobs = checkpointUrl === undefined ? undefined : await openBlobs("CHECKPOINT_URL", checkpointUrl, options.s3);
  const database = await Database.open(options.databaseUrl, readOnly ? "follow" : "write", warn);
  try {
    const { tables } = database;
    const head = await tables.head();
    const { storeId } = head;
    const documents = await DocumentStore.open(database, storeId, options);
    const checkpoints = blobs && new Checkpoints(blobs, tables, storeId, warn);
    const indexer = new Indexer({ storeId, tables, documents, clock, warn }, await checkpoints?.restore(head));
    const follower = new Follower(indexer, warn);
    await follower.sync();
    if (!readOnly) await documents.markLog(indexer).then(() => documents.warnIfShared());
    const cleanup = new EvictionCleanup({ database, documents, checkpoints, warn });
    await cleanup.run();
    return new StoreNode(
      { database, documents, indexer, follower, cleanup, checkpoints, checkpointIntervalMs, warn },
      options.pastViewBytes ?? Infinity,
    );
  } catch (error) {
    await database.close();
    throw error;
  }
}

class StoreNode implements Store {
  private readonly parts: EvictionCleanupParts & BackgroundTaskParts;
  private readonly timeTravel: TimeTravel;
  private readonly writer: LogWriter;
  private readonly background: BackgroundTasks;
  private closed: Promise<void> | undefined;
  /** Set once a read of the past has missed a document. */
  private damage: ExplorerError | undefined;

  constructor(parts: EvictionCleanupParts & BackgroundTaskParts, pastViewBytes: number) {
    this.parts = parts;
    this.timeTravel = new TimeTravel(parts.indexer, () => this.sync(), pastViewBytes);
    this.writer = new LogWriter(parts.database, parts.documents, parts.indexer);
    this.background = new BackgroundTasks(parts);
  }

  async at(basis: Basis = {}): Promise<Snapshot> {
    this.checkOpen();
    if (basis.txId === undefined && basis.txTime === undefined) await this.parts.follower.refresh();
    else await this.parts.follower.reach(basis);
    return this.timeTravel.at(basis).catch(async (error: unknown) => {
      // Damage to the log is the follower's to report, as it also sees it end.
      if (error instanceof ExplorerError && error.code === "store-damaged" && (await this.parts.follower.poll()))
        this.damage = error;
      throw error;
    });
  }

  async write<T>(build: (draft: Draft) => T | Promise<T>, options: WriteOptions): Promise<WriteResult<T>> {
    this.checkOpen();
    const { cleanup, database, documents, follower, indexer } = this.parts;
    const { evictions } = indexer;
    // Yield first: SQLite's calls are synchronous, so a run of writes would otherwise keep every read waiting.
    const result = await follower.withLock(async () => {
      await yieldToEventLoop();
      await database.prepareToWrite();
      return this.writer.write(build, options);
    });
    // The marker and the cleanup are both queued before either is awaited, so that `close` waits for them.
    const marked = result.tx && documents.markLog(indexer);
    if (evictions !== indexer.evictions) await cleanup.run();
    await marked;
    return result;
  }

  latest(): TxRef | null {
    return this.parts.indexer.latest();
  }

  lag(): Lag {
    return this.parts.follower.lag();
  }

  async sync(): Promise<TxRef | null> {
    this.checkOpen();
    await this.parts.follower.sync();
    return this.latest();
  }

  awaitTx(wanted: Basis, timeoutMs: number, signal?: AbortSignal): Promise<TxRef> {
    const stopped = (): boolean => this.closed !== undefined || signal?.aborted === true;
    return this.parts.follower.awaitTx(wanted, timeoutMs, stopped);
  }

  async summary(txId: number): Promise<TxSummary | undefined> {
    this.checkOpen();
    await this.parts.follower.reach({ txId });
    if (!Number.isInteger(txId) || txId < 0 || txId > this.parts.indexer.txId) return undefined;
    const entry = await this.parts.database.tables.entrySummary(txId);
    return entry ? decodeSummary(entry) : undefined;
  }

  async *log(afterTxId = -1): AsyncGenerator<LoggedTx> {
    this.checkOpen();
    const { database, follower, indexer } = this.parts;
    await follower.refresh();
    for await (const page of database.tables.entries(Math.max(-1, Math.floor(afterTxId)), indexer.txId)) {
      for (const entry of page) yield decodeEntry(entry).tx;
    }
  }

  async documents(contentHashes: Iterable<string>): Promise<ReadonlyMap<string, Document>> {
    this.checkOpen();
    const documents = new Map<string, Document>();
    const hashes = [...contentHashes];
    const texts = await this.despiteEvictions(() => this.parts.indexer.contents.texts(hashes));
    await forEachYielding(texts, ([hash, text]) => documents.set(hash, parseDocument(text)));
    return documents;
  }

  block(name: string): Promise<Rows> {
    this.checkOpen();
    return this.despiteEvictions(() => this.parts.indexer.contents.block(name));
  }

  subscribe(listener: (tx: LoggedTx) => void): () => void {
    return this.parts.indexer.subscribe(listener);
  }

  async checkpoint(): Promise<void> {
    this.checkOpen();
    await this.background.saveCheckpoint();
  }

  async checkHealth(): Promise<void> {
    const { documents, follower } = this.parts;
    await follower.refresh();
    const damage = follower.damage ?? documents.damage ?? this.damage;
    if (damage) throw damage;
  }

  close(): Promise<void> {
    return (this.closed ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    await this.background.stop();
    await this.parts.follower.drain();
    // Give a write that has just evicted something the chance to queue its cleanup, so that it is waited for.
    await yieldToEventLoop();
    await this.parts.cleanup.drain();
    await this.parts.documents.drain();
    await this.parts.database.close();
  }

  /** A block is missing if another node has just rewritten it. Catching up gives its new hash. */
  private async despiteEvictions<T>(read: () => Promise<T>): Promise<T> {
    for (;;) {
      const { evictions } = this.parts.indexer;
      try {
        return await read();
      } catch (error) {
        if (isCode(error, "store-damaged")) await this.sync();
        if (evictions === this.parts.indexer.evictions) throw error;
      }
    }
  }

  private checkOpen(): void {
    if (this.closed) throw new ExplorerError("The store is closed.", { code: "store-closed", kind: "unavailable" });
  }
}

import { ExplorerError } from "../support/errors.ts";
import { openBlobs } from "./storage/blobs/open.ts";
import { Checkpoints } from "./checkpoints/checkpoints.ts";
import { Documents } from "./storage/documents.ts";
import { Eraser, type EraserParts } from "./eviction/eraser.ts";
import { Follower } from "./log/follower.ts";
import { parseDocument } from "./log/hashes.ts";
import { Indexer } from "./log/indexer.ts";
import { decodeEntry, decodeSummary } from "./log/log-entry.ts";
import type { StoreOptions } from "./options.ts";
import { eachInTurns, turn } from "./pacing.ts";
import { Database } from "./storage/database.ts";
import { hasReached, TimeTravel } from "./history/time-travel.ts";
import type {
  Basis,
  Document,
  Draft,
  LoggedTx,
  Snapshot,
  Store,
  TxRef,
  TxSummary,
  WriteOptions,
  WriteResult,
} from "./types.ts";
import { Upkeep, type UpkeepParts } from "./upkeep.ts";
import { LogWriter } from "./write/writer.ts";

const DEFAULT_CHECKPOINT_INTERVAL_MS = 600_000;

/** Opens the store, creating it if need be, and indexes it: from the newest checkpoint, or else from the whole log. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const { checkpointUrl, checkpointIntervalMs = DEFAULT_CHECKPOINT_INTERVAL_MS } = options;
  const { warn = () => undefined, now: clock = () => Date.now() } = options;
  const blobs = checkpointUrl === undefined ? undefined : await openBlobs("CHECKPOINT_URL", checkpointUrl, options.s3);
  const database = await Database.open(options.databaseUrl, "write");
  try {
    const { tables } = database;
    const head = await tables.head();
    const { storeId } = head;
    const documents = await Documents.open(database, storeId, options);
    const checkpoints = blobs && new Checkpoints(blobs, tables, storeId, warn);
    const indexer = new Indexer({ storeId, tables, documents, clock, warn }, await checkpoints?.restore(head));
    const follower = new Follower(indexer, warn);
    await follower.sync();
    const eraser = new Eraser({ database, documents, checkpoints, warn });
    await eraser.erase();
    return new StoreNode({ database, documents, indexer, follower, eraser, checkpoints, checkpointIntervalMs, warn });
  } catch (error) {
    await database.close();
    throw error;
  }
}

class StoreNode implements Store {
  private readonly parts: EraserParts & UpkeepParts;
  private readonly timeTravel: TimeTravel;
  private readonly writer: LogWriter;
  private readonly upkeep: Upkeep;
  private closed: Promise<void> | undefined;

  constructor(parts: EraserParts & UpkeepParts) {
    this.parts = parts;
    this.timeTravel = new TimeTravel(parts.indexer, () => this.sync());
    this.writer = new LogWriter(parts.database, parts.documents, parts.indexer);
    this.upkeep = new Upkeep(parts);
  }

  async at(basis: Basis = {}): Promise<Snapshot> {
    this.checkOpen();
    if (basis.txId === undefined && basis.txTime === undefined) await this.parts.follower.freshness();
    else if (!hasReached(this.latest(), basis)) await this.sync();
    return this.timeTravel.at(basis);
  }

  async write<T>(build: (draft: Draft) => T | Promise<T>, options: WriteOptions): Promise<WriteResult<T>> {
    this.checkOpen();
    const { eraser, follower, indexer } = this.parts;
    const { evictions } = indexer;
    // Without the turn, a run of writes to SQLite would keep every read waiting.
    const result = await follower.withLock(() => turn().then(() => this.writer.write(build, options)));
    if (evictions !== indexer.evictions) await eraser.erase();
    return result;
  }

  latest(): TxRef | null {
    return this.parts.indexer.latest();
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
    if (!hasReached(this.latest(), { txId })) await this.sync();
    if (!Number.isInteger(txId) || txId < 0 || txId > this.parts.indexer.txId) return undefined;
    const entry = await this.parts.database.tables.entrySummary(txId);
    return entry ? decodeSummary(entry) : undefined;
  }

  async *log(afterTxId = -1): AsyncGenerator<LoggedTx> {
    this.checkOpen();
    const { database, follower, indexer } = this.parts;
    await follower.freshness();
    for await (const page of database.tables.entries(Math.max(-1, Math.floor(afterTxId)), indexer.txId)) {
      for (const entry of page) yield decodeEntry(entry).tx;
    }
  }

  async documents(contentHashes: Iterable<string>): Promise<ReadonlyMap<string, Document>> {
    this.checkOpen();
    const documents = new Map<string, Document>();
    const texts = await this.parts.documents.texts(contentHashes);
    await eachInTurns(texts, ([hash, text]) => documents.set(hash, parseDocument(text)));
    return documents;
  }

  subscribe(listener: (tx: LoggedTx) => void): () => void {
    return this.parts.indexer.subscribe(listener);
  }

  async checkpoint(): Promise<void> {
    this.checkOpen();
    await this.upkeep.saveCheckpoint();
  }

  close(): Promise<void> {
    return (this.closed ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    await this.upkeep.stop();
    await this.parts.follower.drain();
    // A write that has just evicted something asks for its erasure next.
    await turn();
    await this.parts.eraser.drain();
    await this.parts.database.close();
  }

  private checkOpen(): void {
    if (this.closed) throw new ExplorerError("The store is closed.", { code: "store-closed", kind: "unavailable" });
  }
}

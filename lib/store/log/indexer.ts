import { compact } from "../../datalog/host.ts";
import { emptyDb } from "../../datalog/index.ts";
import { Contents } from "../history/contents.ts";
import type { DocumentStore, TextSource } from "../storage/documents.ts";
import { damaged, isCode, messageOf } from "../errors.ts";
import { decodeEntry, evicts, isIntact, type DecodedEntry } from "./log-entry.ts";
import { forEachYielding, runYielding } from "../batching.ts";
import type { HistorySources } from "../history/snapshot.ts";
import type { Head, Tables } from "../storage/tables.ts";
import { Timelines } from "../history/timelines.ts";
import type { LoggedTx, TxRef } from "../types.ts";
import { deriveAsOfDb, type AsOfDb } from "../history/as-of-db.ts";

const FIRST_ENTITY_ID = 1_000_001;

/** Everything that a node derives from the log. A checkpoint saves exactly this. */
export interface IndexState {
  readonly present: AsOfDb;
  readonly timelines: Timelines;
  /** Each transaction's time, indexed by its id. */
  readonly txTimes: number[];
  /** The hash of the last log entry indexed. */
  readonly hash: string;
  readonly nextEntityId: number;
}

/** Consecutive transactions that have been read from the log but are not yet visible to readers. */
interface PendingBatch {
  readonly txTimes: number[];
  /** The transactions to pass to subscribers. There are none at startup, so a long log is never all in memory. */
  readonly toNotify: LoggedTx[];
  hash: string;
  nextEntityId: number;
  evicts: boolean;
}

export interface IndexerParts {
  readonly storeId: string;
  readonly tables: Tables;
  readonly documents: DocumentStore;
  readonly clock: () => number;
  readonly warn: (message: string) => void;
}

/** Builds a node's in-memory index from the log. Callers must run only one `catchUp` or `applyOwnWrite` at a time. */
export class Indexer implements HistorySources {
  readonly timelines: Timelines;
  readonly txTimes: number[];
  readonly storedTexts: TextSource;
  readonly contents: Contents;
  present: AsOfDb;
  hash: string;
  nextEntityId: number;
  /** Increases whenever an eviction is indexed. Slow work compares it before and after, to notice stale results. */
  evictions = 0;
  private readonly parts: IndexerParts;
  private readonly listeners = new Set<(tx: LoggedTx) => void>();

  constructor(parts: IndexerParts, start?: IndexState) {
    this.parts = parts;
    this.timelines = start?.timelines ?? new Timelines();
    this.storedTexts = parts.documents.texts;
    this.contents = new Contents(this.storedTexts, this.timelines);
    this.txTimes = start?.txTimes ?? [];
    this.present = start?.present ?? { db: emptyDb(), txId: -1, from: parts.clock(), until: Infinity };
    this.hash = start?.hash ?? "";
    this.nextEntityId = start?.nextEntityId ?? FIRST_ENTITY_ID;
  }

  get txId(): number {
    return this.present.txId;
  }

  latest(): TxRef | null {
    return this.txId < 0 ? null : { txId: this.txId, txTime: this.txTimeOf(this.txId) };
  }

  txTimeOf(txId: number): number {
    return this.txTimes[txId];
  }

  /**
   * The current time, but never earlier than what is indexed: another node's clock may be ahead, or ours may step back.
   */
  now(): number {
    return Math.max(this.parts.clock(), this.present.from);
  }

  subscribe(listener: (tx: LoggedTx) => void): () => void {
    // A wrapper, so that subscribing one function twice makes two subscriptions.
    const subscription = (tx: LoggedTx): void => listener(tx);
    this.listeners.add(subscription);
    return () => void this.listeners.delete(subscription);
  }

  /** Reads where the shared log ends. Throws if the log is no longer the one that this node has indexed. */
  async readHead(tables = this.parts.tables): Promise<Head> {
    const { txId, hash } = this;
    const head = await tables.head();
    const continues = head.txId > txId || (head.txId === txId && head.hash === hash);
    if (continues && head.storeId === this.parts.storeId) return head;
    throw damaged(`the log no longer holds transaction ${txId} as this node read it`);
  }

  isBehind(head: Head): boolean {
    return head.txId > this.txId || this.now() >= this.present.until || this.present.lacksRows === true;
  }

  /** Indexes the log up to `head`, and any future-dated version that has become valid. A failure changes nothing. */
  async catchUp(head: Head): Promise<void> {
    while (this.isBehind(head)) {
      try {
        return await this.replay(head);
      } catch (error) {
        // A document may be missing because of an eviction that came after `head`.
        const later = isCode(error, "store-damaged") ? await this.readHead() : head;
        if (later.evictedTxId <= Math.max(head.txId, this.txId)) throw error;
        head = later;
      }
    }
  }

  /** Replays log entries into the timelines, then fetches only the documents that are current after the last one. */
  private async replay(head: Head): Promise<void> {
    const timelines = new Timelines(this.timelines);
    const batch = this.newBatch();
    let { txId } = this;
    for await (const page of this.parts.tables.entries(txId, head.txId)) {
      for (const entry of page) {
        if (entry.txId !== ++txId) throw damaged(`log entry ${txId} is missing`);
        if (!isIntact(entry, batch.hash)) throw damaged(`log entry ${txId} has been changed`);
        const decoded = decodeEntry(entry);
        await forEachYielding(decoded.tx.ops, (op) => timelines.record(op, decoded.tx));
        this.extend(batch, decoded);
      }
    }
    if (txId < head.txId) throw damaged(`log entry ${txId + 1} is missing`);
    const validTime = Math.max(this.now(), batch.txTimes.at(-1) ?? -Infinity);
    const contents = new Contents(this.storedTexts, timelines);
    const asOf = await deriveAsOfDb(this.present, this.timelines, { validTime, txId, timelines, contents });
    // A database that was built from nothing has never held an evicted value.
    const db = batch.evicts && this.txId >= 0 ? await runYielding(compact(asOf.db)) : asOf.db;
    this.publish(batch, timelines, { ...asOf, db, from: validTime });
  }

  /** Indexes a transaction that this node has just committed, reusing its draft's work instead of replaying it. */
  applyOwnWrite(decoded: DecodedEntry, timelines: Timelines, asOf: AsOfDb): void {
    this.publish(this.extend(this.newBatch(), decoded), timelines, asOf);
  }

  private newBatch(): PendingBatch {
    return { txTimes: [], toNotify: [], hash: this.hash, nextEntityId: this.nextEntityId, evicts: false };
  }

  private extend(batch: PendingBatch, { tx, hash, nextEntityId }: DecodedEntry): PendingBatch {
    batch.txTimes.push(tx.txTime);
    if (this.listeners.size > 0) batch.toNotify.push(tx);
    return Object.assign(batch, { hash, nextEntityId, evicts: batch.evicts || evicts(tx) });
  }

  /** Makes the transactions visible, all at once. */
  private publish(batch: PendingBatch, timelines: Timelines, asOf: AsOfDb): void {
    this.present = asOf;
    this.timelines.merge(timelines);
    for (const txTime of batch.txTimes) this.txTimes.push(txTime);
    this.hash = batch.hash;
    this.nextEntityId = batch.nextEntityId;
    if (batch.evicts) {
      this.evictions++;
      this.parts.documents.clearCache();
      this.contents.clearCache();
    }
    for (const tx of batch.toNotify) for (const listener of [...this.listeners]) this.notify(listener, tx);
  }

  private notify(listener: (tx: LoggedTx) => void, tx: LoggedTx): void {
    try {
      listener(tx);
    } catch (error) {
      this.parts.warn(`A subscriber failed on transaction ${tx.txId}: ${messageOf(error)}`);
    }
  }
}

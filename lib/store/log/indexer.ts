import { compact } from "../../datalog/host.ts";
import { emptyDb } from "../../datalog/index.ts";
import type { Documents, TextSource } from "../storage/documents.ts";
import { damaged, isCode, messageOf } from "../failures.ts";
import { decodeEntry, evicts, isIntact, type Recorded } from "./log-entry.ts";
import { eachInTurns } from "../pacing.ts";
import type { Sources } from "../history/snapshot.ts";
import type { Head, Tables } from "../storage/tables.ts";
import { Timelines } from "../history/timelines.ts";
import type { LoggedTx, TxRef } from "../types.ts";
import { shiftView, type View } from "../history/views.ts";

const FIRST_ENTITY_ID = 1_000_001;

/** All that a node derives from the log, which is what a checkpoint saves. */
export interface IndexState {
  readonly present: View;
  readonly timelines: Timelines;
  /** By transaction id. */
  readonly txTimes: number[];
  /** Of the last entry. */
  readonly hash: string;
  readonly nextEntityId: number;
}

/** Consecutive transactions on their way into the index. */
interface Stretch {
  readonly txTimes: number[];
  /** Empty while nobody listens, as at the start, so that a long log is never held whole. */
  readonly announced: LoggedTx[];
  hash: string;
  nextEntityId: number;
  evicts: boolean;
}

export interface IndexerParts {
  readonly storeId: string;
  readonly tables: Tables;
  readonly documents: Documents;
  readonly clock: () => number;
  readonly warn: (message: string) => void;
}

/** A node's place in the log. Its callers let only one `catchUp` or `adopt` run at a time. */
export class Indexer implements Sources {
  readonly timelines: Timelines;
  readonly txTimes: number[];
  readonly texts: TextSource;
  present: View;
  hash: string;
  nextEntityId: number;
  /** Rises with each eviction indexed, so that work begun before one can be told apart. */
  evictions = 0;
  private readonly parts: IndexerParts;
  private readonly listeners = new Set<(tx: LoggedTx) => void>();

  constructor(parts: IndexerParts, start?: IndexState) {
    this.parts = parts;
    this.texts = parts.documents.texts;
    this.timelines = start?.timelines ?? new Timelines();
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

  /** The clock, but never before what is indexed: another node's clock may be ahead, and ours may step back. */
  now(): number {
    return Math.max(this.parts.clock(), this.present.from);
  }

  subscribe(listener: (tx: LoggedTx) => void): () => void {
    const own = (tx: LoggedTx): void => listener(tx);
    this.listeners.add(own);
    return () => void this.listeners.delete(own);
  }

  /** Where the shared log ends. Throws if it does not continue what this node has indexed. */
  async readHead(tables = this.parts.tables): Promise<Head> {
    const { txId, hash } = this;
    const head = await tables.head();
    const continues = head.txId > txId || (head.txId === txId && head.hash === hash);
    if (continues && head.storeId === this.parts.storeId) return head;
    throw damaged(`the log no longer holds transaction ${txId} as this node read it`);
  }

  isBehind(head: Head): boolean {
    return head.txId > this.txId || this.now() >= this.present.until;
  }

  /** Indexes the log up to `head`, and the versions whose valid time has come. All or nothing. */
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

  /** Reads only the documents that are in force at the end, however many versions came before them. */
  private async replay(head: Head): Promise<void> {
    const timelines = new Timelines(this.timelines);
    const stretch = this.newStretch();
    let { txId } = this;
    for await (const page of this.parts.tables.entries(txId, head.txId)) {
      for (const entry of page) {
        if (entry.txId !== ++txId) throw damaged(`log entry ${txId} is missing`);
        if (!isIntact(entry, stretch.hash)) throw damaged(`log entry ${txId} has been changed`);
        const recorded = decodeEntry(entry);
        await eachInTurns(recorded.tx.ops, (op) => timelines.record(op, recorded.tx));
        this.extend(stretch, recorded);
      }
    }
    if (txId < head.txId) throw damaged(`log entry ${txId + 1} is missing`);
    const validTime = Math.max(this.now(), stretch.txTimes.at(-1) ?? -Infinity);
    const view = await shiftView(this.present, this.timelines, { validTime, txId, timelines, texts: this.texts });
    this.install(stretch, timelines, { ...view, from: validTime });
  }

  /** Takes this node's own transaction, once it is durable, as its draft has indexed it. */
  adopt(recorded: Recorded, timelines: Timelines, view: View): void {
    this.install(this.extend(this.newStretch(), recorded), timelines, view);
  }

  private newStretch(): Stretch {
    return { txTimes: [], announced: [], hash: this.hash, nextEntityId: this.nextEntityId, evicts: false };
  }

  private extend(stretch: Stretch, { tx, hash, nextEntityId }: Recorded): Stretch {
    stretch.txTimes.push(tx.txTime);
    if (this.listeners.size > 0) stretch.announced.push(tx);
    return Object.assign(stretch, { hash, nextEntityId, evicts: stretch.evicts || evicts(tx) });
  }

  /** Makes the transactions visible, all at once. */
  private install(stretch: Stretch, timelines: Timelines, view: View): void {
    this.present = stretch.evicts ? { ...view, db: compact(view.db) } : view;
    this.timelines.merge(timelines);
    for (const txTime of stretch.txTimes) this.txTimes.push(txTime);
    this.hash = stretch.hash;
    this.nextEntityId = stretch.nextEntityId;
    if (stretch.evicts) {
      this.evictions++;
      this.parts.documents.forget();
    }
    for (const tx of stretch.announced) for (const listener of [...this.listeners]) this.tell(listener, tx);
  }

  private tell(listener: (tx: LoggedTx) => void, tx: LoggedTx): void {
    try {
      listener(tx);
    } catch (error) {
      this.parts.warn(`A subscriber failed on transaction ${tx.txId}: ${messageOf(error)}`);
    }
  }
}

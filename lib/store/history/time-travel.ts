import PQueue from "p-queue";
import { ExplorerError } from "../../support/errors.ts";
import { isCode, outOfSyncData } from "../errors.ts";
import type { Indexer } from "../log/indexer.ts";
import { StoreSnapshot } from "./snapshot.ts";
import type { Basis, Snapshot, TxRef } from "../types.ts";
import { withinMemory } from "./view-memory.ts";
import { covers, deriveAsOfDb, type AsOfDb } from "./as-of-db.ts";

/** The most databases in each of the two caches. Their memory has a limit too. */
const CACHE_SIZE = 8;

/** Gives snapshots at any transaction and valid time that this node has indexed, and caches the latest used. */
export class TimeTravel {
  private readonly indexer: Indexer;
  private readonly sync: () => Promise<unknown>;
  /** Past databases are built one at a time, which bounds memory and lets equal requests share the result. */
  private readonly builds = new PQueue({ concurrency: 1 });
  private readonly snapshots = new WeakMap<AsOfDb, Snapshot>();
  /** The databases after the latest transactions, newest first, for clients that read at the one they just wrote. */
  private recent: AsOfDb[] = [];
  /** The past databases that were asked for, most recently used first. */
  private requested: AsOfDb[] = [];
  private readonly maxBytes: number;
  private evictions: number;

  constructor(indexer: Indexer, sync: () => Promise<unknown>, maxBytes: number) {
    this.maxBytes = maxBytes;
    this.indexer = indexer;
    this.sync = sync;
    this.evictions = indexer.evictions;
    indexer.subscribe(() => {
      if (this.evictions !== indexer.evictions) [this.recent, this.requested] = [[], []];
      this.evictions = indexer.evictions;
      if (this.recent[0] !== indexer.present) this.recent = [indexer.present, ...this.recent].slice(0, CACHE_SIZE);
      this.trim();
    });
  }

  async at(basis: Basis): Promise<Snapshot> {
    const txId = this.resolve(basis);
    const validTime = basis.validTime ?? this.indexer.now();
    const asOf = this.find(txId, validTime) ?? (await this.builds.add(() => this.build(txId, validTime)));
    if (basis.validTime !== undefined) return new StoreSnapshot(asOf, validTime, this.indexer);
    const snapshot = this.snapshots.get(asOf) ?? new StoreSnapshot(asOf, validTime, this.indexer);
    this.snapshots.set(asOf, snapshot);
    return snapshot;
  }

  private resolve(basis: Basis): number {
    const latest = this.indexer.latest();
    if (!hasReached(latest, basis)) throw outOfSync(basis, latest);
    if (basis.txTime === undefined) return Math.max(-1, basis.txId ?? this.indexer.txId);
    const { txId, txTime } = basis;
    // Backdated transactions may share a time.
    if (txId !== undefined && this.indexer.txTimeOf(txId) === txTime) return txId;
    const found = this.indexer.txTimes.findLastIndex((time) => time <= txTime);
    if (txId === undefined || txId === found) return found;
    throw new ExplorerError(`Transaction ${txId} was not the latest at ${new Date(txTime).toISOString()}.`, {
      code: "tx-id-mismatch",
      hint: "Give either a transaction's id or a time.",
    });
  }

  private find(txId: number, validTime: number): AsOfDb | undefined {
    const fits = (asOf: AsOfDb): boolean => asOf.txId === txId && covers(asOf, validTime);
    if (fits(this.indexer.present)) return this.indexer.present;
    const requested = this.requested.find(fits);
    if (requested) this.markUsed(requested);
    return requested ?? this.recent.find(fits);
  }

  private markUsed(asOf: AsOfDb): void {
    this.requested = [asOf, ...this.requested.filter((other) => other !== asOf)].slice(0, CACHE_SIZE);
  }

  /** The one last asked for is kept whatever its size, or each request of a page about the past would build it again. */
  private trim(): void {
    const kept = withinMemory([...this.requested, ...this.recent], this.indexer.present, this.maxBytes);
    this.requested = this.requested.filter((asOf, at) => at === 0 || kept.has(asOf));
    this.recent = this.recent.filter((asOf) => kept.has(asOf));
  }

  /** Builds a past database. Starts again if an eviction, from any node, is indexed meanwhile. */
  private async build(txId: number, validTime: number): Promise<AsOfDb> {
    for (;;) {
      const { present, timelines, contents, evictions } = this.indexer;
      try {
        const asOf =
          this.find(txId, validTime) ??
          (await deriveAsOfDb(present, timelines, { txId, validTime, timelines, contents }));
        if (evictions !== this.indexer.evictions) continue;
        this.markUsed(asOf);
        this.trim();
        return asOf;
      } catch (error) {
        if (isCode(error, "store-damaged")) await this.sync();
        if (evictions === this.indexer.evictions) throw error;
      }
    }
  }
}

/** Whether a log that ends at `latest` includes the transaction id and time that are asked for. */
export function hasReached(latest: TxRef | null, { txId, txTime }: Basis): boolean {
  if (txId !== undefined && txId > (latest?.txId ?? -1)) return false;
  return txTime === undefined || (latest !== null && txTime <= latest.txTime);
}

function outOfSync({ txId, txTime }: Basis, latest: TxRef | null): ExplorerError {
  const wanted = txTime === undefined ? `transaction ${txId}` : `transaction time ${new Date(txTime).toISOString()}`;
  const end = latest ? `ends with transaction ${latest.txId}, at ${new Date(latest.txTime).toISOString()}` : "is empty";
  return new ExplorerError(`The log has not reached ${wanted}: it ${end}.`, {
    code: "node-out-of-sync",
    data: outOfSyncData({ txId, txTime }, latest),
  });
}

import { ExplorerError } from "../../support/errors.ts";
import { isCode, shortfall } from "../failures.ts";
import type { Indexer } from "../log/indexer.ts";
import { Queue } from "../pacing.ts";
import { StoreSnapshot } from "./snapshot.ts";
import type { Basis, Snapshot, TxRef } from "../types.ts";
import { covers, shiftView, type View } from "./views.ts";

/** How many views are kept, of each kind. They share most of their memory with the present. */
const VIEWS_KEPT = 8;

/** Snapshots of what a node has indexed. */
export class TimeTravel {
  private readonly indexer: Indexer;
  private readonly sync: () => Promise<unknown>;
  /** One view is made at a time, which bounds memory and lets equal requests share it. */
  private readonly making = new Queue();
  private readonly snapshots = new WeakMap<View, Snapshot>();
  /** Former presents, for clients that name the transaction they have just written. Newest first, as is `visited`. */
  private recent: View[] = [];
  private visited: View[] = [];
  private evictions: number;

  constructor(indexer: Indexer, sync: () => Promise<unknown>) {
    this.indexer = indexer;
    this.sync = sync;
    this.evictions = indexer.evictions;
    indexer.subscribe(() => {
      if (this.evictions !== indexer.evictions) [this.recent, this.visited] = [[], []];
      this.evictions = indexer.evictions;
      if (this.recent[0] !== indexer.present) this.recent = [indexer.present, ...this.recent].slice(0, VIEWS_KEPT);
    });
  }

  async at(basis: Basis): Promise<Snapshot> {
    const txId = this.resolve(basis);
    const validTime = basis.validTime ?? this.indexer.now();
    const view = this.find(txId, validTime) ?? (await this.making.run(() => this.make(txId, validTime)));
    if (basis.validTime !== undefined) return new StoreSnapshot(view, validTime, this.indexer);
    const snapshot = this.snapshots.get(view) ?? new StoreSnapshot(view, validTime, this.indexer);
    this.snapshots.set(view, snapshot);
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

  private find(txId: number, validTime: number): View | undefined {
    const fits = (view: View): boolean => view.txId === txId && covers(view, validTime);
    if (fits(this.indexer.present)) return this.indexer.present;
    const visited = this.visited.find(fits);
    if (visited) this.visit(visited);
    return visited ?? this.recent.find(fits);
  }

  private visit(view: View): void {
    this.visited = [view, ...this.visited.filter((other) => other !== view)].slice(0, VIEWS_KEPT);
  }

  /** Starts again if an eviction comes in between, from this node or another. */
  private async make(txId: number, validTime: number): Promise<View> {
    for (;;) {
      const { present, timelines, texts, evictions } = this.indexer;
      try {
        const view =
          this.find(txId, validTime) ?? (await shiftView(present, timelines, { txId, validTime, timelines, texts }));
        if (evictions !== this.indexer.evictions) continue;
        this.visit(view);
        return view;
      } catch (error) {
        if (isCode(error, "store-damaged")) await this.sync();
        if (evictions === this.indexer.evictions) throw error;
      }
    }
  }
}

export function hasReached(latest: TxRef | null, { txId, txTime }: Basis): boolean {
  if (txId !== undefined && txId > (latest?.txId ?? -1)) return false;
  return txTime === undefined || (latest !== null && txTime <= latest.txTime);
}

function outOfSync({ txId, txTime }: Basis, latest: TxRef | null): ExplorerError {
  const wanted = txTime === undefined ? `transaction ${txId}` : `transaction time ${new Date(txTime).toISOString()}`;
  const end = latest ? `ends with transaction ${latest.txId}, at ${new Date(latest.txTime).toISOString()}` : "is empty";
  return new ExplorerError(`The log has not reached ${wanted}: it ${end}.`, {
    code: "node-out-of-sync",
    data: shortfall({ txId, txTime }, latest),
  });
}

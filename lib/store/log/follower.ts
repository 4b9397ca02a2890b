import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { ExplorerError } from "../../support/errors.ts";
import { isCode, messageOf, outOfSyncData } from "../errors.ts";
import type { Indexer } from "./indexer.ts";
import type { Head } from "../storage/tables.ts";
import { hasReached } from "../history/time-travel.ts";
import type { Basis, Lag, TxRef } from "../types.ts";

/** A read of the present first checks where the log ends, unless that was checked this recently. */
const FRESH_MS = 20;
/** How long a read waits for that check, and then for catching up, before it uses what is already indexed. */
const CHECK_TIMEOUT_MS = 500;
const CATCH_UP_TIMEOUT_MS = 5000;
/** How long a read waits for a transaction id that the database, if it is a replica, may be about to receive. */
const REPLICA_LAG_MS = 2000;

/**
 * Keeps a node's index up to date with the log that all nodes share, and lets one task at a time change the index.
 * Suppose that this node has indexed transaction 4, and another node has since written 5 and 6:
 *
 *   a read calls `refresh`      the head row says 6, so the indexer replays 5 and 6, and the read sees them
 *   a second read, meanwhile    waits for the same check
 *   a read within FRESH_MS      does not check at all
 *   the database is down        one warning; reads use the index as it is until a background poll succeeds
 */
export class Follower {
  /** Set once a poll finds the log damaged or rolled back, until a poll succeeds. */
  damage: ExplorerError | undefined;
  private readonly indexer: Indexer;
  private readonly warn: (message: string) => void;
  private readonly queue = new PQueue({ concurrency: 1 });
  private writes = 0;
  private checkedAt = -Infinity;
  private failing = false;
  private headTxId = -1;
  private caughtUpAt = 0;
  private stopped = false;
  private check: { readonly done: Promise<Head | undefined>; readonly doneOrTimedOut: Promise<unknown> } | undefined;

  constructor(indexer: Indexer, warn: (message: string) => void) {
    this.indexer = indexer;
    this.warn = warn;
  }

  /** Runs `task` while nothing else in this process can change the index. */
  async withLock<T>(task: () => Promise<T>): Promise<T> {
    this.writes++;
    return this.queue.add(task).finally(() => this.writes--);
  }

  async sync(): Promise<void> {
    await this.catchUpTo(await this.indexer.readHead());
  }

  /** Catches up if `basis` is past what is indexed, and then waits briefly for a transaction id that is still missing. */
  async reach(basis: Basis): Promise<void> {
    const deadline = performance.now() + REPLICA_LAG_MS;
    if (!hasReached(this.indexer.latest(), basis)) await this.sync();
    while (!hasReached(this.indexer.latest(), { txId: basis.txId }) && performance.now() < deadline) {
      await sleep(FRESH_MS);
      if (this.stopped) return;
      await settlesWithin(this.refresh(), deadline - performance.now());
    }
  }

  /**
   * Starts a check of the log if one is due, and returns what a read of the present should wait for. It never rejects,
   * so reads keep working while the database is down.
   */
  refresh(): Promise<unknown> | undefined {
    // A write catches up by itself. It may also be the caller, and would then wait for its own lock.
    if (this.failing || this.writes > 0) return undefined;
    if (!this.check && performance.now() - this.checkedAt > FRESH_MS) void this.poll();
    return this.check?.doneOrTimedOut;
  }

  /** Like `sync`, but shares a check that is already running, and warns instead of throwing. */
  poll(): Promise<Head | undefined> {
    if (this.check) return this.check.done;
    this.checkedAt = performance.now();
    const head = this.indexer.readHead();
    const done = head
      .then((found) => this.catchUpTo(found))
      .then(
        (found) => this.succeeded(found),
        (error: unknown) => this.failed(error),
      )
      .finally(() => (this.check = undefined));
    const doneOrTimedOut = settlesWithin(head, CHECK_TIMEOUT_MS).then(
      (inTime) => inTime && settlesWithin(done, CATCH_UP_TIMEOUT_MS),
    );
    this.check = { done, doneOrTimedOut };
    return done;
  }

  async awaitTx(wanted: Basis, timeoutMs: number, stopped: () => boolean): Promise<TxRef> {
    const deadline = performance.now() + timeoutMs;
    for (let first = true; ; first = false) {
      const latest = this.indexer.latest();
      if (latest && hasReached(latest, wanted)) return latest;
      if (stopped()) throw new ExplorerError("The wait was cancelled.", { code: "cancelled", kind: "cancelled" });
      if (!first && performance.now() >= deadline) throw timedOut(timeoutMs, wanted, latest);
      if (!first) await sleep(FRESH_MS);
      await settlesWithin(this.refresh(), Math.max(FRESH_MS, deadline - performance.now()));
    }
  }

  lag(): Lag {
    return { transactions: Math.max(0, this.headTxId - this.indexer.txId), ms: performance.now() - this.caughtUpAt };
  }

  async drain(): Promise<void> {
    this.stopped = true;
    await this.queue.onIdle();
    await settlesWithin(this.check?.done, CHECK_TIMEOUT_MS);
  }

  private async catchUpTo(head: Head): Promise<Head> {
    const readAt = performance.now();
    this.headTxId = head.txId;
    if (this.indexer.isBehind(head)) await this.queue.add(() => this.indexer.catchUp(head));
    this.caughtUpAt = Math.max(this.caughtUpAt, readAt);
    return head;
  }

  private succeeded(head: Head): Head {
    if (this.failing) this.warn("This node follows the log again.");
    this.failing = false;
    this.damage = undefined;
    return head;
  }

  private failed(error: unknown): undefined {
    const isNewDamage = !this.damage && isCode(error, "store-damaged");
    if (isNewDamage && error instanceof ExplorerError) this.damage = error;
    if (!this.failing || isNewDamage) this.warn(`${messageOf(error)} Reads go on from what this node has indexed.`);
    this.failing = true;
    return undefined;
  }
}

/** Whether `task` settles within `ms`, which is capped at CATCH_UP_TIMEOUT_MS. */
function settlesWithin(task: Promise<unknown> | undefined, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.max(0, Math.min(ms, CATCH_UP_TIMEOUT_MS)), false);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    Promise.resolve(task).then(settled, settled);
  });
}

function timedOut(timeoutMs: number, { txId, txTime }: Basis, available: TxRef | null): ExplorerError {
  const wanted =
    txTime === undefined ? `Transaction ${txId ?? 0}` : `A transaction at or after ${new Date(txTime).toISOString()}`;
  return new ExplorerError(`${wanted} did not arrive within ${timeoutMs} ms.`, {
    code: "await-timeout",
    kind: "unavailable",
    data: outOfSyncData({ txId, txTime }, available),
  });
}

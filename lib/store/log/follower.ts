import { setTimeout as sleep } from "node:timers/promises";
import { ExplorerError } from "../../support/errors.ts";
import { messageOf, shortfall } from "../failures.ts";
import type { Indexer } from "./indexer.ts";
import { Queue } from "../pacing.ts";
import type { Head } from "../storage/tables.ts";
import { hasReached } from "../history/time-travel.ts";
import type { Basis, TxRef } from "../types.ts";

/** A read of the present looks at the shared log first, unless that was done this recently. */
const FRESH_MS = 20;
/** How long a read waits for the database's answer, and then for catching up, before it takes what is indexed. */
const CHECK_PATIENCE_MS = 500;
const CATCH_UP_PATIENCE_MS = 5000;

/** Keeps a node's index at the end of the shared log, and lets one task at a time move it. */
export class Follower {
  private readonly indexer: Indexer;
  private readonly warn: (message: string) => void;
  private readonly queue = new Queue();
  private writes = 0;
  private checkedAt = -Infinity;
  private failing = false;
  private check: { readonly done: Promise<Head | undefined>; readonly patience: Promise<unknown> } | undefined;

  constructor(indexer: Indexer, warn: (message: string) => void) {
    this.indexer = indexer;
    this.warn = warn;
  }

  /** Runs a task during which only the task itself moves the index. */
  async withLock<T>(task: () => Promise<T>): Promise<T> {
    this.writes++;
    return this.queue.run(task).finally(() => this.writes--);
  }

  async sync(): Promise<void> {
    await this.reach(await this.indexer.readHead());
  }

  /** What a read of the present should wait for, if anything. It never fails, so reads outlast the database. */
  freshness(): Promise<unknown> | undefined {
    // A write catches up by itself, and may be the very caller.
    if (this.failing || this.writes > 0) return undefined;
    if (!this.check && performance.now() - this.checkedAt > FRESH_MS) void this.poll();
    return this.check?.patience;
  }

  /** As `sync`, but joins a check under way, and warns instead of throwing. */
  poll(): Promise<Head | undefined> {
    if (this.check) return this.check.done;
    this.checkedAt = performance.now();
    const head = this.indexer.readHead();
    const done = head
      .then((found) => this.reach(found))
      .then(
        (found) => this.succeeded(found),
        (error: unknown) => this.failed(error),
      )
      .finally(() => (this.check = undefined));
    const patience = within(head, CHECK_PATIENCE_MS).then((soon) => soon && within(done, CATCH_UP_PATIENCE_MS));
    this.check = { done, patience };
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
      await within(this.freshness(), Math.max(FRESH_MS, deadline - performance.now()));
    }
  }

  async drain(): Promise<void> {
    await this.queue.drain();
    await within(this.check?.done, CHECK_PATIENCE_MS);
  }

  private async reach(head: Head): Promise<Head> {
    if (this.indexer.isBehind(head)) await this.queue.run(() => this.indexer.catchUp(head));
    return head;
  }

  private succeeded(head: Head): Head {
    if (this.failing) this.warn("This node follows the log again.");
    this.failing = false;
    return head;
  }

  private failed(error: unknown): undefined {
    if (!this.failing) this.warn(`${messageOf(error)} Reads go on from what this node has indexed.`);
    this.failing = true;
    return undefined;
  }
}

/** Whether `task` settles in time. */
function within(task: Promise<unknown> | undefined, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.min(ms, CATCH_UP_PATIENCE_MS), false);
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
    data: shortfall({ txId, txTime }, available),
  });
}

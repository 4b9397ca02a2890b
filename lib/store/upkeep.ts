import { encodeCheckpoint } from "./checkpoint-file.ts";
import type { Checkpoints } from "./checkpoints.ts";
import type { Documents } from "./documents.ts";
import { messageOf } from "./failures.ts";
import type { Follower } from "./follower.ts";
import type { Indexer } from "./indexer.ts";
import { Queue } from "./pacing.ts";
import type { Database } from "./storage/database.ts";
import type { Head } from "./storage/tables.ts";

const POLL_MS = 200;
/** How long an erasure is left to the node that began it, and how long after a failure it is tried again. */
const ERASURE_RETRY_MS = 3000;

export interface UpkeepParts {
  readonly database: Database;
  readonly documents: Documents;
  readonly indexer: Indexer;
  readonly follower: Follower;
  readonly checkpoints: Checkpoints | undefined;
  readonly checkpointIntervalMs: number;
  readonly warn: (message: string) => void;
}

/** What a node does unasked: following the log, finishing evictions and saving checkpoints. */
export class Upkeep {
  private readonly parts: UpkeepParts;
  private readonly erasures = new Queue();
  private readonly saves = new Queue();
  private timer: NodeJS.Timeout | undefined;
  private checkpointAt = Infinity;
  private erasureAt = Infinity;
  /** The latest eviction that this node's checkpoints are known to be rid of. */
  private prunedTxId = -1;

  constructor(parts: UpkeepParts) {
    this.parts = parts;
  }

  start(): void {
    this.planCheckpoint();
    this.timer = setInterval(() => void this.tick(), Math.min(POLL_MS, this.parts.checkpointIntervalMs)).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await Promise.all([this.erasures.drain(), this.saves.drain()]);
  }

  /**
   * An eviction deletes rows as it commits. This removes what is left: their bytes in files and buckets, and older
   * checkpoints. The head says whether that has been done, so any node finishes what a crash or a failure cut short.
   */
  erase(): Promise<void> {
    const { database, documents, checkpoints, warn } = this.parts;
    return this.erasures
      .run(async () => {
        const { evictedTxId, erasedTxId } = await database.tables.head();
        const steps: (() => Promise<unknown> | undefined)[] = [];
        if (erasedTxId < evictedTxId)
          steps.push(
            () => database.scrub(),
            () => documents.sweep(),
          );
        if (this.prunedTxId < evictedTxId) steps.push(() => checkpoints?.prune());
        await tryEach(steps);
        this.prunedTxId = evictedTxId;
        if (erasedTxId >= evictedTxId) return;
        await database.exclusively(async (tables) => {
          if ((await tables.head()).erasedTxId < evictedTxId) await tables.moveHead({ erasedTxId: evictedTxId });
        });
      })
      .catch((error: unknown) => warn(`An eviction is not yet fully erased, and will be retried. ${messageOf(error)}`))
      .finally(() => (this.erasureAt = Infinity));
  }

  /** Saves a checkpoint, unless one is up to date or was saved after `since`. */
  saveCheckpoint(since = Infinity): Promise<void> {
    const { checkpoints, indexer, follower } = this.parts;
    return this.saves.run(async () => {
      if (!(await checkpoints?.isDue(indexer.txId, since))) return;
      const [txId, bytes] = await follower.alone(async () => [indexer.txId, await encodeCheckpoint(indexer)] as const);
      // Should an eviction overtake the upload, its own pruning misses this checkpoint. Ours must then get through.
      await checkpoints?.save(txId, bytes).finally(() => (this.prunedTxId = -1));
      await checkpoints?.prune();
    });
  }

  private async tick(): Promise<void> {
    const head = await this.parts.follower.poll();
    if (!head || !this.timer) return;
    if (this.isErasureDue(head)) void this.erase();
    if (performance.now() < this.checkpointAt || this.saves.busy) return;
    this.planCheckpoint();
    await this.saveCheckpoint(Date.now() - this.parts.checkpointIntervalMs / 2).catch((error: unknown) =>
      this.parts.warn(`No checkpoint was saved. ${messageOf(error)}`),
    );
  }

  private isErasureDue({ evictedTxId, erasedTxId }: Head): boolean {
    if (this.erasures.busy || Math.min(erasedTxId, this.prunedTxId) >= evictedTxId) return false;
    this.erasureAt = Math.min(this.erasureAt, performance.now() + ERASURE_RETRY_MS);
    return performance.now() >= this.erasureAt;
  }

  /** At random, so that nodes started together do not save together. */
  private planCheckpoint(): void {
    this.checkpointAt = performance.now() + this.parts.checkpointIntervalMs * (0.5 + Math.random());
  }
}

/** Runs every step even if one fails, and then throws the first failure. */
async function tryEach(steps: readonly (() => Promise<unknown> | undefined)[]): Promise<void> {
  const failures: unknown[] = [];
  for (const step of steps) await step()?.catch((error: unknown) => failures.push(error));
  if (failures.length > 0) throw failures[0];
}

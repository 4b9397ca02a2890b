import PQueue from "p-queue";
import { encodeCheckpoint } from "./checkpoints/checkpoint-file.ts";
import type { Checkpoints } from "./checkpoints/checkpoints.ts";
import type { EvictionCleanup } from "./eviction/cleanup.ts";
import { messageOf } from "./errors.ts";
import type { Follower } from "./log/follower.ts";
import type { Indexer } from "./log/indexer.ts";

const POLL_MS = 200;
/** A node skips its checkpoint if any node has saved one within this fraction of the interval. */
const RECENT_FRACTION = 0.75;

export interface BackgroundTaskParts {
  readonly indexer: Indexer;
  readonly follower: Follower;
  readonly cleanup: EvictionCleanup;
  readonly checkpoints: Checkpoints | undefined;
  readonly checkpointIntervalMs: number;
  readonly warn: (message: string) => void;
}

/** A node's periodic work: polling the log, finishing interrupted evictions and saving checkpoints. */
export class BackgroundTasks {
  private readonly parts: BackgroundTaskParts;
  private readonly saves = new PQueue({ concurrency: 1 });
  private timer: NodeJS.Timeout | undefined;
  private checkpointAt = Infinity;

  constructor(parts: BackgroundTaskParts) {
    this.parts = parts;
    this.scheduleCheckpoint();
    this.timer = setInterval(() => void this.tick(), Math.min(POLL_MS, parts.checkpointIntervalMs)).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await this.saves.onIdle();
  }

  /** Saves a checkpoint, unless one is up to date or was saved after `since`. */
  saveCheckpoint(since = Infinity): Promise<void> {
    const { checkpoints, cleanup, indexer, follower } = this.parts;
    return this.saves.add(async () => {
      if (!checkpoints || !(await checkpoints.isDue(indexer.txId, since))) return;
      const [txId, bytes] = await follower.withLock(
        async () => [indexer.txId, await encodeCheckpoint(indexer)] as const,
      );
      await checkpoints.save(txId, bytes).finally(() => cleanup.onCheckpointSaved());
      await checkpoints.prune();
    });
  }

  private async tick(): Promise<void> {
    const { follower, cleanup, checkpointIntervalMs, warn } = this.parts;
    const head = await follower.poll();
    if (!head || !this.timer) return;
    cleanup.runIfOverdue(head);
    if (performance.now() < this.checkpointAt || this.saves.pending > 0) return;
    this.scheduleCheckpoint();
    await this.saveCheckpoint(Date.now() - checkpointIntervalMs * RECENT_FRACTION).catch((error: unknown) =>
      warn(`No checkpoint was saved. ${messageOf(error)}`),
    );
  }

  /** Picks the time of the next checkpoint at random, so that nodes started together do not save together. */
  private scheduleCheckpoint(): void {
    this.checkpointAt = performance.now() + this.parts.checkpointIntervalMs * (RECENT_FRACTION + Math.random() / 2);
  }
}

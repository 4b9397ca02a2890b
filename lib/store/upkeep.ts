import { encodeCheckpoint } from "./checkpoints/checkpoint-file.ts";
import type { Checkpoints } from "./checkpoints/checkpoints.ts";
import type { Eraser } from "./eviction/eraser.ts";
import { messageOf } from "./failures.ts";
import type { Follower } from "./log/follower.ts";
import type { Indexer } from "./log/indexer.ts";
import { Queue } from "./pacing.ts";

const POLL_MS = 200;
/** A node leaves it be if any node has saved a checkpoint within this share of the interval. */
const RECENT_SHARE = 0.75;

export interface UpkeepParts {
  readonly indexer: Indexer;
  readonly follower: Follower;
  readonly eraser: Eraser;
  readonly checkpoints: Checkpoints | undefined;
  readonly checkpointIntervalMs: number;
  readonly warn: (message: string) => void;
}

/** What a node does unasked: following the log, finishing evictions and saving checkpoints. */
export class Upkeep {
  private readonly parts: UpkeepParts;
  private readonly saves = new Queue();
  private timer: NodeJS.Timeout | undefined;
  private checkpointAt = Infinity;

  constructor(parts: UpkeepParts) {
    this.parts = parts;
    this.planCheckpoint();
    this.timer = setInterval(() => void this.tick(), Math.min(POLL_MS, parts.checkpointIntervalMs)).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    this.timer = undefined;
    await this.saves.drain();
  }

  /** Saves a checkpoint, unless one is up to date or was saved after `since`. */
  saveCheckpoint(since = Infinity): Promise<void> {
    const { checkpoints, eraser, indexer, follower } = this.parts;
    return this.saves.run(async () => {
      if (!checkpoints || !(await checkpoints.isDue(indexer.txId, since))) return;
      const [txId, bytes] = await follower.withLock(
        async () => [indexer.txId, await encodeCheckpoint(indexer)] as const,
      );
      await checkpoints.save(txId, bytes).finally(() => eraser.noteCheckpoint());
      await checkpoints.prune();
    });
  }

  private async tick(): Promise<void> {
    const { follower, eraser, checkpointIntervalMs, warn } = this.parts;
    const head = await follower.poll();
    if (!head || !this.timer) return;
    eraser.watch(head);
    if (performance.now() < this.checkpointAt || this.saves.busy) return;
    this.planCheckpoint();
    await this.saveCheckpoint(Date.now() - checkpointIntervalMs * RECENT_SHARE).catch((error: unknown) =>
      warn(`No checkpoint was saved. ${messageOf(error)}`),
    );
  }

  /** At random, so that nodes started together do not save together. */
  private planCheckpoint(): void {
    this.checkpointAt = performance.now() + this.parts.checkpointIntervalMs * (RECENT_SHARE + Math.random() / 2);
  }
}

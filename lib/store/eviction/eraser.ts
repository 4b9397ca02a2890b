import type { Checkpoints } from "../checkpoints/checkpoints.ts";
import type { Documents } from "../storage/documents.ts";
import { messageOf } from "../failures.ts";
import { Queue } from "../pacing.ts";
import type { Database } from "../storage/database.ts";
import type { Head } from "../storage/tables.ts";

/** How long an erasure is left to the node that began it. The wait doubles with each failure. */
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 60_000;

export interface EraserParts {
  readonly database: Database;
  readonly documents: Documents;
  readonly checkpoints: Checkpoints | undefined;
  readonly warn: (message: string) => void;
}

/**
 * An eviction deletes rows as it commits. This removes what is left: their bytes in files and buckets, and older
 * checkpoints. The head says whether that has been done, so any node finishes what a crash or a failure cut short.
 */
export class Eraser {
  private readonly parts: EraserParts;
  private readonly queue = new Queue();
  /** The latest eviction for which this node has taken each step. */
  private readonly done = { scrub: -1, sweep: -1, prune: -1 };
  private waitMs = FIRST_WAIT_MS;
  private dueAt = Infinity;

  constructor(parts: EraserParts) {
    this.parts = parts;
  }

  /** Warns rather than throws, since the eviction itself has been committed. */
  erase(): Promise<void> {
    return this.queue.run(async () => {
      try {
        await this.takeSteps();
        this.waitMs = FIRST_WAIT_MS;
      } catch (error) {
        this.parts.warn(`An eviction is not yet fully erased, and will be retried. ${messageOf(error)}`);
        this.waitMs = Math.min(2 * this.waitMs, LONGEST_WAIT_MS);
      }
      this.dueAt = Infinity;
    });
  }

  /** Starts erasing if something has been left for long enough. */
  watch({ evictedTxId, erasedTxId }: Head): void {
    if (this.queue.busy || Math.min(erasedTxId, this.done.prune) >= evictedTxId) return;
    this.dueAt = Math.min(this.dueAt, performance.now() + this.waitMs);
    if (performance.now() >= this.dueAt) void this.erase();
  }

  /** An eviction may have overtaken the upload, and then its pruning has missed the new checkpoint. */
  noteCheckpoint(): void {
    void this.queue.run(() => Promise.resolve((this.done.prune = -1)));
  }

  drain(): Promise<void> {
    return this.queue.drain();
  }

  private async takeSteps(): Promise<void> {
    const { database, documents, checkpoints } = this.parts;
    const { evictedTxId, erasedTxId } = await database.tables.head();
    // One place being out of reach is no reason to leave the content in the others.
    const failures: unknown[] = [];
    const take = async (step: keyof Eraser["done"], run: () => Promise<void>): Promise<void> => {
      if (this.done[step] >= evictedTxId) return;
      await run().then(
        () => (this.done[step] = evictedTxId),
        (error: unknown) => failures.push(error),
      );
    };
    // Each node prunes, as each may have a folder of its own.
    await take("prune", async () => checkpoints?.prune());
    if (erasedTxId < evictedTxId) {
      await take("scrub", () => database.scrub());
      await take("sweep", () => documents.sweep());
    }
    if (failures.length > 0) throw failures[0];
    if (erasedTxId >= evictedTxId) return;
    await database.exclusively(async (tables) => {
      if ((await tables.head()).erasedTxId < evictedTxId) await tables.moveHead({ erasedTxId: evictedTxId });
    });
  }
}

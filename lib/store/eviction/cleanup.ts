import PQueue from "p-queue";
import type { Checkpoints } from "../checkpoints/checkpoints.ts";
import type { DocumentStore } from "../storage/documents.ts";
import { messageOf } from "../errors.ts";
import type { Database } from "../storage/database.ts";
import type { Head } from "../storage/tables.ts";

/** How long to leave a cleanup to the node that began it before taking over. The wait doubles with each failure. */
const FIRST_WAIT_MS = 2000;
const LONGEST_WAIT_MS = 60_000;

export interface EvictionCleanupParts {
  readonly database: Database;
  readonly documents: DocumentStore;
  readonly checkpoints: Checkpoints | undefined;
  readonly warn: (message: string) => void;
}

/**
 * The second half of an eviction. The evicting transaction deletes rows, but their bytes remain in database files,
 * buckets and older checkpoints. This class removes those, and records its progress in the head row:
 *
 *   transaction 7 evicts and commits     evictedTxId 7, erasedTxId -1
 *   the node crashes                     another node sees erasedTxId < evictedTxId and takes over
 *   prune, vacuum and sweep succeed      evictedTxId 7, erasedTxId 7
 */
export class EvictionCleanup {
  private readonly parts: EvictionCleanupParts;
  private readonly queue = new PQueue({ concurrency: 1 });
  /** For each step, the id of the latest evicting transaction for which this node has completed it. */
  private readonly done = { vacuum: -1, sweep: -1, prune: -1 };
  private waitMs = FIRST_WAIT_MS;
  private dueAt = Infinity;
  /** Why the last run failed. A retry that fails for the same reasons does not warn again. */
  private lastReasons = "";

  constructor(parts: EvictionCleanupParts) {
    this.parts = parts;
  }

  /** Runs the steps still to do. A failure is only a warning, since the eviction itself has already committed. */
  run({ isRetry = false } = {}): Promise<void> {
    return this.queue.add(async () => {
      const failures = await this.runSteps().catch((error: unknown) => [error]);
      const reasons = failures.map(messageOf).join(" ");
      if (reasons && !(isRetry && reasons === this.lastReasons)) {
        this.parts.warn(`An eviction is not yet fully erased, and will be retried. ${reasons}`);
      }
      this.lastReasons = reasons;
      this.waitMs = reasons ? Math.min(2 * this.waitMs, LONGEST_WAIT_MS) : FIRST_WAIT_MS;
      this.dueAt = Infinity;
    });
  }

  /** Called on every poll of the log. Starts a cleanup if one has been outstanding for longer than the wait. */
  runIfOverdue({ evictedTxId, erasedTxId }: Head): void {
    const isOutstanding = this.done.prune < evictedTxId || (this.parts.database.isWritable && erasedTxId < evictedTxId);
    if (this.queue.pending > 0 || !isOutstanding) return;
    this.dueAt = Math.min(this.dueAt, performance.now() + this.waitMs);
    if (performance.now() >= this.dueAt) void this.run({ isRetry: true });
  }

  /**
   * Makes the next cleanup prune again. If an eviction committed while this node was uploading a checkpoint, its
   * cleanup missed that checkpoint.
   */
  onCheckpointSaved(): void {
    void this.queue.add(() => Promise.resolve((this.done.prune = -1)));
  }

  drain(): Promise<void> {
    return this.queue.onIdle();
  }

  /** Returns the errors of the steps that failed. */
  private async runSteps(): Promise<unknown[]> {
    const { database, documents, checkpoints } = this.parts;
    const { evictedTxId, erasedTxId } = await database.tables.head();
    // A failed step does not stop the others: an unreachable bucket is no reason to leave content in the database.
    const failures: unknown[] = [];
    const runStep = async (step: keyof EvictionCleanup["done"], run: () => Promise<void>): Promise<void> => {
      if (this.done[step] >= evictedTxId) return;
      await run().then(
        () => (this.done[step] = evictedTxId),
        (error: unknown) => failures.push(error),
      );
    };
    // Prune even if another node has finished the cleanup: each node may have its own checkpoint folder.
    await runStep("prune", async () => checkpoints?.prune());
    if (erasedTxId >= evictedTxId) return failures;
    if (!database.isWritable) return [...failures, "This node is read-only, and leaves that to one that is not."];
    await runStep("vacuum", () => database.vacuum());
    await runStep("sweep", () => documents.sweep(evictedTxId));
    if (failures.length > 0) return failures;
    await database.writeTransaction(async (tables) => {
      if ((await tables.head()).erasedTxId < evictedTxId) await tables.updateHead({ erasedTxId: evictedTxId });
    });
    return [];
  }
}

import type { Blobs } from "../storage/blobs/blobs.ts";
import { decodeCheckpoint, LOG_HASH_BYTES, logHashOf } from "./checkpoint-file.ts";
import { messageOf, sharedWithAnotherLog } from "../errors.ts";
import type { IndexState } from "../log/indexer.ts";
import type { Head, Tables } from "../storage/tables.ts";

const PREFIX = "checkpoint-";
/** `checkpoint-STORE_ID-TX_ID-SAVED_AT.bin`. A further suffix marks a file that was never completely written. */
const NAME = /^checkpoint-([\da-f-]{36})-(\d+)-(\d+)\.bin(\..+)?$/;
/** How many checkpoints are kept: the newest, and spares in case it is damaged. */
const CHECKPOINTS_KEPT = 3;
const OF_ANOTHER_LOG = "it was made from another log. Give each copy of a database its own CHECKPOINT_URL";

interface ListedCheckpoint {
  readonly name: string;
  readonly storeId: string;
  readonly txId: number;
  readonly savedAt: number;
  readonly complete: boolean;
}

/**
 * A store's saved indexes, in a folder or bucket that other nodes, and other stores, may use too. A copy of the database
 * has the same store id. Once its log has left a checkpoint here, this one neither saves nor deletes any.
 */
export class Checkpoints {
  private readonly blobs: Blobs;
  private readonly tables: Tables;
  private readonly storeId: string;
  private readonly warn: (message: string) => void;
  private readonly unusable = new Set<string>();

  constructor(blobs: Blobs, tables: Tables, storeId: string, warn: (message: string) => void) {
    this.blobs = blobs;
    this.tables = tables;
    this.storeId = storeId;
    this.warn = warn;
  }

  /** Loads the newest usable checkpoint. A node can always replay the log instead, so failures are only warnings. */
  async restore(head: Head): Promise<IndexState | undefined> {
    const all = await this.list().catch((error: unknown) => {
      this.warn(`${messageOf(error)} Starting without a checkpoint.`);
      return [];
    });
    const foreign = all.find(({ storeId }) => storeId !== this.storeId);
    if (foreign) this.warnSkipped(foreign, "it belongs to another store");
    for (const checkpoint of all) {
      if (checkpoint.storeId !== this.storeId || checkpoint.txId < head.evictedTxId) continue;
      try {
        return await this.load(checkpoint);
      } catch (error) {
        this.warnSkipped(checkpoint, messageOf(error).replace(/\.$/, ""));
      }
    }
    return undefined;
  }

  /** Whether to save a checkpoint: not if the newest, from any node, already has `txId` or was saved after `since`. */
  async isDue(txId: number, since: number): Promise<boolean> {
    const own = await this.own();
    const newest = own.find((checkpoint) => this.isUsable(checkpoint));
    if (txId < 0 || (newest && (newest.txId >= txId || newest.savedAt > since))) return false;
    const shared = await this.sharingError(own);
    if (shared) this.warn(`No checkpoint was saved. ${shared.message}`);
    return !shared;
  }

  async save(txId: number, bytes: Uint8Array): Promise<void> {
    await this.blobs.put(`${PREFIX}${this.storeId}-${String(txId).padStart(10, "0")}-${Date.now()}.bin`, bytes);
  }

  /** Deletes surplus and unusable checkpoints, and all from before the latest eviction, which hold evicted data. */
  async prune(): Promise<void> {
    const { evictedTxId } = await this.tables.head();
    const own = await this.own();
    const shared = await this.sharingError(own);
    if (shared) throw shared;
    const kept = own
      .filter((checkpoint) => this.isUsable(checkpoint) && checkpoint.txId >= evictedTxId)
      .slice(0, CHECKPOINTS_KEPT);
    // Another node may still be writing an incomplete file that is newer than all the kept ones.
    const isBeingWritten = ({ complete, txId, savedAt }: ListedCheckpoint): boolean =>
      !complete && txId >= evictedTxId && kept.every((other) => other.savedAt <= savedAt);
    for (const checkpoint of own)
      if (!kept.includes(checkpoint) && !isBeingWritten(checkpoint)) await this.blobs.remove(checkpoint.name);
  }

  private async load(checkpoint: ListedCheckpoint): Promise<IndexState> {
    const { name, complete } = checkpoint;
    if (!complete) throw new Error("it is incomplete");
    if (await this.isOfAnotherLog(checkpoint)) throw new Error(OF_ANOTHER_LOG);
    const bytes = await this.blobs.get(name);
    if (!bytes) throw new Error("it has just been pruned");
    try {
      const state = decodeCheckpoint(bytes);
      const entry = await this.tables.entrySummary(state.present.txId);
      if (entry?.hash !== state.hash) throw new Error(OF_ANOTHER_LOG);
      return state;
    } catch (error) {
      this.unusable.add(name);
      throw error;
    }
  }

  private async sharingError(checkpoints: readonly ListedCheckpoint[]): Promise<Error | undefined> {
    const names: string[] = [];
    for (const checkpoint of checkpoints) if (await this.isOfAnotherLog(checkpoint)) names.push(checkpoint.name);
    return names.length > 0 ? sharedWithAnotherLog(this.blobs.place, names) : undefined;
  }

  /** Whether it was made after an entry that our log lacks. A file too damaged to say counts as ours. */
  private async isOfAnotherLog({ name, txId }: ListedCheckpoint): Promise<boolean> {
    const entry = await this.tables.entrySummary(txId);
    if (!entry) return true;
    const start = await this.blobs.get(name, LOG_HASH_BYTES);
    return ((start && logHashOf(start)) ?? entry.hash) !== entry.hash;
  }

  private isUsable({ name, complete }: ListedCheckpoint): boolean {
    return complete && !this.unusable.has(name);
  }

  private warnSkipped({ name }: ListedCheckpoint, reason: string): void {
    this.warn(`Passing over ${name} in ${this.blobs.place}: ${reason}.`);
  }

  private async own(): Promise<ListedCheckpoint[]> {
    return (await this.list()).filter(({ storeId }) => storeId === this.storeId);
  }

  /** Newest first. */
  private async list(): Promise<ListedCheckpoint[]> {
    const found = (await this.blobs.list(PREFIX)).flatMap((name) => {
      const [, storeId, txId, savedAt, suffix] = NAME.exec(name) ?? [];
      return storeId ? { name, storeId, txId: Number(txId), savedAt: Number(savedAt), complete: !suffix } : [];
    });
    return found.sort((a, b) => b.txId - a.txId || b.savedAt - a.savedAt);
  }
}

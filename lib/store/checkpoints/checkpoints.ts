import type { Blobs } from "../storage/blobs/blobs.ts";
import { decodeCheckpoint } from "./checkpoint-file.ts";
import { messageOf } from "../failures.ts";
import type { IndexState } from "../log/indexer.ts";
import type { Head, Tables } from "../storage/tables.ts";

const PREFIX = "checkpoint-";
/** The store's id, the last transaction, when it was saved, and the suffix of one that was never finished. */
const NAME = /^checkpoint-([\da-f-]{36})-(\d+)-(\d+)\.bin(\..+)?$/;
/** One to start from, and spares in case that one is damaged. */
const KEPT = 3;

interface Saved {
  readonly name: string;
  readonly storeId: string;
  readonly txId: number;
  readonly savedAt: number;
  readonly whole: boolean;
}

/** A store's saved indexes, in a folder or bucket that other nodes, and other stores, may use too. */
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

  /** The newest that is sound. Checkpoints only save time, so nothing here is an error. */
  async restore(head: Head): Promise<IndexState | undefined> {
    const all = await this.list().catch((error: unknown) => {
      this.warn(`${messageOf(error)} Starting without a checkpoint.`);
      return [];
    });
    const foreign = all.find(({ storeId }) => storeId !== this.storeId);
    if (foreign) this.passOver(foreign, "it belongs to another store");
    for (const saved of all) {
      if (saved.storeId !== this.storeId || saved.txId < head.evictedTxId) continue;
      try {
        return await this.load(saved);
      } catch (error) {
        this.passOver(saved, messageOf(error).replace(/\.$/, ""));
      }
    }
    return undefined;
  }

  /** False if the newest one, by whichever node, is up to date or was saved after `since`. */
  async isDue(txId: number, since: number): Promise<boolean> {
    const newest = (await this.own()).find((saved) => this.isUsable(saved));
    return txId >= 0 && (!newest || (newest.txId < txId && newest.savedAt <= since));
  }

  async save(txId: number, bytes: Uint8Array): Promise<void> {
    await this.blobs.put(`${PREFIX}${this.storeId}-${String(txId).padStart(10, "0")}-${Date.now()}.bin`, bytes);
  }

  /** Removes the old, the unusable, and all from before the latest eviction. */
  async prune(): Promise<void> {
    const { evictedTxId } = await this.tables.head();
    const own = await this.own();
    const kept = own.filter((saved) => this.isUsable(saved) && saved.txId >= evictedTxId).slice(0, KEPT);
    // An unfinished one that is newer than all the others may still be being written.
    const underWay = ({ whole, txId, savedAt }: Saved): boolean =>
      !whole && txId >= evictedTxId && kept.every((other) => other.savedAt <= savedAt);
    for (const saved of own) if (!kept.includes(saved) && !underWay(saved)) await this.blobs.remove(saved.name);
  }

  private async load({ name, whole }: Saved): Promise<IndexState> {
    if (!whole) throw new Error("it is incomplete");
    const bytes = await this.blobs.get(name);
    if (!bytes) throw new Error("it has just been pruned");
    try {
      const state = decodeCheckpoint(bytes);
      const entry = await this.tables.entrySummary(state.present.txId);
      if (entry?.hash !== state.hash) throw new Error("it was made from another log");
      return state;
    } catch (error) {
      this.unusable.add(name);
      throw error;
    }
  }

  private isUsable({ name, whole }: Saved): boolean {
    return whole && !this.unusable.has(name);
  }

  private passOver({ name }: Saved, reason: string): void {
    this.warn(`Passing over ${name} in ${this.blobs.place}: ${reason}.`);
  }

  private async own(): Promise<Saved[]> {
    return (await this.list()).filter(({ storeId }) => storeId === this.storeId);
  }

  /** Newest first. */
  private async list(): Promise<Saved[]> {
    const found = (await this.blobs.list(PREFIX)).flatMap((name) => {
      const [, storeId, txId, savedAt, suffix] = NAME.exec(name) ?? [];
      return storeId ? { name, storeId, txId: Number(txId), savedAt: Number(savedAt), whole: !suffix } : [];
    });
    return found.sort((a, b) => b.txId - a.txId || b.savedAt - a.savedAt);
  }
}

import PQueue from "p-queue";
import { messageOf, sharedWithAnotherLog } from "../errors.ts";
import type { Blobs } from "./blobs/blobs.ts";
import type { Tables } from "./tables.ts";

/** A log entry, named by its id and its hash. The hash covers every earlier entry too. */
interface LogPosition {
  readonly txId: number;
  readonly hash: string;
}

interface Marker extends LogPosition {
  readonly name: string;
}

/**
 * Tells whether a copy of the database uses the same bucket. A copy has the same store id, so each commit leaves an
 * empty object in the bucket, `log-STORE_ID-TX_ID-HASH`, and a marker for an entry that our log lacks is another log's:
 *
 *   the database is copied after transaction 4
 *   the original commits 5          leaves log-…-5-aaa
 *   the copy commits 5, evicting    leaves log-…-5-bbb, finds log-…-5-aaa, and does not sweep
 *
 * A marker stands for all the entries before it, so older markers of the same log are deleted.
 */
export class LogMarkers {
  private readonly blobs: Blobs;
  private readonly tables: Tables;
  private readonly prefix: string;
  private readonly warn: (message: string) => void;
  private readonly queue = new PQueue({ concurrency: 1 });
  /** The newest marker that this node has left, and the newest position that it has been asked to mark. */
  private left: Marker | undefined;
  private wanted: LogPosition = { txId: -1, hash: "" };

  constructor(blobs: Blobs, tables: Tables, storeId: string, warn: (message: string) => void) {
    this.blobs = blobs;
    this.tables = tables;
    this.prefix = `log-${storeId}-`;
    this.warn = warn;
  }

  /** Marks a committed entry. Calls that wait share one marker. A failure is a warning, as the commit stands. */
  async mark({ txId, hash }: LogPosition): Promise<void> {
    if (txId > this.wanted.txId) this.wanted = { txId, hash };
    await this.queue
      .add(() => this.markWanted())
      .catch((error: unknown) => this.warn(`Transaction ${txId} has left no log marker. ${messageOf(error)}`));
  }

  /** Throws `storage-shared` if another log has left a marker. Otherwise deletes all markers but the newest. */
  async checkAndTidy(): Promise<void> {
    const markers = await this.list();
    const foreign: string[] = [];
    for (const { name, txId, hash } of markers) {
      if ((await this.tables.entrySummary(txId))?.hash !== hash) foreign.push(name);
    }
    if (foreign.length > 0) throw sharedWithAnotherLog(this.blobs.place, foreign);
    for (const { name } of markers.slice(1)) await this.blobs.remove(name);
  }

  drain(): Promise<void> {
    return this.queue.onIdle();
  }

  private async markWanted(): Promise<void> {
    const { left, wanted } = this;
    if (wanted.txId <= (left?.txId ?? -1)) return;
    const name = `${this.prefix}${wanted.txId}-${wanted.hash}`;
    await this.blobs.put(name, new Uint8Array());
    this.left = { ...wanted, name };
    // No write waits for this, and a marker that stays behind does no harm.
    if (left) void this.queue.add(() => this.blobs.remove(left.name)).catch(() => undefined);
  }

  /** Newest first. */
  private async list(): Promise<Marker[]> {
    const markers = (await this.blobs.list(this.prefix)).flatMap((name) => {
      const [, txId, hash] = /^(\d+)-([\da-f]+)$/.exec(name.slice(this.prefix.length)) ?? [];
      return hash ? { name, txId: Number(txId), hash } : [];
    });
    return markers.sort((a, b) => b.txId - a.txId);
  }
}

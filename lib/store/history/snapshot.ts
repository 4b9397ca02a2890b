import { documentOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { ednEqual } from "../../edn/index.ts";
import type { Contents } from "./contents.ts";
import { documentText, hashGivenAs, idHash, parseDocument, textHash } from "../log/hashes.ts";
import { type TimelineEntry, entryAt, nextChange, selectHistory, type Timeline } from "./timeline.ts";
import type { Timelines } from "./timelines.ts";
import type { Document, EntityId, HistoryOptions, Snapshot, TxRef, Version } from "../types.ts";
import { asPut, type AsOfDb } from "./as-of-db.ts";

/** Where a snapshot finds what a database value lacks: other versions, documents' texts and transaction times. */
export interface HistorySources {
  readonly timelines: Timelines;
  readonly contents: Contents;
  txTimeOf(txId: number): number;
}

/**
 * Whether `hash` already belongs to an id other than `id`. XTDB's hashes ignore the type, so `:d1` and `49` have the
 * same one, and neither may read or write the other's entity.
 */
export function collides(timelines: Timelines, hash: string, id: EntityId): boolean {
  const holder = timelines.holderOf(hash, id);
  return holder !== undefined && hashGivenAs(id) === undefined && !ednEqual(holder, id);
}

export class StoreSnapshot implements Snapshot {
  readonly db: Db;
  readonly tx: TxRef | null;
  readonly validTime: number;
  private readonly txId: number;
  private readonly sources: HistorySources;

  constructor({ db, txId }: Pick<AsOfDb, "db" | "txId">, validTime: number, sources: HistorySources) {
    this.db = db;
    this.tx = txId < 0 ? null : { txId, txTime: sources.txTimeOf(txId) };
    this.validTime = validTime;
    this.txId = txId;
    this.sources = sources;
  }

  async document(id: EntityId): Promise<Document | undefined> {
    const { contentHash } = this.version(id) ?? {};
    if (!contentHash) return undefined;
    // A row in a block, and most documents, can be rebuilt exactly from their datoms, which saves a read from storage.
    const { timelines, contents } = this.sources;
    const rebuilt = documentOf(this.db, timelines.resolve(id));
    if (rebuilt && (timelines.blocks.find(contentHash) || textHash(documentText(rebuilt)) === contentHash))
      return rebuilt;
    const text = (await contents.texts([contentHash])).get(contentHash);
    return text === undefined ? undefined : parseDocument(text);
  }

  version(id: EntityId): Version | undefined {
    const [hash, timeline] = this.timelineOf(id);
    const entry = asPut(entryAt(timeline, this.validTime, this.txId));
    return entry && this.describe(hash, entry);
  }

  validUntil(id: EntityId): number | undefined {
    const [, timeline] = this.timelineOf(id);
    const contentAt = (time: number): string | null => entryAt(timeline, time, this.txId)?.contentHash ?? null;
    const content = contentAt(this.validTime);
    let next = this.validTime;
    do next = nextChange(timeline, next, this.txId);
    while (next < Infinity && contentAt(next) === content);
    return next === Infinity ? undefined : next;
  }

  history(id: EntityId, options: HistoryOptions): Version[] {
    const [hash, timeline] = this.timelineOf(id);
    const known = timeline.filter(({ validTime, txId }) => validTime <= this.validTime && txId <= this.txId);
    return selectHistory(
      known.map((entry) => this.describe(hash, entry)),
      options,
    );
  }

  private timelineOf(id: EntityId): [string, Timeline] {
    const [hash, { timelines }] = [idHash(id), this.sources];
    return [hash, collides(timelines, hash, id) ? [] : timelines.of(hash, timelines.resolve(id))];
  }

  private describe(idHash: string, entry: TimelineEntry): Version {
    return { idHash, ...entry, txTime: this.sources.txTimeOf(entry.txId) };
  }
}

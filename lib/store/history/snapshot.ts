import { documentOf } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import { ednEqual } from "../../edn/index.ts";
import type { TextSource } from "../storage/documents.ts";
import { documentText, hashGivenAs, idHash, parseDocument, textHash } from "../log/hashes.ts";
import { type TimelineEntry, entryAt, nextChange, selectHistory, type Timeline } from "./timeline.ts";
import type { Timelines } from "./timelines.ts";
import type { Document, EntityId, HistoryOptions, Snapshot, TxRef, Version } from "../types.ts";
import { stored, type View } from "./views.ts";

/** Where a snapshot looks up what its database value does not hold. */
export interface Sources {
  readonly timelines: Timelines;
  readonly texts: TextSource;
  txTimeOf(txId: number): number;
}

/** XTDB's hashes leave out the type, so that `:d1` and `49` share one. Such an id must not reach the other's entity. */
export function collides(timelines: Timelines, hash: string, id: EntityId): boolean {
  const holder = timelines.idOf(hash);
  return holder !== undefined && hashGivenAs(id) === undefined && !ednEqual(holder, id);
}

export class StoreSnapshot implements Snapshot {
  readonly db: Db;
  readonly tx: TxRef | null;
  readonly validTime: number;
  private readonly txId: number;
  private readonly sources: Sources;

  constructor({ db, txId }: Pick<View, "db" | "txId">, validTime: number, sources: Sources) {
    this.db = db;
    this.tx = txId < 0 ? null : { txId, txTime: sources.txTimeOf(txId) };
    this.validTime = validTime;
    this.txId = txId;
    this.sources = sources;
  }

  async document(id: EntityId): Promise<Document | undefined> {
    const { contentHash, idHash } = this.version(id) ?? {};
    if (!contentHash || !idHash) return undefined;
    // Most documents are just their datoms, and then need no storage.
    const rebuilt = documentOf(this.db, this.sources.timelines.idOf(idHash) ?? id);
    if (rebuilt && textHash(documentText(rebuilt)) === contentHash) return rebuilt;
    const text = (await this.sources.texts([contentHash])).get(contentHash);
    return text === undefined ? undefined : parseDocument(text);
  }

  version(id: EntityId): Version | undefined {
    const [hash, timeline] = this.timelineOf(id);
    const entry = stored(entryAt(timeline, this.validTime, this.txId));
    return entry && this.describe(hash, entry);
  }

  validUntil(id: EntityId): number | undefined {
    const next = nextChange(this.timelineOf(id)[1], this.validTime, this.txId);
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
    return [hash, collides(timelines, hash, id) ? [] : timelines.of(hash)];
  }

  private describe(idHash: string, entry: TimelineEntry): Version {
    return { idHash, ...entry, txTime: this.sources.txTimeOf(entry.txId) };
  }
}

import { attribute, checkDocuments, type DocumentChange, transactWith, withDocuments } from "../../datalog/host.ts";
import type { Db, TxInput, TxReport } from "../../datalog/index.ts";
import { type Edn, ednEqual } from "../../edn/index.ts";
import type { TextSource } from "../storage/documents.ts";
import { checkedIdHash, checkTimes, idOfDocument } from "./draft-checks.ts";
import { forEachEdit } from "./edits.ts";
import { Eviction } from "../eviction/eviction.ts";
import { isCode } from "../errors.ts";
import { documentText, idHash, parseDocument, textHash } from "../log/hashes.ts";
import type { Indexer } from "../log/indexer.ts";
import { yieldToEventLoop } from "../batching.ts";
import { type NewDocument, newDocument } from "./new-document.ts";
import { collides, type HistorySources, StoreSnapshot } from "../history/snapshot.ts";
import { entryAt, nextChange, wouldCover } from "../history/timeline.ts";
import { Timelines } from "../history/timelines.ts";
import type { Document, Draft, EntityId, LoggedOp, LoggedTx, Origin, Snapshot, TxRef, ValidRange } from "../types.ts";
import { covers, requireText, deriveAsOfDb, asPut, type AsOfDb } from "../history/as-of-db.ts";

const PUTS_PER_YIELD = 1000;

/** What a draft produced: the rows to store, and the index as it will be once they are durable. */
export interface FinishedDraft {
  readonly tx: LoggedTx;
  readonly nextEntityId: number;
  readonly documents: readonly NewDocument[];
  readonly eviction?: Eviction;
  readonly timelines: Timelines;
  readonly asOf: AsOfDb;
}

/**
 * Builds one transaction in memory, on a fork of the index. Both styles of write end as puts and deletes of whole
 * documents, which is all that the log knows:
 *
 *   step                                         operations logged
 *   put({"xt/id": 1, name: "Storm"})             put 1
 *   apply([{"db/id": 2, name: "Rogue"}])         none yet: entity 2 is noted in `unlogged`
 *   apply([{"db/id": 2, height: 173}])           none yet
 *   finish(origin)                               put 2, one version with both attributes
 *
 * Nothing here writes to storage, so the writer can discard a draft and build it again.
 */
export class StoreDraft implements Draft, HistorySources {
  readonly tx: TxRef;
  readonly timelines: Timelines;
  private readonly indexer: Indexer;
  /** The database before any step. `start.from` is the valid time that counts as now throughout the draft. */
  private readonly start: AsOfDb;
  private readonly ops: LoggedOp[] = [];
  private readonly documents = new Map<string, NewDocument>();
  private readonly eviction = new Eviction();
  private current: Db;
  /** Puts and deletes not yet applied to `current`. They are batched because the engine is faster with many at once. */
  private readonly unapplied = new Map<string, DocumentChange>();
  /** Entities changed by `apply` and not yet logged, so that several batches make one version of each. */
  private unlogged: { readonly before: Db; readonly ids: Map<string, Edn> } | undefined;
  /** The database at the last put's future start time, cached so that a run of such puts builds it only once. */
  private futureDb: { readonly start: number; readonly ops: number; readonly db: Db } | undefined;
  private until: number;
  private nextEntityId: number;
  private abortReason: string | undefined;

  private constructor(indexer: Indexer, start: AsOfDb, txTime: number) {
    this.tx = { txId: start.txId + 1, txTime };
    this.timelines = new Timelines(indexer.timelines);
    this.indexer = indexer;
    this.start = start;
    this.current = start.db;
    this.until = start.until;
    this.nextEntityId = indexer.nextEntityId;
  }

  static async begin(indexer: Indexer, backdatedTo: number | undefined): Promise<StoreDraft> {
    checkTimes(backdatedTo);
    const { present, timelines, texts, txId } = indexer;
    const latestTime = indexer.latest()?.txTime ?? -Infinity;
    // Transaction times strictly increase, unless backdated, so that a time identifies one transaction.
    const now = Math.max(indexer.now(), latestTime + 1);
    const asOf = covers(present, now)
      ? present
      : await deriveAsOfDb(present, timelines, { validTime: now, txId, timelines, texts });
    const txTime = backdatedTo ?? now;
    const fault = txTime < latestTime ? "before the latest transaction's" : txTime > now ? "in the future" : undefined;
    const draft = new StoreDraft(indexer, { ...asOf, from: now }, fault ? now : txTime);
    if (fault) draft.abort(`The transaction time ${new Date(txTime).toISOString()} is ${fault}.`);
    return draft;
  }

  get db(): Db {
    if (this.unapplied.size > 0) this.current = withDocuments(this.current, [...this.unapplied.values()]);
    this.unapplied.clear();
    return this.current;
  }

  readonly texts: TextSource = async (hashes) => {
    const wanted = [...hashes];
    const texts = await this.indexer.texts(wanted.filter((hash) => !this.documents.has(hash)));
    for (const hash of wanted) {
      const own = this.documents.get(hash);
      if (own) texts.set(hash, own.text);
    }
    return texts;
  };

  txTimeOf(txId: number): number {
    return txId === this.tx.txId ? this.tx.txTime : this.indexer.txTimeOf(txId);
  }

  async snapshot(validTime = this.start.from): Promise<Snapshot> {
    checkTimes(validTime);
    await this.logEdits();
    return new StoreSnapshot(await this.asOfDbAt(validTime), validTime, this);
  }

  async apply(data: TxInput): Promise<TxReport> {
    const before = this.db;
    const report = transactWith(before, data, {
      txId: this.tx.txId,
      nextEntityId: this.nextEntityId,
      isTaken: (id) => this.timelines.of(idHash(id)).length > 0,
      declaredOnly: true,
    });
    const { changed, nextEntityId } = report;
    const hashes = changed.map((id) => checkedIdHash(this.timelines, id));
    const { ids } = (this.unlogged ??= { before, ids: new Map() });
    changed.forEach((id, i) => ids.set(hashes[i], id));
    this.current = report.dbAfter;
    this.nextEntityId = nextEntityId;
    await yieldToEventLoop();
    return report;
  }

  async put(document: Document, range: ValidRange = {}): Promise<void> {
    const hash = checkedIdHash(this.timelines, idOfDocument(document));
    checkTimes(range.start, range.end);
    await this.logEdits();
    // Parse the stored text, so that the index holds what a replay would, and no object that the caller can mutate.
    const text = documentText(document);
    const copy = parseDocument(text);
    const change = { id: copy["xt/id"], document: copy, txId: this.tx.txId };
    const checked = await this.checkDeclarations(hash, change, range);
    const isPresent = this.logVersion(hash, change.id, newDocument(hash, text), range);
    if (isPresent && checked) this.current = checked;
    else if (isPresent) this.unapplied.set(hash, change);
    if (this.ops.length % PUTS_PER_YIELD === 0) await yieldToEventLoop();
  }

  async delete(id: EntityId, range: ValidRange = {}): Promise<void> {
    const hash = checkedIdHash(this.timelines, id);
    checkTimes(range.start, range.end);
    await this.logEdits();
    if (this.logVersion(hash, undefined, undefined, range)) this.remove(hash);
  }

  async match(id: EntityId, expected: Document | null, validTime?: number): Promise<boolean> {
    checkTimes(validTime);
    await this.logEdits();
    const hash = idHash(id);
    const timeline = collides(this.timelines, hash, id) ? [] : this.timelines.of(hash);
    const actual = entryAt(timeline, validTime ?? this.tx.txTime)?.contentHash ?? null;
    const contentHash = expected && textHash(documentText(expected));
    this.ops.push({ op: "match", idHash: hash, contentHash, ...(validTime !== undefined && { validTime }) });
    // Different hashes can still be a match: a list equals a vector, though their texts differ.
    const equal = async (): Promise<boolean> =>
      actual !== null && ednEqual(parseDocument(requireText(await this.texts([actual]), actual)), expected);
    if (actual !== contentHash && !(expected && (await equal()))) this.abort(`Entity ${hash} did not match.`);
    return this.abortReason === undefined;
  }

  async evict(id: EntityId): Promise<void> {
    const root = checkedIdHash(this.timelines, id);
    await this.logEdits();
    // Only the schema is needed here, so `current` will do without applying the pending changes.
    for (const hash of await this.eviction.add(root, this.current, this)) {
      this.remove(hash);
      this.record({ op: "evict", idHash: hash });
    }
    for (const { hash, idHash } of this.documents.values()) {
      if (this.timelines.of(idHash).length === 0 && this.eviction.idHashes.has(idHash)) this.documents.delete(hash);
    }
  }

  noteCall(id: EntityId): () => void {
    const call = { op: "call" as const, idHash: idHash(id), count: 0 };
    const first = this.ops.push(call);
    return () => void (call.count = this.ops.length - first);
  }

  abort(reason: string): void {
    this.abortReason ??= reason;
  }

  async finish(origin: Origin): Promise<FinishedDraft> {
    const { abortReason, indexer } = this;
    if (abortReason !== undefined) {
      const tx = { ...this.tx, origin, committed: false, abortReason, ops: [] };
      const asOf = { ...this.start, txId: tx.txId };
      return { tx, nextEntityId: indexer.nextEntityId, documents: [], timelines: new Timelines(), asOf };
    }
    await this.logEdits();
    return {
      tx: { ...this.tx, origin, committed: true, ops: this.ops },
      nextEntityId: this.nextEntityId,
      documents: [...this.documents.values()],
      eviction: this.eviction.idHashes.size > 0 ? this.eviction : undefined,
      timelines: this.timelines,
      asOf: this.present(),
    };
  }

  private present(): AsOfDb {
    return { db: this.db, txId: this.tx.txId, from: this.start.from, until: this.until };
  }

  private async asOfDbAt(validTime: number): Promise<AsOfDb> {
    const [present, { timelines, texts }] = [this.present(), this];
    if (covers(present, validTime)) return present;
    return deriveAsOfDb(present, timelines, { validTime, txId: present.txId, timelines, texts });
  }

  /**
   * Checks a put against the current attribute declarations. Types and cardinalities always apply. A unique value must
   * be free now if the put changes the present, and at the put's start if that is in the future. Returns the present
   * with the put applied, if the check happened to build it.
   */
  private async checkDeclarations(hash: string, change: DocumentChange, range: ValidRange): Promise<Db | undefined> {
    const declared = Object.keys(change.document ?? {}).flatMap((key) => attribute(this.current, key) ?? []);
    if (declared.length === 0) return undefined;
    const [{ start = this.tx.txTime, end }, now] = [range, this.start.from];
    let checked: Db | undefined;
    try {
      checked = checkDocuments(this.db, [change]);
    } catch (error) {
      if (!isCode(error, "unique-conflict") || wouldCover(this.timelines.of(hash), { start, end }, now)) throw error;
    }
    if (start > now && start !== end && declared.some(({ unique }) => unique)) {
      const { futureDb, ops } = this;
      const db =
        futureDb?.start === start && futureDb.ops === ops.length ? futureDb.db : (await this.asOfDbAt(start)).db;
      this.futureDb = { start, ops: ops.length + 1, db: checkDocuments(db, [change]) };
    }
    return checked;
  }

  /** Logs a put or delete for each entity that `apply` has changed since the last call. */
  private async logEdits(): Promise<void> {
    if (!this.unlogged) return;
    const [{ before, ids }, { from: now }] = [this.unlogged, this.start];
    const range = now === this.tx.txTime ? {} : { start: now };
    const versionOf = (hash: string): string | undefined => asPut(entryAt(this.timelines.of(hash), now))?.contentHash;
    this.unlogged = undefined;
    await forEachEdit({ ids, before, after: this.current, versionOf, texts: this.texts }, (edit) => {
      const { id, idHash, content } = edit;
      this.logVersion(idHash, id, content?.stored, range);
      // A replay stamps all of an entity's datoms with its version's transaction. Re-put it so that this index agrees.
      if (edit.existed && content) this.unapplied.set(idHash, { id, document: content.document, txId: this.tx.txId });
    });
  }

  /** Logs a put, or a delete if there is no `document`. Returns whether that is now the entity's current version. */
  private logVersion(
    hash: string,
    id: Edn | undefined,
    document: NewDocument | undefined,
    { start, end }: ValidRange,
  ): boolean {
    const contentHash = document?.hash ?? null;
    if (document) this.documents.set(document.hash, document);
    const op: LoggedOp = document
      ? { op: "put", idHash: hash, contentHash: document.hash }
      : { op: "delete", idHash: hash };
    this.record(Object.assign(op, start !== undefined && { start }, end !== undefined && { end }));
    if (id !== undefined) this.timelines.noteId(hash, id);
    const timeline = this.timelines.of(hash);
    this.until = Math.min(this.until, nextChange(timeline, this.start.from));
    const entry = entryAt(timeline, this.start.from);
    return entry?.txId === this.tx.txId && entry.contentHash === contentHash;
  }

  private record(op: LoggedOp): void {
    this.ops.push(op);
    this.timelines.record(op, this.tx);
  }

  private remove(hash: string): void {
    const id = this.timelines.idOf(hash);
    if (id !== undefined) this.unapplied.set(hash, { id, document: null, txId: this.tx.txId });
  }
}

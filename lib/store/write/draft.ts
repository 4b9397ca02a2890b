import {
  attribute,
  checkDocuments,
  compact,
  type DocumentChange,
  FIRST_TX,
  transactWith,
  withDocuments,
} from "../../datalog/host.ts";
import type { Db, TxInput, TxReport } from "../../datalog/index.ts";
import { type Edn, ednEqual } from "../../edn/index.ts";
import { checkBulkWrite, NO_IDS, type Rows, unionOf, withRows, withTxOf } from "../../datalog/bulk/index.ts";
import { type BlockChange, blocksOf, rewritesWithout, rowsForBlocks } from "../blocks/new-blocks.ts";
import { Contents } from "../history/contents.ts";
import { checkedIdHash, checkTimes, idOfDocument } from "./draft-checks.ts";
import { forEachEdit } from "./edits.ts";
import { Eviction } from "../eviction/eviction.ts";
import { isCode } from "../errors.ts";
import { documentText, idHash, parseDocument, textHash } from "../log/hashes.ts";
import type { Indexer } from "../log/indexer.ts";
import { runYielding, yieldToEventLoop } from "../batching.ts";
import { type NewDocument, newDocument } from "./new-document.ts";
import { collides, type HistorySources, StoreSnapshot } from "../history/snapshot.ts";
import { entryAt, nextChange, wouldCover } from "../history/timeline.ts";
import { Timelines } from "../history/timelines.ts";
import type {
  Document,
  Draft,
  EntityId,
  EntityOp,
  LoggedOp,
  LoggedTx,
  Origin,
  Snapshot,
  TxRef,
  ValidRange,
} from "../types.ts";
import { covers, requireText, deriveAsOfDb, asPut, type AsOfDb } from "../history/as-of-db.ts";

const PUTS_PER_YIELD = 1000;
const IDS_PER_YIELD = 5000;

/** What a draft produced: the rows to store, and the index as it will be once they are durable. */
export interface FinishedDraft {
  readonly tx: LoggedTx;
  readonly nextEntityId: number;
  readonly documents: readonly NewDocument[];
  readonly eviction?: Eviction;
  readonly timelines: Timelines;
  readonly asOf: AsOfDb;
}

/** Entities that have been changed and not yet logged, so that several steps make one version of each. */
interface Unlogged {
  readonly before: Db;
  /** Those changed by `apply`, by the hash of their id. */
  readonly ids: Map<string, Edn>;
  /** The value ids of those changed by `applyRows`, in ascending order. */
  inBulk: Int32Array;
}

/**
 * Builds one transaction in memory, on a fork of the index. Every style of write ends as puts and deletes of whole
 * entities, singly or in blocks, which is all that the log knows:
 *
 *   step                                         operations logged
 *   put({"xt/id": 1, name: "Storm"})             put 1
 *   apply([{"db/id": 2, name: "Rogue"}])         none yet: entity 2 is noted in `unlogged`
 *   apply([{"db/id": 2, height: 173}])           none yet
 *   applyRows(entities 3 to 5000)                none yet
 *   finish(origin)                               two blocks with 3 to 5000; put 2, one version with both attributes
 *
 * Nothing here writes to storage, so the writer can discard a draft and build it again.
 */
export class StoreDraft implements Draft, HistorySources {
  readonly tx: TxRef;
  readonly timelines: Timelines;
  readonly contents: Contents;
  private readonly indexer: Indexer;
  /** The database before any step. `start.from` is the valid time that counts as now throughout the draft. */
  private readonly start: AsOfDb;
  private readonly ops: LoggedOp[] = [];
  private readonly documents = new Map<string, NewDocument>();
  private readonly eviction = new Eviction();
  private current: Db;
  /** Puts and deletes not yet applied to `current`. They are batched because the engine is faster with many at once. */
  private readonly unapplied = new Map<string, DocumentChange>();
  private unlogged: Unlogged | undefined;
  /** The database at the last put's future start time, cached so that a run of such puts builds it only once. */
  private futureDb: { readonly start: number; readonly ops: number; readonly db: Db } | undefined;
  private until: number;
  private nextEntityId: number;
  private abortReason: string | undefined;

  private constructor(indexer: Indexer, start: AsOfDb, txTime: number) {
    this.tx = { txId: start.txId + 1, txTime };
    this.timelines = new Timelines(indexer.timelines);
    this.contents = new Contents((hashes) => this.storedTexts([...hashes]), this.timelines);
    this.indexer = indexer;
    this.start = start;
    this.current = start.db;
    this.until = start.until;
    this.nextEntityId = indexer.nextEntityId;
  }

  static async begin(indexer: Indexer, backdatedTo: number | undefined): Promise<StoreDraft> {
    checkTimes(backdatedTo);
    const { present, timelines, contents, txId } = indexer;
    const latestTime = indexer.latest()?.txTime ?? -Infinity;
    // Transaction times strictly increase, unless backdated, so that a time identifies one transaction.
    const now = Math.max(indexer.now(), latestTime + 1);
    const asOf = covers(present, now)
      ? present
      : await deriveAsOfDb(present, timelines, { validTime: now, txId, timelines, contents });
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
      isTaken: (id) => this.isTaken(id),
      declaredOnly: true,
    });
    const { changed, nextEntityId } = report;
    const hashes = changed.map((id) => checkedIdHash(this.timelines, id));
    const { ids } = (this.unlogged ??= { before, ids: new Map(), inBulk: NO_IDS });
    changed.forEach((id, i) => ids.set(hashes[i], id));
    this.current = report.dbAfter;
    this.nextEntityId = nextEntityId;
    await yieldToEventLoop();
    return report;
  }

  async applyRows(rows: Rows): Promise<void> {
    const before = this.db;
    const result = await runYielding(withRows(before, rows, this.tx.txId));
    await runYielding(checkBulkWrite(result, rows.columns.keys()));
    const unlogged = (this.unlogged ??= { before, ids: new Map(), inBulk: NO_IDS });
    unlogged.inBulk = unionOf(unlogged.inBulk, result.changed);
    this.current = result.db;
  }

  async newEntityIds(count: number): Promise<Int32Array> {
    const [ids, { db }] = [new Int32Array(count), this];
    for (let at = 0; at < count;) {
      // Ids from FIRST_TX up belong to transactions, so the search wraps around, as the engine's does.
      if (this.nextEntityId >= FIRST_TX) this.nextEntityId = 1;
      const id = this.nextEntityId++;
      if (!this.isTaken(id) && !(id <= db.maxEntityId && db.hasFacts(id))) ids[at++] = id;
      if (id % IDS_PER_YIELD === 0) await yieldToEventLoop();
    }
    return ids;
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
    if (this.logVersion(hash, this.timelines.resolve(id), undefined, range))
      this.remove(hash, this.timelines.idOf(hash));
  }

  async match(id: EntityId, expected: Document | null, validTime?: number): Promise<boolean> {
    checkTimes(validTime);
    await this.logEdits();
    const hash = idHash(id);
    const timeline = collides(this.timelines, hash, id) ? [] : this.timelines.of(hash, this.timelines.resolve(id));
    const actual = entryAt(timeline, validTime ?? this.tx.txTime)?.contentHash ?? null;
    const contentHash = expected && textHash(documentText(expected));
    this.ops.push({ op: "match", idHash: hash, contentHash, ...(validTime !== undefined && { validTime }) });
    // Different hashes can still be a match: a list equals a vector, though their texts differ.
    const equal = async (): Promise<boolean> =>
      actual !== null && ednEqual(parseDocument(requireText(await this.contents.texts([actual]), actual)), expected);
    if (actual !== contentHash && !(expected && (await equal()))) this.abort(`Entity ${hash} did not match.`);
    return this.abortReason === undefined;
  }

  async evict(id: EntityId): Promise<void> {
    checkedIdHash(this.timelines, id);
    await this.logEdits();
    // Only the schema is needed here, so `current` will do without applying the pending changes.
    for (const [hash, evicted] of await this.eviction.add(this.timelines.resolve(id), this.current, this)) {
      this.remove(hash, this.timelines.idOf(hash) ?? this.timelines.rowOf(evicted));
      this.record({ op: "evict", idHash: hash }, evicted);
    }
    for (const { hash, idHash } of this.documents.values()) {
      if (this.timelines.of(idHash, undefined).length === 0 && this.eviction.idHashes.has(idHash))
        this.documents.delete(hash);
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
      return {
        tx,
        nextEntityId: indexer.nextEntityId,
        documents: [],
        timelines: new Timelines(indexer.timelines),
        asOf,
      };
    }
    await this.logEdits();
    await this.rewriteBlocks();
    // Evicted values must leave the value table too.
    if (this.eviction.idHashes.size > 0) this.current = await runYielding(compact(this.db));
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
    const [present, { timelines, contents }] = [this.present(), this];
    if (covers(present, validTime)) return present;
    return deriveAsOfDb(present, timelines, { validTime, txId: present.txId, timelines, contents });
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
      if (!isCode(error, "unique-conflict") || wouldCover(this.timelines.of(hash, change.id), { start, end }, now))
        throw error;
    }
    if (start > now && start !== end && declared.some(({ unique }) => unique)) {
      const { futureDb, ops } = this;
      const db =
        futureDb?.start === start && futureDb.ops === ops.length ? futureDb.db : (await this.asOfDbAt(start)).db;
      this.futureDb = { start, ops: ops.length + 1, db: checkDocuments(db, [change]) };
    }
    return checked;
  }

  /** Logs a new version, or a deletion, of each entity that `apply` or `applyRows` has changed since the last call. */
  private async logEdits(): Promise<void> {
    if (!this.unlogged) return;
    const [{ before, ids, inBulk }, { from: now }] = [this.unlogged, this.start];
    const range = now === this.tx.txTime ? {} : { start: now };
    this.unlogged = undefined;
    const rows = await rowsForBlocks(this.current, inBulk, this.timelines, ids);
    if (rows.length > 0) {
      // A replay stamps all of an entity's datoms with its version's transaction, so this index must too.
      this.current = await runYielding(withTxOf(this.current, rows, this.tx.txId));
      for await (const change of blocksOf(before, this.current, rows, range)) this.logBlock(change);
    }
    const versionOf = (hash: string, id: Edn): string | undefined =>
      asPut(entryAt(this.timelines.of(hash, id), now))?.contentHash;
    await forEachEdit({ ids, before, after: this.current, versionOf, sources: this }, (edit) => {
      const { id, idHash, content } = edit;
      this.logVersion(idHash, id, content?.stored, range);
      // Putting the document again stamps its datoms likewise.
      if (edit.existed && content) this.unapplied.set(idHash, { id, document: content.document, txId: this.tx.txId });
    });
  }

  /** Stores again, without the evicted rows, each block that holds one. */
  private async rewriteBlocks(): Promise<void> {
    for await (const change of rewritesWithout(this.eviction.rows, this)) {
      this.eviction.idHashes.add(change.op.block);
      this.documents.delete(change.op.block);
      this.logBlock(change);
    }
  }

  private logBlock({ op, document }: BlockChange): void {
    if (document) this.documents.set(document.hash, document);
    this.ops.push(op);
    this.timelines.record(op, this.tx);
  }

  /** Logs a put, or a delete if there is no `document`. Returns whether that is now the entity's current version. */
  private logVersion(
    hash: string,
    id: EntityId,
    document: NewDocument | undefined,
    { start, end }: ValidRange,
  ): boolean {
    const contentHash = document?.hash ?? null;
    if (document) this.documents.set(document.hash, document);
    const op: EntityOp = document
      ? { op: "put", idHash: hash, contentHash: document.hash }
      : { op: "delete", idHash: hash };
    this.record(Object.assign(op, start !== undefined && { start }, end !== undefined && { end }), id);
    if (document) this.timelines.noteId(hash, id);
    const timeline = this.timelines.of(hash, id);
    this.until = Math.min(this.until, nextChange(timeline, this.start.from));
    const entry = entryAt(timeline, this.start.from);
    return entry?.txId === this.tx.txId && entry.contentHash === contentHash;
  }

  private record(op: EntityOp, id: EntityId): void {
    const row = this.timelines.rowOf(id);
    this.ops.push(Object.assign(op, row !== undefined && { row }));
    this.timelines.record(op, this.tx);
  }

  private remove(hash: string, id: Edn | undefined): void {
    if (id !== undefined) this.unapplied.set(hash, { id, document: null, txId: this.tx.txId });
  }

  private isTaken(id: number): boolean {
    return this.timelines.of(idHash(id), id).length > 0;
  }

  /** The texts of documents and blocks, whether stored already or new in this draft. */
  private async storedTexts(hashes: readonly string[]): Promise<Map<string, string>> {
    const texts = await this.indexer.storedTexts(hashes.filter((hash) => !this.documents.has(hash)));
    for (const hash of hashes) {
      const own = this.documents.get(hash);
      if (own) texts.set(hash, own.text);
    }
    return texts;
  }
}

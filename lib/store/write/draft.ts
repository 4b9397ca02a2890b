import { attribute, checkDocuments, type DocumentChange, transactWith, withDocuments } from "../../datalog/host.ts";
import type { Db, TxInput, TxReport } from "../../datalog/index.ts";
import { type Edn, ednEqual } from "../../edn/index.ts";
import type { TextSource } from "../storage/documents.ts";
import { checkedHash, checkTimes, idOfDocument } from "./draft-checks.ts";
import { eachEdit } from "./edits.ts";
import { Eviction } from "../eviction/eviction.ts";
import { isCode } from "../failures.ts";
import { documentText, idHash, parseDocument, textHash } from "../log/hashes.ts";
import type { Indexer } from "../log/indexer.ts";
import { turn } from "../pacing.ts";
import { type NewDocument, newDocument } from "./new-document.ts";
import { collides, type Sources, StoreSnapshot } from "../history/snapshot.ts";
import { entryAt, nextChange, wouldCover } from "../history/timeline.ts";
import { Timelines } from "../history/timelines.ts";
import type { Document, Draft, EntityId, LoggedOp, LoggedTx, Origin, Snapshot, TxRef, ValidRange } from "../types.ts";
import { covers, requireText, shiftView, stored, type View } from "../history/views.ts";

const PUTS_A_TURN = 1000;

/** A finished draft: what to store, and the index as it will be once that is durable. */
export interface Outcome {
  readonly tx: LoggedTx;
  readonly nextEntityId: number;
  readonly documents: readonly NewDocument[];
  readonly eviction?: Eviction;
  readonly timelines: Timelines;
  readonly view: View;
}

export class StoreDraft implements Draft, Sources {
  readonly tx: TxRef;
  readonly timelines: Timelines;
  private readonly indexer: Indexer;
  /** Before any step. Its span starts at the valid time that counts as now throughout the draft. */
  private readonly start: View;
  private readonly ops: LoggedOp[] = [];
  private readonly documents = new Map<string, NewDocument>();
  private readonly eviction = new Eviction();
  private current: Db;
  /** Puts and deletes that `current` lacks, held back so that the engine takes many at once. */
  private readonly unapplied = new Map<string, DocumentChange>();
  /** Entities changed by `apply` and not yet logged, so that several batches make one version of each. */
  private unlogged: { readonly before: Db; readonly ids: Map<string, Edn> } | undefined;
  /** The database at the future start of the last put, for a run of puts with that start. */
  private ahead: { readonly start: number; readonly ops: number; readonly db: Db } | undefined;
  private until: number;
  private nextEntityId: number;
  private abortReason: string | undefined;

  private constructor(indexer: Indexer, start: View, txTime: number) {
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
    // No two transactions share a time, unless backdated, so that a time names one.
    const now = Math.max(indexer.now(), latestTime + 1);
    const view = covers(present, now)
      ? present
      : await shiftView(present, timelines, { validTime: now, txId, timelines, texts });
    const txTime = backdatedTo ?? now;
    const fault = txTime < latestTime ? "before the latest transaction's" : txTime > now ? "in the future" : undefined;
    const draft = new StoreDraft(indexer, { ...view, from: now }, fault ? now : txTime);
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
    return new StoreSnapshot(await this.viewAt(validTime), validTime, this);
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
    const hashes = changed.map((id) => checkedHash(this.timelines, id));
    const { ids } = (this.unlogged ??= { before, ids: new Map() });
    changed.forEach((id, i) => ids.set(hashes[i], id));
    this.current = report.dbAfter;
    this.nextEntityId = nextEntityId;
    await turn();
    return report;
  }

  async put(document: Document, range: ValidRange = {}): Promise<void> {
    const hash = checkedHash(this.timelines, idOfDocument(document));
    checkTimes(range.start, range.end);
    await this.logEdits();
    // Read back, so that the index holds what a replay would find and nothing that the caller can still change.
    const text = documentText(document);
    const copy = parseDocument(text);
    const change = { id: copy["xt/id"], document: copy, txId: this.tx.txId };
    const checked = await this.checkDeclarations(hash, change, range);
    const isPresent = this.log(hash, change.id, newDocument(hash, text), range);
    if (isPresent && checked) this.current = checked;
    else if (isPresent) this.unapplied.set(hash, change);
    if (this.ops.length % PUTS_A_TURN === 0) await turn();
  }

  async delete(id: EntityId, range: ValidRange = {}): Promise<void> {
    const hash = checkedHash(this.timelines, id);
    checkTimes(range.start, range.end);
    await this.logEdits();
    if (this.log(hash, undefined, undefined, range)) this.remove(hash);
  }

  async match(id: EntityId, expected: Document | null, validTime?: number): Promise<boolean> {
    checkTimes(validTime);
    await this.logEdits();
    const hash = idHash(id);
    const timeline = collides(this.timelines, hash, id) ? [] : this.timelines.of(hash);
    const actual = entryAt(timeline, validTime ?? this.tx.txTime)?.contentHash ?? null;
    const contentHash = expected && textHash(documentText(expected));
    this.ops.push({ op: "match", idHash: hash, contentHash, ...(validTime !== undefined && { validTime }) });
    // A list equals a vector, though their texts differ.
    const equal = async (): Promise<boolean> =>
      actual !== null && ednEqual(parseDocument(requireText(await this.texts([actual]), actual)), expected);
    if (actual !== contentHash && !(expected && (await equal()))) this.abort(`Entity ${hash} did not match.`);
    return this.abortReason === undefined;
  }

  async evict(id: EntityId): Promise<void> {
    const root = checkedHash(this.timelines, id);
    await this.logEdits();
    // The schema alone is needed, which `current` has without the changes held back.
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

  async finish(origin: Origin): Promise<Outcome> {
    const { abortReason, indexer } = this;
    if (abortReason !== undefined) {
      const tx = { ...this.tx, origin, committed: false, abortReason, ops: [] };
      const view = { ...this.start, txId: tx.txId };
      return { tx, nextEntityId: indexer.nextEntityId, documents: [], timelines: new Timelines(), view };
    }
    await this.logEdits();
    return {
      tx: { ...this.tx, origin, committed: true, ops: this.ops },
      nextEntityId: this.nextEntityId,
      documents: [...this.documents.values()],
      eviction: this.eviction.idHashes.size > 0 ? this.eviction : undefined,
      timelines: this.timelines,
      view: this.present(),
    };
  }

  private present(): View {
    return { db: this.db, txId: this.tx.txId, from: this.start.from, until: this.until };
  }

  private async viewAt(validTime: number): Promise<View> {
    const [present, { timelines, texts }] = [this.present(), this];
    if (covers(present, validTime)) return present;
    return shiftView(present, timelines, { validTime, txId: present.txId, timelines, texts });
  }

  /**
   * Today's declarations bind every put, but a unique value need only be free now, or at a start that is yet to come.
   * Returns the present with the change, if checking has made that.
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
      const { ahead, ops } = this;
      const db = ahead?.start === start && ahead.ops === ops.length ? ahead.db : (await this.viewAt(start)).db;
      this.ahead = { start, ops: ops.length + 1, db: checkDocuments(db, [change]) };
    }
    return checked;
  }

  private async logEdits(): Promise<void> {
    if (!this.unlogged) return;
    const [{ before, ids }, { from: now }] = [this.unlogged, this.start];
    const range = now === this.tx.txTime ? {} : { start: now };
    const versionOf = (hash: string): string | undefined => stored(entryAt(this.timelines.of(hash), now))?.contentHash;
    this.unlogged = undefined;
    await eachEdit({ ids, before, after: this.current, versionOf, texts: this.texts }, (edit) => {
      const { id, idHash, content } = edit;
      this.log(idHash, id, content?.stored, range);
      // A replay gives all of an entity's datoms the transaction of its version, and the live index must agree.
      if (edit.existed && content) this.unapplied.set(idHash, { id, document: content.document, txId: this.tx.txId });
    });
  }

  /** Logs a put, or without `document` a delete. True if it is now the entity's present version. */
  private log(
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

import type { Db, TxInput, TxReport } from "../datalog/index.ts";
import type { Edn, EdnRecord } from "../edn/index.ts";

// All times are milliseconds since the epoch.

/** An entity's content. Its id is under `xt/id`. */
export type Document = EdnRecord;

/** An entity's id, or the hash of one as `#xtdb/id "40 hex digits"`. */
export type EntityId = Edn;

export interface TxRef {
  readonly txId: number;
  readonly txTime: number;
}

/** What was true at `validTime` (default: now), as known at a transaction (default: the latest). */
export interface Basis {
  readonly txId?: number;
  readonly txTime?: number;
  readonly validTime?: number;
}

/** Where a transaction came from. It outlives an eviction, so it holds no entity's content. */
export type Origin =
  | { readonly kind: "files"; readonly files: readonly { readonly name: string; readonly sha256: string }[] }
  | { readonly kind: "route"; readonly route: string; readonly user?: string }
  | { readonly kind: "program"; readonly name: string };

/** One entry of an entity's timeline. */
export interface Version extends TxRef {
  readonly idHash: string;
  readonly validTime: number;
  /** Null for a deletion. */
  readonly contentHash: string | null;
}

export interface HistoryOptions {
  readonly order: "asc" | "desc";
  /** Also lists the versions that a later transaction overwrote at the same valid time. */
  readonly withCorrections?: boolean;
  /** Inclusive, in the direction of the order. */
  readonly start?: Basis;
  /** Exclusive, in the direction of the order. */
  readonly end?: Basis;
}

/** The store at one basis. Later writes do not change it, an eviction aside. */
export interface Snapshot {
  readonly db: Db;
  /** Null while the log is empty. */
  readonly tx: TxRef | null;
  /** If none was asked for, a recent time since which nothing has changed. */
  readonly validTime: number;
  /** Exactly as it was put, the order of keys and of set members aside. */
  document(id: EntityId): Promise<Document | undefined>;
  /** Undefined if the entity is absent or deleted here. */
  version(id: EntityId): Version | undefined;
  /** The valid time of the entry after the one that is visible here, if there is one. */
  validUntil(id: EntityId): number | undefined;
  history(id: EntityId, options: HistoryOptions): Version[];
}

/** From `start` (default: the transaction's time) up to, but without, `end` (default: the next version). */
export interface ValidRange {
  readonly start?: number;
  readonly end?: number;
}

/** A transaction in the making. Each step sees the ones before it; none is visible until all are durable. */
export interface Draft {
  readonly tx: TxRef;
  /** The present, with this draft's steps so far. */
  readonly db: Db;
  /** As `db`, with documents and at any valid time. */
  snapshot(validTime?: number): Promise<Snapshot>;
  /** Resolves datom-style data, and logs a put or a delete for each entity that it changed. */
  apply(data: TxInput): Promise<TxReport>;
  put(document: Document, range?: ValidRange): Promise<void>;
  delete(id: EntityId, range?: ValidRange): Promise<void>;
  /** Aborts the transaction, and answers false, unless the entity equals `expected` (null: is absent). */
  match(id: EntityId, expected: Document | null, validTime?: number): Promise<boolean>;
  /** Erases every version of the entity and of its components. */
  evict(id: EntityId): Promise<void>;
  /** Logs that a transaction function was called. Its steps follow, until the returned function is called. */
  noteCall(id: EntityId): () => void;
  /** The transaction takes its id, changes nothing, and the log keeps the reason. */
  abort(reason: string): void;
}

export interface WriteOptions {
  readonly origin: Origin;
  /** A second write with the same key is not applied, and answers as the first did. `build` must return EDN. */
  readonly idempotency?: { readonly key: string; readonly requestHash: string };
  /** Logs the transaction even if it changes nothing. */
  readonly alwaysLog?: boolean;
  /** Backdates the transaction. It aborts if this is before the latest one or in the future. */
  readonly txTime?: number;
}

export interface WriteResult<T> {
  /** Null if nothing changed, so nothing was logged. */
  readonly tx: TxRef | null;
  readonly committed: boolean;
  /** What `build` returned. */
  readonly value: T;
  /** True if the idempotency key had been seen, so `build` did not run. */
  readonly repeated: boolean;
}

/** Operations hold hashes alone, never ids or content. */
export type LoggedOp =
  | ({ readonly op: "put"; readonly idHash: string; readonly contentHash: string } & ValidRange)
  | ({ readonly op: "delete"; readonly idHash: string } & ValidRange)
  | { readonly op: "match"; readonly idHash: string; readonly contentHash: string | null; readonly validTime?: number }
  | { readonly op: "evict"; readonly idHash: string }
  /** The function made the `count` operations that follow, nested calls and theirs included. */
  | { readonly op: "call"; readonly idHash: string; readonly count: number };

export interface TxSummary extends TxRef {
  readonly origin: Origin;
  readonly committed: boolean;
  readonly abortReason?: string;
}

export interface LoggedTx extends TxSummary {
  readonly ops: readonly LoggedOp[];
}

export interface Store {
  /** Throws `node-out-of-sync` for a basis past the end of the shared log. */
  at(basis?: Basis): Promise<Snapshot>;
  /**
   * Runs `build` against the end of the log and appends what it drafted; resolves once that is durable.
   * `build` runs again if another process wrote first, so it must have no other effect. If it throws, nothing is logged.
   */
  write<T>(build: (draft: Draft) => T | Promise<T>, options: WriteOptions): Promise<WriteResult<T>>;
  /** The latest transaction that this node has indexed. */
  latest(): TxRef | null;
  /** Catches up with what other processes have written. */
  sync(): Promise<TxRef | null>;
  /** Waits until this node has indexed the transaction, or one at or after the time. */
  awaitTx(wanted: Pick<Basis, "txId" | "txTime">, timeoutMs: number, signal?: AbortSignal): Promise<TxRef>;
  summary(txId: number): Promise<TxSummary | undefined>;
  /** The log in order, aborted transactions included. */
  log(afterTxId?: number): AsyncIterable<LoggedTx>;
  /** An evicted document is absent from the answer. */
  documents(contentHashes: Iterable<string>): Promise<ReadonlyMap<string, Document>>;
  /** Calls `listener` after each transaction is indexed, whichever process wrote it. Returns how to stop. */
  subscribe(listener: (tx: LoggedTx) => void): () => void;
  /** Saves a checkpoint now, if there is a place for them and the newest is out of date. */
  checkpoint(): Promise<void>;
  /** Finishes the writes under way first. */
  close(): Promise<void>;
}

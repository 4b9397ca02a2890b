import type { Rows } from "../datalog/bulk/index.ts";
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

/** Who wrote, if the server knew: the subject of their token or session, and what they were called then. */
export interface Author {
  readonly user?: string;
  readonly "user-name"?: string;
}

/** Where a transaction came from. An eviction does not erase it, so it must not hold any entity's content. */
export type Origin = Author &
  (
    | { readonly kind: "files"; readonly files: readonly { readonly name: string; readonly sha256: string }[] }
    | { readonly kind: "route"; readonly route: string }
    | { readonly kind: "program"; readonly name: string }
  );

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

/** The store at one basis. Later writes do not change it, except for evictions. */
export interface Snapshot {
  readonly db: Db;
  /** Null while the log is empty. */
  readonly tx: TxRef | null;
  /** The valid time that was asked for, or else a recent time since which nothing has changed. */
  readonly validTime: number;
  /** The entity's document exactly as it was put, except for the order of keys and set members. */
  document(id: EntityId): Promise<Document | undefined>;
  /** Undefined if the entity is absent or deleted here. */
  version(id: EntityId): Version | undefined;
  /** The valid time at which the entity's content next changes, if it does. */
  validUntil(id: EntityId): number | undefined;
  history(id: EntityId, options: HistoryOptions): Version[];
}

/** From `start` (inclusive; default: the transaction's time) to `end` (exclusive; default: the next version). */
export interface ValidRange {
  readonly start?: number;
  readonly end?: number;
}

/** A transaction being built. Each step sees the earlier ones; readers see none until all are durable. */
export interface Draft {
  readonly tx: TxRef;
  /** The present, with this draft's steps so far. */
  readonly db: Db;
  /** Like `db`, but with documents and history, and at any valid time. */
  snapshot(validTime?: number): Promise<Snapshot>;
  /** Resolves datom-style data, and logs a put or a delete for each entity that it changed. */
  apply(data: TxInput): Promise<TxReport>;
  /**
   * Gives many entities exactly these values for the attributes that the rows name, which must be declared. The
   * entities that change are logged in blocks where that is possible, and otherwise as by `apply`.
   */
  applyRows(rows: Rows): Promise<void>;
  /** Reserves ids for new entities, to use in `applyRows`. */
  newEntityIds(count: number): Promise<Int32Array>;
  put(document: Document, range?: ValidRange): Promise<void>;
  delete(id: EntityId, range?: ValidRange): Promise<void>;
  /** Aborts the transaction and returns false unless the entity equals `expected`. Null expects it to be absent. */
  match(id: EntityId, expected: Document | null, validTime?: number): Promise<boolean>;
  /** Erases every version of the entity and of its components. */
  evict(id: EntityId): Promise<void>;
  /** Logs a call to a transaction function. Later steps count as that function's until the returned callback runs. */
  noteCall(id: EntityId): () => void;
  /** Aborts the transaction. It is still logged, with its id and `reason`, but changes nothing. */
  abort(reason: string): void;
}

export interface WriteOptions {
  readonly origin: Origin;
  /** A second write with the same key is not applied, and returns the first one's result. `build` must return EDN. */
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

/** An operation as the log stores it. It holds no content, and no id but a row's number, so an eviction leaves it. */
export type LoggedOp = EntityOp | BlockOp;

export type EntityOp =
  | ({ readonly op: "put"; readonly contentHash: string } & ChangedEntity & ValidRange)
  | ({ readonly op: "delete" } & ChangedEntity & ValidRange)
  | { readonly op: "match"; readonly idHash: string; readonly contentHash: string | null; readonly validTime?: number }
  | ({ readonly op: "evict" } & ChangedEntity)
  /** The function made the `count` operations that follow, nested calls and theirs included. */
  | { readonly op: "call"; readonly idHash: string; readonly count: number };

interface ChangedEntity {
  readonly idHash: string;
  /** The entity's id, if a block has held it. Blocks are searched by id, which a hash would not give. */
  readonly row?: number;
}

/** `block` is a block's name, which is the hash of its text as first stored. */
export type BlockOp =
  | { readonly op: "put-block"; readonly block: string; readonly ids: IdRuns; readonly start?: number }
  | { readonly op: "delete-block"; readonly ids: IdRuns; readonly start?: number }
  /** An eviction has stored the block again without some rows, under a new hash. */
  | { readonly op: "rewrite-block"; readonly block: string; readonly contentHash: string };

/** Ascending ids, as pairs: how many to skip, and how many then follow. `[1000, 3, 2, 1]` is 1000, 1001, 1002, 1005. */
export type IdRuns = readonly number[];

export interface TxSummary extends TxRef {
  readonly origin: Origin;
  readonly committed: boolean;
  readonly abortReason?: string;
}

export interface LoggedTx extends TxSummary {
  readonly ops: readonly LoggedOp[];
}

export interface Lag {
  readonly transactions: number;
  readonly ms: number;
}

export interface Store {
  /** Throws `node-out-of-sync` for a basis past the end of the shared log, after a brief wait if it is an id. */
  at(basis?: Basis): Promise<Snapshot>;
  /**
   * Runs `build` against the end of the log and appends what it drafted; resolves once that is durable.
   * `build` runs again if another process wrote first, so it must have no other effect. If it throws, nothing is logged.
   */
  write<T>(build: (draft: Draft) => T | Promise<T>, options: WriteOptions): Promise<WriteResult<T>>;
  /** The latest transaction that this node has indexed. */
  latest(): TxRef | null;
  /** How many logged transactions this node knows of and has not indexed, and how long ago it last had them all. */
  lag(): Lag;
  /** Catches up with what other processes have written. */
  sync(): Promise<TxRef | null>;
  /** Waits until this node has indexed the transaction, or one at or after the time. */
  awaitTx(wanted: Pick<Basis, "txId" | "txTime">, timeoutMs: number, signal?: AbortSignal): Promise<TxRef>;
  summary(txId: number): Promise<TxSummary | undefined>;
  /** The log in order, aborted transactions included. */
  log(afterTxId?: number): AsyncIterable<LoggedTx>;
  /** Documents by content hash. Evicted ones are left out. */
  documents(contentHashes: Iterable<string>): Promise<ReadonlyMap<string, Document>>;
  /** The rows of a block that the log has put, without the evicted ones. */
  block(name: string): Promise<Rows>;
  /**
   * Calls `listener` after each transaction is indexed, whichever process wrote it. Returns an unsubscribe function.
   */
  subscribe(listener: (tx: LoggedTx) => void): () => void;
  /** Saves a checkpoint now, if checkpoints are configured and the newest is out of date. */
  checkpoint(): Promise<void>;
  /** Throws `store-damaged` if this node has found the store damaged, or its log rolled back. An outage is neither. */
  checkHealth(): Promise<void>;
  /** Closes the store, after waiting for the writes in progress. */
  close(): Promise<void>;
}

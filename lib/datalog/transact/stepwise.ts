import type { Db } from "../db.ts";
import { DEFAULT_MAX_DEPTH } from "../../edn/index.ts";
import type { DbView } from "../resolve.ts";
import { DatomWriter } from "./datom-writer.ts";
import { Operations } from "./operations.ts";
import { PendingDb } from "./pending-db.ts";
import { Tempids } from "./tempids.ts";
import { datomsOf } from "./transact.ts";
import type { Datom } from "./types.ts";

/** Called when `entity` is given an identity that `holder` has. Unless it throws first, the write fails. */
type ClashListener = (entity: number, holder: number) => void;

/** Leaves upserts to the listener. */
class ReportedClashes extends Tempids {
  private readonly onClash: ClashListener;

  constructor(onClash: ClashListener) {
    super({}, 0);
    this.onClash = onClash;
  }

  override merge(entity: number, into: number): boolean {
    this.onClash(entity, into);
    return false;
  }
}

/**
 * A transaction that is fed one operation at a time, for a caller that numbers new entities by rules of its own. The
 * operations name entities by id. The schema is enforced as in any transaction, but may not change.
 */
export class StepwiseTransaction {
  /** The transaction's entity. */
  readonly tx: number;
  private readonly log: number[] = [];
  private readonly writer: DatomWriter;
  private readonly operations: Operations;

  constructor(db: Db, onClash: ClashListener) {
    const pending = new PendingDb(db, this.log);
    this.tx = ++pending.maxTx;
    this.writer = new DatomWriter(pending, new ReportedClashes(onClash), this.tx);
    this.operations = new Operations(this.writer, { declaredOnly: false, maxDepth: DEFAULT_MAX_DEPTH });
  }

  /** The facts so far, for resolving lookup refs. It is cheaper than `commit`. */
  get view(): DbView {
    return this.writer.pending;
  }

  apply(operation: readonly unknown[]): void {
    this.operations.operate(operation);
  }

  /** Brings composite tuples up to date with their parts. */
  finishItem(): void {
    this.writer.finishItem();
  }

  /** The database so far. More operations may follow, and do not affect it. */
  commit(): Db {
    return this.writer.pending.commit();
  }

  txData(): Datom[] {
    return datomsOf(this.log, this.writer);
  }
}

import { type Rows, withRows } from "../../../datalog/bulk/index.ts";
import { FIRST_TX } from "../../../datalog/host.ts";
import { type Db, dbWith, type TxInput } from "../../../datalog/index.ts";
import { runYielding } from "../../../store/batching.ts";

/** What an import writes to: a draft of the store, or a `DryRun`. */
export interface DatasetTransaction {
  readonly db: Db;
  apply(data: TxInput): unknown;
  applyRows(rows: Rows): Promise<void>;
  newEntityIds(count: number): Int32Array | Promise<Int32Array>;
}

/** Writes to a database value, and stores nothing. */
export class DryRun implements DatasetTransaction {
  db: Db;

  constructor(db: Db) {
    this.db = db;
  }

  apply(data: TxInput): void {
    this.db = dbWith(this.db, data);
  }

  async applyRows(rows: Rows): Promise<void> {
    this.db = (await runYielding(withRows(this.db, rows, this.db.maxTx - FIRST_TX))).db;
  }

  newEntityIds(count: number): Int32Array {
    return new Int32Array(count).map((_, at) => this.db.maxEntityId + 1 + at);
  }
}

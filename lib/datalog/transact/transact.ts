import { DEFAULT_MAX_DEPTH, type Edn, type Keyword, parseForm, setField } from "../../edn/index.ts";
import { type Db, FIRST_TX } from "../db.ts";
import { DatalogError, placeError, show } from "../errors.ts";
import { checkDb, readText } from "../input.ts";
import { checkSchemaChange } from "../schema/constraints.ts";
import { XT_ID } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import { PendingDb, LOG_STRIDE } from "./pending-db.ts";
import { itemsOf, Operations } from "./operations.ts";
import { Tempids } from "./tempids.ts";
import type { Datom, TxInput, TxOptions, TxReport } from "./types.ts";
import { DatomWriter } from "./datom-writer.ts";

interface HostTxReport extends TxReport {
  /** The ids of the entities that gained or lost a datom. */
  readonly changed: readonly Edn[];
  /** Where the next transaction should start to number new entities. */
  readonly nextEntityId: number;
}

/**
 * Returns the database after a transaction. `db` itself does not change, even if the transaction fails.
 * @example datoms(dbWith(emptyDb(), [{ name: "Storm", height: 180 }]), "eavt").length // => 2
 */
export function dbWith(db: Db, tx: TxInput): Db {
  return new Transaction(db, tx, {}).run().dbAfter;
}

/**
 * Like `dbWith`, but also reports the datoms that changed and the entity that each tempid became.
 * @example transact(emptyDb(), [{ "db/id": "new", name: "Storm" }]).tempids.new // => 1
 */
export function transact(db: Db, tx: TxInput): TxReport {
  const log: number[] = [];
  const { dbAfter, writer } = new Transaction(db, tx, {}, log).run();
  return { dbBefore: db, dbAfter, txData: datomsOf(log, writer), tempids: tempidsOf(writer) };
}

export function transactWith(db: Db, tx: TxInput, options: TxOptions): HostTxReport {
  const log: number[] = [];
  const { dbAfter, writer } = new Transaction(db, tx, options, log).run();
  let txData: Datom[] | undefined;
  return {
    dbBefore: db,
    dbAfter,
    get txData() {
      return (txData ??= datomsOf(log, writer));
    },
    tempids: tempidsOf(writer),
    changed: Array.from(writer.pending.changedEntities(), (entity) => db.values.decode(entity)),
    nextEntityId: writer.tempids.nextEntityId,
  };
}

class Transaction {
  private readonly db: Db;
  private readonly input: TxInput;
  private readonly options: TxOptions;
  private readonly log: number[] | undefined;
  private readonly tempids: Tempids;
  /** Which item is being applied, so that an error can point to it. */
  private position: number | undefined;

  constructor(db: Db, input: TxInput, options: TxOptions, log?: number[]) {
    this.log = log;
    this.db = checkDb(db);
    this.input = input;
    this.options = options;
    this.tempids = new Tempids(options, db.maxEntityId);
  }

  run(): { dbAfter: Db; writer: DatomWriter } {
    const { input, options } = this;
    const data = typeof input === "string" ? readText(input, options) : input;
    try {
      const items = itemsOf(data);
      let writer = this.pass(items);
      while (this.tempids.merged) writer = this.pass(items);
      this.position = undefined;
      return { dbAfter: this.finish(writer), writer };
    } catch (error) {
      if (typeof input !== "string" || !(error instanceof DatalogError)) throw error;
      const whole = parseForm(input, options);
      throw placeError(error, input, (this.position === undefined ? whole : whole.children[this.position]) ?? whole);
    }
  }

  private pass(items: readonly unknown[]): DatomWriter {
    const { txId, declaredOnly = false, maxDepth = DEFAULT_MAX_DEPTH } = this.options;
    this.log?.splice(0);
    const pending = new PendingDb(this.db, this.log);
    const tx = txId === undefined ? this.db.maxTx + 1 : FIRST_TX + txId;
    pending.maxTx = Math.max(pending.maxTx, tx);
    this.tempids.restart();
    const writer = new DatomWriter(pending, this.tempids, tx);
    const operations = new Operations(writer, { declaredOnly, maxDepth });
    try {
      for (this.position = 0; this.position < items.length; this.position++) operations.apply(items[this.position]);
    } catch (error) {
      // If a tempid was merged, the error may come from facts written to the wrong entity. The transaction is about to
      // run again, and a real error will recur then.
      if (!this.tempids.merged) throw error;
    }
    return writer;
  }

  private finish({ pending, referenced }: DatomWriter): Db {
    if (referenced.size > 0) this.checkTempidsHaveFacts(pending, referenced);
    if (pending.index(XT_ID)?.size) dropIdPlaceholders(pending);
    const dbAfter = pending.commit();
    checkSchemaChange(this.db.schema, dbAfter);
    return dbAfter;
  }

  private checkTempidsHaveFacts(pending: PendingDb, referenced: ReadonlySet<number>): void {
    const changed = pending.changedEntities();
    for (const [tempid, entity] of this.tempids.created()) {
      if (!referenced.has(entity) || changed.has(entity)) continue;
      throw new DatalogError(`The tempid ${show(tempid)} is referred to, but is given no facts.`, {
        code: "unused-tempid",
        hint: "To refer to an entity that exists, use a lookup ref or its id.",
        form: tempid,
      });
    }
  }
}

/** An `:xt/id` datom is stored only as a placeholder for an entity with no other fact. Drops those no longer needed. */
function dropIdPlaceholders(pending: PendingDb): void {
  const placeholders = pending.column(XT_ID);
  for (const entity of pending.changedEntities()) {
    if (placeholders.datoms.firstValue(entity) === NONE) continue;
    const hasOthers = pending
      .allColumns()
      .some((column) => column !== placeholders && column.datoms.firstValue(entity) !== NONE);
    if (hasOthers) pending.remove(placeholders, entity, entity);
  }
}

export function datomsOf(log: readonly number[], { pending: { values }, tx }: DatomWriter): Datom[] {
  const datoms: Datom[] = [];
  for (let at = 0; at < log.length; at += LOG_STRIDE) {
    const a = values.decode(log[at + 1]) as Keyword;
    const added = log[at + 3] !== NONE;
    datoms.push({ e: values.decode(log[at]), a, v: values.decode(log[at + 2]), tx: added ? log[at + 3] : tx, added });
  }
  return datoms;
}

function tempidsOf({ pending, tempids, tx, txNames }: DatomWriter): Record<string, Edn> {
  const entities: Record<string, Edn> = {};
  for (const [tempid, entity] of tempids.bound) {
    if (typeof tempid !== "object") setField(entities, String(tempid), pending.values.decode(entity));
  }
  for (const name of [...txNames, "db/current-tx"]) entities[name] = tx;
  return entities;
}

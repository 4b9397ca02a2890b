import { DEFAULT_MAX_DEPTH, type Edn, type Keyword, parseForm, setField } from "../../edn/index.ts";
import { type Db, FIRST_TX } from "../db.ts";
import { DatalogError, placeError, show } from "../errors.ts";
import { checkDb, readText } from "../input.ts";
import { checkSchemaChange } from "../schema/constraints.ts";
import { XT_ID } from "../schema/schema.ts";
import { NONE } from "../values/ids.ts";
import { PendingDb, LOG_ENTRY } from "./pending-db.ts";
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

/** The database after the transaction. `db` stays as it is, and on an error nothing has happened. */
export function dbWith(db: Db, tx: TxInput): Db {
  return new Transaction(db, tx, {}).run().dbAfter;
}

/** As `dbWith`, and tells what changed and what the tempids became. */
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
    changed: Array.from(writer.draft.changedEntities(), (entity) => db.values.decode(entity)),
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
    const draft = new PendingDb(this.db, this.log);
    const tx = txId === undefined ? this.db.maxTx + 1 : FIRST_TX + txId;
    draft.maxTx = Math.max(draft.maxTx, tx);
    this.tempids.restart();
    const writer = new DatomWriter(draft, this.tempids, tx);
    const operations = new Operations(writer, { declaredOnly, maxDepth });
    try {
      for (this.position = 0; this.position < items.length; this.position++) operations.apply(items[this.position]);
    } catch (error) {
      // After a merge, the error may come from facts that went to the wrong entity. The next pass will tell.
      if (!this.tempids.merged) throw error;
    }
    return writer;
  }

  private finish({ draft, referenced }: DatomWriter): Db {
    if (referenced.size > 0) this.refuseEmptyTempids(draft, referenced);
    if (draft.index(XT_ID)?.size) dropNeedlessMarks(draft);
    const dbAfter = draft.commit();
    checkSchemaChange(this.db.schema, dbAfter);
    return dbAfter;
  }

  private refuseEmptyTempids(draft: PendingDb, referenced: ReadonlySet<number>): void {
    const changed = draft.changedEntities();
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

/** A real `:xt/id` datom stands only for an entity with no other fact. */
function dropNeedlessMarks(draft: PendingDb): void {
  const marks = draft.column(XT_ID);
  for (const entity of draft.changedEntities()) {
    if (marks.datoms.firstValue(entity) === NONE) continue;
    const hasOthers = draft
      .allColumns()
      .some((column) => column !== marks && column.datoms.firstValue(entity) !== NONE);
    if (hasOthers) draft.remove(marks, entity, entity);
  }
}

function datomsOf(log: readonly number[], { draft: { values }, tx }: DatomWriter): Datom[] {
  const datoms: Datom[] = [];
  for (let at = 0; at < log.length; at += LOG_ENTRY) {
    const a = values.decode(log[at + 1]) as Keyword;
    datoms.push({ e: values.decode(log[at]), a, v: values.decode(log[at + 2]), tx, added: log[at + 3] === 1 });
  }
  return datoms;
}

function tempidsOf({ draft, tempids, tx }: DatomWriter): Record<string, Edn> {
  const entities: Record<string, Edn> = {};
  for (const [tempid, entity] of tempids.bound) setField(entities, String(tempid), draft.values.decode(entity));
  entities["db/current-tx"] = tx;
  return entities;
}

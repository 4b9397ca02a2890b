import { show } from "../datalog/host.ts";
import { DatalogError } from "../datalog/index.ts";
import { getField } from "../edn/index.ts";
import { type Datom, type DatomInput, datomOf } from "./datom.ts";
import { checkDb, type DB, empty_db, init_db } from "./db.ts";
import { factsIn } from "./indexes.ts";
import type { Schema } from "./schema.ts";
import { runTransaction, type TxData } from "./transaction.ts";

/**
 * What `reset_conn` tells the listeners.
 * @example listen(create_conn(), ({ db_after }: ResetReport) => datoms(db_after, ":eavt"))
 */
export interface ResetReport {
  readonly db_before: DB;
  readonly db_after: DB;
  /** What was added and retracted. A retracted datom has a negative `tx`. */
  readonly tx_data: Datom[];
  /** What the caller passed along, or else null. */
  readonly tx_meta: unknown;
}

/**
 * What `transact` returns, and tells the listeners.
 * @example const { tempids }: TxReport = transact(create_conn(), [{ ":db/id": -1, name: "Storm" }])
 */
export interface TxReport extends ResetReport {
  /** The entity that each tempid became; under ":db/current-tx", the transaction's own. */
  readonly tempids: Record<string, number>;
}

/**
 * Called after each change of a connection. The report has no `tempids` if the change was a `reset_conn`.
 * @example const log: Listener = (report) => report.tx_data.length
 */
export type Listener = (report: ResetReport & Partial<TxReport>) => void;

/**
 * Holds the latest value of a database, and the listeners to its changes.
 * @example const conn: Conn = create_conn()
 */
export class Conn {
  declare private readonly connBrand: never;
  /** @internal */
  current: DB;
  /** @internal */
  readonly listeners = new Map<unknown, Listener>();

  /** @internal */
  constructor(db: DB) {
    this.current = checkDb(db);
  }
}

function checkConn(value: unknown): Conn {
  if (value instanceof Conn) return value;
  const hint = "Get one from create_conn or conn_from_db.";
  throw new DatalogError(`Expected a connection, but found ${show(value)}.`, { code: "not-a-connection", hint });
}

/** Moves the connection on, and then calls the listeners that it had at that moment. */
function publish(conn: Conn, report: ResetReport): void {
  conn.current = report.db_after;
  for (const listener of [...conn.listeners.values()]) listener(report);
}

/**
 * Returns a connection to an empty database.
 * @example datoms(db(create_conn()), ":eavt") // => []
 */
export function create_conn(schema?: Schema | null): Conn {
  return new Conn(empty_db(schema));
}

/**
 * Returns a connection that starts at this database.
 * @example datoms(db(conn_from_db(init_db([[1, "age", 30]]))), ":eavt").length // => 1
 */
export function conn_from_db(db: DB): Conn {
  return new Conn(db);
}

/**
 * Returns a connection to the database that `init_db` makes of these datoms.
 * @example datoms(db(conn_from_datoms([[1, "age", 30]])), ":eavt").length // => 1
 */
export function conn_from_datoms(datoms: Iterable<DatomInput>, schema?: Schema | null): Conn {
  return new Conn(init_db(datoms, schema));
}

/**
 * Returns a connection's latest database.
 * @example entity(db(create_conn()), 1) // => null
 */
export function db(conn: Conn): DB {
  return checkConn(conn).current;
}

/**
 * Applies a transaction to a connection and calls its listeners. If the transaction fails, nothing changes.
 * @example transact(create_conn(), [{ ":db/id": "new", name: "Storm" }]).tempids.new // => 1
 */
export function transact(conn: Conn, data: TxData | null | undefined, tx_meta: unknown = null): TxReport {
  const db_before = db(conn);
  const outcome = runTransaction(db_before, data);
  const report = { db_before, db_after: outcome.after, tx_data: outcome.txData(), tempids: outcome.tempids, tx_meta };
  publish(conn, report);
  return report;
}

/**
 * Replaces a connection's database, and returns the new one. Listeners see each old datom retracted and each new added.
 * @example datoms(reset_conn(conn_from_datoms([[1, "age", 30]]), empty_db()), ":eavt") // => []
 */
export function reset_conn(conn: Conn, db_after: DB, tx_meta: unknown = null): DB {
  const db_before = db(conn);
  const retracted = factsIn(db_before, ":eavt").map((fact) => ({ ...fact, tx: -fact.tx }));
  const tx_data = [...retracted, ...factsIn(checkDb(db_after), ":eavt")].map(datomOf);
  publish(conn, { db_before, db_after, tx_data, tx_meta });
  return db_after;
}

/**
 * Calls `listener` after each change, and returns the key for `unlisten`. It replaces any listener with the same key.
 * @example listen(create_conn(), "log", () => {}) // => "log"
 */
export function listen(conn: Conn, listener: Listener): number;
export function listen<Key>(conn: Conn, key: Key, listener: Listener): Key;
export function listen(conn: Conn, ...args: readonly unknown[]): unknown {
  const [key, listener] = args.length > 1 ? args : [Math.random(), args[0]];
  if (typeof listener !== "function") {
    throw new DatalogError(`A listener is a function, and ${show(listener)} is not one.`, { code: "bad-listener" });
  }
  checkConn(conn).listeners.set(key, listener as Listener);
  return key;
}

/**
 * Removes the listener with this key, if there is one.
 * @example unlisten(create_conn(), "log")
 */
export function unlisten(conn: Conn, key: unknown): void {
  checkConn(conn).listeners.delete(key);
}

/**
 * Returns the entity that a tempid became.
 * @example resolve_tempid(transact(create_conn(), [{ ":db/id": -1, name: "Storm" }]).tempids, -1) // => 1
 */
export function resolve_tempid(tempids: TxReport["tempids"], tempid: number | string): number | undefined {
  return getField(tempids, String(tempid));
}

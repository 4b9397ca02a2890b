import { type Edn, type EdnRecord, isRecord, Keyword } from "../../edn/index.ts";
import type { Db } from "../db.ts";

/**
 * One fact: its entity, attribute and value, the entity of its transaction, and whether it was added or retracted.
 * @example const datom: Datom = { e: 1, a: kw("name"), v: "Storm", tx: 536870913, added: true }
 */
export type Datom = {
  readonly e: Edn;
  readonly a: Keyword;
  readonly v: Edn;
  readonly tx: number;
  readonly added: boolean;
};

const DATOM_KEYS = ["e", "a", "v", "tx", "added"];

/** Tests the shape and not a class, so that a copy such as `{ ...datom, added: false }` is a datom too. */
export function isDatom(value: unknown): value is Datom {
  return hasDatomFields(value) && value.a instanceof Keyword;
}

/** True for a datom, and also for what JSON or `structuredClone` makes of one, whose keywords are lost. */
export function hasDatomFields(value: unknown): value is EdnRecord {
  if (!isRecord(value) || typeof value.added !== "boolean") return false;
  return Object.keys(value).length === DATOM_KEYS.length && DATOM_KEYS.every((key) => Object.hasOwn(value, key));
}

/** Sees the database as the transaction has left it so far, and returns more data. It may be called more than once. */
type TxFunction = (db: Db, ...args: never[]) => TxData | null | undefined;

/** Attribute names, without the colon, to values. A field that is `undefined` is left out. */
interface EntityMap {
  readonly [attribute: string]: TxValue | undefined;
}

type TxValue = Edn | EntityMap | TxFunction | readonly TxValue[] | ReadonlySet<TxValue>;

/**
 * An entity map, an operation such as `["db/add", 1, "name", "Storm"]`, a datom or a function. Nil is skipped.
 * `object` admits a map typed by an interface, which has no index signature.
 */
type TxItem = TxValue | Datom | object | undefined;

type TxData = readonly TxItem[];

/**
 * A transaction, as EDN text, as parsed EDN or as plain JavaScript.
 * @example const tx: TxInput = [{ name: "Storm" }, ["db/add", 1, "age", 30]]
 */
export type TxInput = TxData | Edn;

/**
 * What `transact` returns.
 * @example const { dbAfter, tempids }: TxReport = transact(emptyDb(), [{ "db/id": "new", name: "Storm" }])
 */
export interface TxReport {
  readonly dbBefore: Db;
  readonly dbAfter: Db;
  /** What was added and retracted, in order. */
  readonly txData: readonly Datom[];
  /** The entity that each tempid came to mean; under `db/current-tx`, the transaction's own. */
  readonly tempids: Readonly<Record<string, Edn>>;
}

export interface TxOptions {
  /** The transaction's number, counted from 0. By default, one more than the database's latest. */
  readonly txId?: number;
  /** The first id to give a new entity. By default, one more than the highest so far. */
  readonly nextEntityId?: number;
  /** Says which ids a new entity must not get, besides those that the database uses. */
  readonly isTaken?: (id: number) => boolean;
  /** Refuses attributes that the schema lacks. */
  readonly declaredOnly?: boolean;
  /** How deep text, entity maps and transaction functions may nest; 200 unless given. */
  readonly maxDepth?: number;
}

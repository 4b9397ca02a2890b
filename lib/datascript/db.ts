import { dbOfDatoms, show } from "../datalog/host.ts";
import { DatalogError, type Db } from "../datalog/index.ts";
import { type DatomInput, type Fact, isEntityId, readDatom, TX0 } from "./datom.ts";
import { keywordOf } from "./names.ts";
import { DbSchema, type Schema } from "./schema.ts";

/**
 * An immutable database value.
 * @example const empty: DB = empty_db()
 */
export class DB {
  /** @internal */
  readonly schema: DbSchema;
  /** @internal New entities are numbered from the next id up. */
  readonly maxEntityId: number;
  /** @internal For a filtered database, the whole one. */
  readonly unfiltered: DB | undefined;
  #engine: Db | (() => Db);

  /** @internal `engine` may be a function, which is called by the first read. */
  constructor(engine: Db | (() => Db), schema: DbSchema, maxEntityId: number, unfiltered?: DB) {
    this.#engine = engine;
    this.schema = schema;
    this.maxEntityId = maxEntityId;
    this.unfiltered = unfiltered;
  }

  /** @internal */
  get engine(): Db {
    if (typeof this.#engine === "function") this.#engine = this.#engine();
    return this.#engine;
  }
}

export function checkDb(value: unknown): DB {
  if (value instanceof DB) return value;
  throw new DatalogError(`Expected a database, but found ${show(value)}.`, {
    code: "not-a-database",
    hint: "Get one from empty_db, db_with or from_serializable, or from a connection with db(conn).",
  });
}

/** @internal */
export function engineOf(facts: readonly Fact[], schema: DbSchema, maxTx: number): Db {
  const datoms = facts.map(({ e, a, v, tx }) => ({ e, a: keywordOf(a), v, tx }));
  return dbOfDatoms(schema.attributes, datoms, maxTx);
}

/** @internal The counters are raised, if they must be, to cover the facts. */
export function dbOfFacts(facts: readonly Fact[], schema: DbSchema, maxEntityId: number, maxTx = TX0): DB {
  for (const { e, tx } of facts) {
    if (e < TX0) maxEntityId = Math.max(maxEntityId, e);
    maxTx = Math.max(maxTx, tx);
  }
  return new DB(engineOf(facts, schema, maxTx), schema, maxEntityId);
}

/**
 * Returns a database with no facts.
 * @example datoms(empty_db({ aka: { ":db/cardinality": ":db.cardinality/many" } }), ":eavt") // => []
 */
export function empty_db(schema?: Schema | null): DB {
  return init_db([], schema);
}

/**
 * Returns a database of exactly these datoms. They are not checked against the schema.
 * @example pull(init_db([[1, "name", "Storm"]]), '["name"]', 1) // => { name: "Storm" }
 */
export function init_db(datoms: Iterable<DatomInput>, schema?: Schema | null): DB {
  const [facts, checked] = [Array.from(datoms, readDatom), DbSchema.of(schema)];
  // An id that is only referred to is taken too.
  const targets = facts.flatMap(({ a, v }) => (checked.isRef(a) && isEntityId(v) && v < TX0 ? v : []));
  return dbOfFacts(
    facts,
    checked,
    targets.reduce((a, b) => Math.max(a, b), 0),
  );
}

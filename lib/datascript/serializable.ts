// DataScript's serialised form, which is plain JSON. Each of the two reads what the other writes.
//
//   attrs      ["age", "name"]
//   eavt       [[1, 0, 30, 1], [1, 1, "Storm", 1]]      each is [entity, position in attrs, value, tx - tx0]
//   aevt       [0, 1]                                    positions in eavt, as is avet
//
// A value that JSON cannot hold is an array that starts with one of the markers below.

import { readText, show } from "../datalog/host.ts";
import { DatalogError } from "../datalog/index.ts";
import { type Edn, isMap, isRecord, Keyword, mapEntries, printEdn, sequenceItems, Tagged } from "../edn/index.ts";
import { checkFact, type Fact, TX0 } from "./datom.ts";
import { checkDb, type DB, dbOfFacts } from "./db.ts";
import { comparatorFor, factsIn, type Index } from "./indexes.ts";
import { MAX_DEPTH } from "./pull.ts";
import { DbSchema } from "./schema.ts";

const KEYWORD = 0;
const EDN_TEXT = 1;
/** The numbers that JSON lacks, by marker. */
const SPECIAL_NUMBERS: readonly (number | undefined)[] = [undefined, undefined, Infinity, -Infinity, NaN];

/**
 * A database as plain JSON.
 * @example const saved: Serialized = serializable(empty_db())
 */
export interface Serialized {
  readonly count: number;
  readonly tx0: number;
  readonly "max-eid": number;
  readonly "max-tx": number;
  readonly schema: string;
  readonly attrs: readonly string[];
  readonly keywords: readonly string[];
  readonly eavt: readonly (readonly unknown[])[];
  readonly aevt: readonly number[];
  readonly avet: readonly number[];
}

/**
 * Returns a database as an object that `JSON.stringify` keeps whole.
 * @example serializable(init_db([[1, "name", "Storm"]])).eavt // => [[1, 0, "Storm", 0]]
 */
export function serializable(db: DB): Serialized {
  const facts = factsIn(checkDb(db), ":eavt");
  const attrs = [...new Set(facts.map(({ a }) => a))].sort();
  const positions = new Map(attrs.map((name, at) => [name, at]));
  const sortedBy = (index: Index, rows: number[]): number[] => {
    const compare = comparatorFor(index);
    return rows.sort((one, other) => compare(facts[one], facts[other]));
  };
  const indexed = [...facts.keys()].filter((row) => db.schema.isIndexed(facts[row].a));
  return {
    count: facts.length,
    tx0: TX0,
    "max-eid": db.maxEntityId,
    "max-tx": db.engine.maxTx,
    schema: printEdn(db.schema.definitions),
    attrs,
    keywords: [],
    eavt: facts.map(({ e, a, v, tx }) => [e, positions.get(a), writeValue(v), tx - TX0]),
    aevt: sortedBy(":aevt", [...facts.keys()]),
    avet: sortedBy(":avet", indexed),
  };
}

function writeValue(value: Edn): unknown {
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) return value;
  if (typeof value === "number") return [SPECIAL_NUMBERS.findIndex((special) => Object.is(special, value))];
  return [EDN_TEXT, printEdn(value)];
}

/**
 * Returns the database that `serializable` wrote, here or in DataScript. Keywords that a Clojure program stored, as
 * attributes or as values, become strings that start with a colon.
 * @example pull(from_serializable(serializable(init_db([[1, "age", 30]]))), '["age"]', 1) // => { age: 30 }
 */
export function from_serializable(saved: Serialized): DB {
  checkShape(saved);
  const facts = saved.eavt.map((row): Fact => {
    const [e, a, v, tx] = sequenceItems(row) ?? [];
    return checkFact([e, saved.attrs[a as number], readValue(v, saved), saved.tx0 + Number(tx)], row);
  });
  const schema = new DbSchema(readText(saved.schema));
  return dbOfFacts(facts, schema, saved["max-eid"], saved["max-tx"]);
}

function checkShape(saved: unknown): void {
  const fail = (problem: string): never => {
    const hint = "Pass what serializable returned, after JSON.parse if it was stored as text.";
    throw new DatalogError(`This is not a serialised database: ${problem}.`, { code: "unreadable-database", hint });
  };
  if (!isRecord(saved)) return fail(`${show(saved)} is not an object`);
  for (const key of ["count", "tx0", "max-eid", "max-tx"]) if (!Number.isInteger(saved[key])) fail(`it has no ${key}`);
  for (const key of ["attrs", "keywords", "eavt"]) if (!Array.isArray(saved[key])) fail(`it has no ${key}`);
  if (typeof saved.schema !== "string") fail("it has no schema");
  if (sequenceItems(saved.eavt)?.length !== saved.count) fail("its count is not the number of its datoms");
}

/** Null if the value is malformed. */
function readValue(value: Edn | undefined, { keywords }: Serialized): Edn {
  const [marker, detail] = sequenceItems(value) ?? [];
  if (typeof marker !== "number") return typeof value === "object" ? null : (value ?? null);
  if (marker === KEYWORD) return keywords[detail as number] ?? null;
  if (marker !== EDN_TEXT || typeof detail !== "string") return SPECIAL_NUMBERS[marker] ?? null;
  return withoutJsTags(readText(detail, { maxDepth: MAX_DEPTH }));
}

/** DataScript prints an array or an object that `init_db` was given as `#js [1 2]` or `#js {:city "Cairo"}`. */
function withoutJsTags(value: Edn): Edn {
  if (!(value instanceof Tagged) || value.tag !== "js") return value;
  if (!isMap(value.value)) return sequenceItems(value.value)?.map(withoutJsTags) ?? value;
  return new Map(
    mapEntries(value.value).map(([key, item]) => [key instanceof Keyword ? key.text : key, withoutJsTags(item)]),
  );
}

import { type Edn, type EdnRecord, Keyword, kw, parseEdn, printEdn } from "../edn/index.ts";
import { Db } from "./db.ts";
import { DatalogError } from "./errors.ts";
import { AttributeIndex } from "./indexes/attribute-index.ts";
import { Overlay } from "./indexes/overlay.ts";
import type { Columns } from "./indexes/segment.ts";
import { readDefinition } from "./schema/definition.ts";
import { Schema, XT_ID } from "./schema/schema.ts";
import { FIRST_INTERNED } from "./values/ids.ts";
import { ValueTable } from "./values/table.ts";

// The layout of a saved database. Integers have 32 bits, in the machine's byte order.
//
//   preamble   MAGIC, VERSION, and the header's length in bytes
//   header     a `Header` as UTF-8 JSON, padded to a multiple of 4 bytes
//   body       for each attribute in the header, three columns: entities, values and transactions

const MAGIC = 0x42445848;
const VERSION = 1;
const INT_BYTES = Int32Array.BYTES_PER_ELEMENT;
const PREAMBLE_BYTES = 3 * INT_BYTES;
/** As deep as the printer goes, so that whatever was saved can be read. */
const MAX_VALUE_DEPTH = 1000;

/** A value in the header. Values that JSON can hold are saved as JSON, which parses far faster than EDN. */
type SavedValue = null | boolean | number | string | ["keyword" | "edn", string] | ["instant", number];

interface Header {
  readonly values: readonly SavedValue[];
  readonly initial: readonly (readonly [name: string, definition: string])[];
  readonly installed: readonly (readonly [entity: number, name: string, definition: string])[];
  readonly attributes: readonly (readonly [id: number, size: number])[];
  readonly maxEntityId: number;
  readonly maxTx: number;
}

/** A database with only the values that its datoms use, numbered afresh. */
interface CompactDb {
  readonly values: Edn[];
  readonly schema: Schema;
  readonly attributes: readonly (readonly [id: number, columns: Columns])[];
  readonly maxEntityId: number;
  readonly maxTx: number;
}

/** Returns a database with the same facts and a new value table, from which the unused values are dropped. */
export function compact(db: Db): Db {
  return dbOf(compactParts(db));
}

export function saveDb(db: Db): Uint8Array {
  const { values, schema, attributes, maxEntityId, maxTx } = compactParts(db);
  const header: Header = {
    values: values.map(saveValue),
    initial: schema.initial.map(({ name, definition }) => [name, printEdn(definition)]),
    installed: Array.from(schema.installed, ([entity, { name, definition }]) => [entity, name, printEdn(definition)]),
    attributes: attributes.map(([id, columns]) => [id, columns.entities.length]),
    maxEntityId,
    maxTx,
  };
  const text = new TextEncoder().encode(JSON.stringify(header));
  const columns = attributes.flatMap(([, { entities, values, txs }]) => [entities, values, txs]);
  let at = bodyOffset(text.length) / INT_BYTES;
  const words = new Int32Array(columns.reduce((sum, column) => sum + column.length, at));
  words.set([MAGIC, VERSION, text.length]);
  for (const column of columns) {
    words.set(column, at);
    at += column.length;
  }
  const bytes = new Uint8Array(words.buffer);
  bytes.set(text, PREAMBLE_BYTES);
  return bytes;
}

/** Reads what `saveDb` wrote. It checks the shape only: guard against damage with a checksum. */
export function loadDb(bytes: Uint8Array): Db {
  let at = 0;
  const take = (count: number): Int32Array => {
    if (at + count * INT_BYTES > bytes.length) throw unreadable("is cut short");
    const words = new Int32Array(count);
    new Uint8Array(words.buffer).set(bytes.subarray(at, (at += count * INT_BYTES)));
    return words;
  };
  const [magic, version, headerBytes] = take(PREAMBLE_BYTES / INT_BYTES);
  if (magic !== MAGIC) throw unreadable("is of another kind");
  if (version !== VERSION) throw unreadable(`has format ${version}, and this version reads format ${VERSION}`);
  try {
    const header = JSON.parse(new TextDecoder().decode(bytes.subarray(at, at + headerBytes))) as Header;
    at = bodyOffset(headerBytes);
    const initial = header.initial.map(([name, text]) => readDefinition(name, readValue(text) as EdnRecord));
    const installed = header.installed.map(
      ([entity, name, text]) => [entity, readDefinition(name, readValue(text) as EdnRecord)] as const,
    );
    return dbOf({
      ...header,
      values: header.values.map(loadValue),
      schema: new Schema(initial, new Map(installed)),
      attributes: header.attributes.map(([id, size]) => [
        id,
        { entities: take(size), values: take(size), txs: take(size) },
      ]),
    });
  } catch (cause) {
    throw cause instanceof DatalogError ? cause : unreadable("is damaged", cause);
  }
}

function bodyOffset(headerBytes: number): number {
  return PREAMBLE_BYTES + Math.ceil(headerBytes / INT_BYTES) * INT_BYTES;
}

function unreadable(problem: string, cause?: unknown): DatalogError {
  return new DatalogError(`The saved database ${problem}.`, { code: "unreadable-database", cause });
}

function compactParts(db: Db): CompactDb {
  const indexes = db.indexes.filter((index) => index.size > 0);
  const newIds = new Int32Array(db.values.nextId - FIRST_INTERNED);
  const markUsed = (ids: Int32Array): void => {
    for (let row = 0; row < ids.length; row++) if (ids[row] < 0) newIds[ids[row] - FIRST_INTERNED] = 1;
  };
  markUsed(Int32Array.of(db.values.find(kw(XT_ID))));
  for (const index of indexes) [Int32Array.of(index.id), index.scan().entities, index.scan().values].forEach(markUsed);
  // Values keep their relative order, so sorted columns stay sorted.
  const values: Edn[] = [];
  newIds.forEach((used, position) => {
    if (used) newIds[position] = FIRST_INTERNED + values.push(db.values.decode(FIRST_INTERNED + position)) - 1;
  });
  const renumber = (id: number): number => (id < 0 ? newIds[id - FIRST_INTERNED] : id);
  const installed = Array.from(db.schema.installed, ([entity, attribute]) => [renumber(entity), attribute] as const);
  return {
    values,
    schema: new Schema(db.schema.initial, new Map(installed)),
    attributes: indexes.map((index) => {
      const { entities, values, txs } = index.scan();
      return [renumber(index.id), { entities: entities.map(renumber), values: values.map(renumber), txs }];
    }),
    maxEntityId: db.maxEntityId,
    maxTx: db.maxTx,
  };
}

function dbOf({ schema, attributes, maxEntityId, maxTx, ...compacted }: CompactDb): Db {
  const values = new ValueTable(compacted.values);
  const indexes = attributes.map(([id, columns]) => new AttributeIndex(values, id, Overlay.of(columns)));
  const slots = new Map(indexes.map((index, slot) => [index.name, slot]));
  return new Db({ values, schema, indexes, slots, maxEntityId, maxTx });
}

function saveValue(value: Edn): SavedValue {
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (value instanceof Date) return ["instant", value.getTime()];
  return value instanceof Keyword ? ["keyword", value.text] : ["edn", printEdn(value)];
}

function loadValue(saved: SavedValue): Edn {
  if (!Array.isArray(saved)) return saved;
  if (saved[0] === "instant") return new Date(saved[1]);
  return saved[0] === "keyword" ? kw(saved[1]) : readValue(saved[1]);
}

function readValue(text: string): Edn {
  return parseEdn(text, { maxDepth: MAX_VALUE_DEPTH });
}

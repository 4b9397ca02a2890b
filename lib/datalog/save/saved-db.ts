// The layout of a saved database. Integers have 32 bits. Numbers are in the machine's byte order, which is little-endian
// wherever JavaScript is in common use; a machine of the other kind fails to recognise MAGIC.
//
//   preamble   MAGIC, VERSION, the CRC-32 of all that follows it, the size of the whole and the size of the header
//   header     a `Header` as UTF-8 JSON
//   values     the kinds, the numbers and the pages of text (see saved-values.ts)
//   datoms     for each attribute in the header, three columns: entities, values and transactions
//
// Sizes are in bytes. Each part is padded to a multiple of 4.

import CRC32 from "crc-32";
import type { EdnRecord } from "../../edn/index.ts";
import type { Db } from "../db.ts";
import { DatalogError, show } from "../errors.ts";
import { checkDb, writeText } from "../input.ts";
import type { Attribute } from "../schema/attribute.ts";
import { readDefinition } from "../schema/definition.ts";
import { Schema } from "../schema/schema.ts";
import { dbOfColumns, UsedValues } from "./compact.ts";
import { loadValues, readValue, saveValues } from "./saved-values.ts";

const MAGIC = 0x42445848;
const VERSION = 2;
const INT_BYTES = Int32Array.BYTES_PER_ELEMENT;
const PREAMBLE_INTS = 5;
const CHECKSUM_AT = 2;
const CHECKED_FROM = (CHECKSUM_AT + 1) * INT_BYTES;

type SavedAttribute = readonly [name: string, definition: string];

interface Header {
  readonly initial: readonly SavedAttribute[];
  readonly installed: readonly (readonly [entity: number, attribute: SavedAttribute])[];
  readonly maxEntityId: number;
  readonly maxTx: number;
  readonly valueCount: number;
  readonly numberCount: number;
  readonly pageSizes: readonly number[];
  readonly attributes: readonly (readonly [id: number, datomCount: number])[];
}

const padded = (size: number): number => Math.ceil(size / INT_BYTES) * INT_BYTES;
const bytesOf = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
const saveAttribute = ({ name, definition }: Attribute): SavedAttribute => [name, writeText(definition)];
const loadAttribute = ([name, text]: SavedAttribute): Attribute => readDefinition(name, readValue(text) as EdnRecord);

/**
 * Returns a database as bytes, which `loadDb` reads. They hold its schema, its datoms with their transactions, and the
 * ids that the next entity and transaction will get.
 * @example saveDb(emptyDb()) instanceof Uint8Array // => true
 */
export function saveDb(db: Db): Uint8Array {
  const used = new UsedValues(checkDb(db));
  const { kinds, numbers, pages } = saveValues(db.values, used.ids);
  const header: Header = {
    initial: db.schema.initial.map(saveAttribute),
    installed: Array.from(db.schema.installed, ([entity, attribute]) => [used.newId(entity), saveAttribute(attribute)]),
    maxEntityId: db.maxEntityId,
    maxTx: db.maxTx,
    valueCount: kinds.length,
    numberCount: numbers.length,
    pageSizes: pages.map((page) => page.length),
    attributes: used.indexes.map((index) => [used.newId(index.id), index.size]),
  };
  const headerText = new TextEncoder().encode(JSON.stringify(header));
  const parts = [headerText, kinds, bytesOf(numbers), ...pages];
  const datomBytes = used.indexes.reduce((sum, index) => sum + 3 * index.size * INT_BYTES, 0);
  let at = PREAMBLE_INTS * INT_BYTES;
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + padded(part.length), at + datomBytes));
  for (const part of parts) {
    bytes.set(part, at);
    at += padded(part.length);
  }
  const nextColumn = (size: number): Int32Array => {
    const column = new Int32Array(bytes.buffer, at, size);
    at += column.byteLength;
    return column;
  };
  for (const index of used.indexes) {
    const { entities, values, txs } = index.scan();
    used.renumber(entities, nextColumn(index.size));
    used.renumber(values, nextColumn(index.size));
    nextColumn(index.size).set(txs);
  }
  const preamble = new Int32Array(bytes.buffer, 0, PREAMBLE_INTS);
  preamble.set([MAGIC, VERSION, 0, bytes.length, headerText.length]);
  preamble[CHECKSUM_AT] = CRC32.buf(bytes.subarray(CHECKED_FROM));
  return bytes;
}

/**
 * Returns the database that `saveDb` wrote. Throws if the bytes are anything else, or were cut short or changed.
 * @example pull(loadDb(saveDb(dbWith(emptyDb(), [{ name: "Storm" }]))), ["name"], 1) // => { name: "Storm" }
 */
export function loadDb(saved: Uint8Array | ArrayBuffer): Db {
  const reader = new PartReader(saved);
  const headerSize = reader.checkPreamble();
  const header = JSON.parse(new TextDecoder().decode(reader.bytes(headerSize))) as Header;
  const values = loadValues({
    kinds: reader.bytes(header.valueCount),
    numbers: reader.fill(new Float64Array(header.numberCount)),
    pages: header.pageSizes.map((size) => reader.bytes(size)),
  });
  const installed = new Map(header.installed.map(([entity, attribute]) => [entity, loadAttribute(attribute)]));
  const schema = new Schema(header.initial.map(loadAttribute), installed);
  const column = (size: number): Int32Array => reader.fill(new Int32Array(size));
  return dbOfColumns(
    { values, schema, maxEntityId: header.maxEntityId, maxTx: header.maxTx },
    header.attributes.map(([id, size]) => [id, { entities: column(size), values: column(size), txs: column(size) }]),
  );
}

function unreadable(problem: string, hint?: string): DatalogError {
  return new DatalogError(problem, { code: "unreadable-database", hint });
}

/** Reads the parts of a saved database in order. */
class PartReader {
  private readonly whole: Uint8Array;
  private at = 0;

  constructor(saved: unknown) {
    if (saved instanceof ArrayBuffer) this.whole = new Uint8Array(saved);
    else if (ArrayBuffer.isView(saved)) this.whole = bytesOf(saved);
    else {
      const hint = "Store the bytes as they are. Text and JSON do not keep them.";
      throw unreadable(`Expected the bytes that saveDb returned, but found ${show(saved)}.`, hint);
    }
  }

  /** Throws unless the bytes are a whole and unchanged database of this format. Returns the size of the header. */
  checkPreamble(): number {
    const { whole } = this;
    const [magic, version, checksum, size, headerSize] = this.fill(new Int32Array(PREAMBLE_INTS));
    if (magic !== MAGIC) throw unreadable("These bytes are not a saved database.");
    const isWhole = whole.length >= this.at;
    if (isWhole && version !== VERSION) {
      throw unreadable(`The saved database has format ${version}, and this version reads format ${VERSION}.`);
    }
    if (!isWhole || whole.length < size >>> 0) throw unreadable("The saved database is cut short.");
    if (CRC32.buf(whole.subarray(CHECKED_FROM)) !== checksum) {
      throw unreadable("The saved database is damaged: its checksum does not match.");
    }
    return headerSize;
  }

  /** The next part, without copying it. */
  bytes(size: number): Uint8Array {
    const part = this.whole.subarray(this.at, this.at + size);
    this.at += padded(size);
    return part;
  }

  /** Copies the next part into `target`, so that the database does not depend on the caller's bytes. */
  fill<T extends ArrayBufferView>(target: T): T {
    bytesOf(target).set(this.bytes(target.byteLength));
    return target;
  }
}

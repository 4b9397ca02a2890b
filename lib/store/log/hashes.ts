import { hash } from "node:crypto";
import {
  canonicalEdn,
  type Edn,
  isMap,
  isRecord,
  isSet,
  isVector,
  Keyword,
  kw,
  List,
  mapEntries,
  parseEdn,
  printEdn,
  printTag,
  Tagged,
  Uuid,
} from "../../edn/index.ts";
import type { Document, EntityId } from "../types.ts";

const HASH_TAGS = new Set(["xtdb/id", "crux/id"]);
const HASH_TEXT = /^[0-9a-f]{40}$/i;

/** The type byte that XTDB's serialization puts first, by the width in bytes of the string's length or the integer. */
const STRING_TYPE_BYTES = { 1: 0x69, 2: 0x10, 4: 0x0d } as const;
const INTEGER_TYPE_BYTES = { 1: 0x64, 2: 0x65, 4: 0x66 } as const;
/** Our own type byte, for the other kinds of id. No UTF-8 text starts with it, so it cannot collide with a keyword. */
const OTHER_TYPE_BYTE = 0xff;

/**
 * The nesting limit for reading stored EDN. It is high, so that lowering the limit on input leaves old data readable.
 */
export const STORED_DEPTH = { maxDepth: 1000 };

/** The hex digits of an id written as a hash, `#xtdb/id "…"`. Undefined for any other id. */
export function hashGivenAs(id: EntityId): string | undefined {
  if (!(id instanceof Tagged) || !HASH_TAGS.has(id.tag) || typeof id.value !== "string") return undefined;
  return HASH_TEXT.test(id.value) ? id.value.toLowerCase() : undefined;
}

const URL_TEXT = /^(?:[a-z][a-z\d+.-]+:\/\/|(?:file|mailto|urn):)[^\s\p{Surrogate}]+$/iu;

/** Whether `value` is a URL used as an id, which is written `#xtdb/id "https://…"`. */
export function isUrlId(value: Edn | undefined): value is Tagged & { value: string } {
  return (
    value instanceof Tagged && value.tag === "xtdb/id" && typeof value.value === "string" && URL_TEXT.test(value.value)
  );
}

/** Whether `value` is a valid entity id, or the hash of one. */
export function isEntityId(value: Edn | undefined): boolean {
  if (typeof value === "string" || typeof value === "bigint" || Number.isFinite(value)) return true;
  if (typeof value === "boolean" || isUrlId(value)) return true;
  return value instanceof Keyword || value instanceof Uuid || isMap(value) || hashGivenAs(value ?? null) !== undefined;
}

/** An entity's id as 40 hex digits: the same as XTDB's for keywords, uuids, URLs, strings and 32-bit integers. */
export function idHash(id: EntityId): string {
  return hashGivenAs(id) ?? hash("sha1", idBytes(id));
}

function idBytes(id: EntityId): string | Buffer {
  if (id instanceof Uuid || (id instanceof Keyword && !/\p{Surrogate}/u.test(id.text))) return id.text;
  if (isUrlId(id)) return id.value;
  if (typeof id === "bigint" && Number.isSafeInteger(Number(id))) return idBytes(Number(id));
  if (typeof id === "number" && id === (id | 0)) return withTypeByte(INTEGER_TYPE_BYTES, id);
  // UTF-8 would give every lone surrogate the same bytes.
  if (typeof id === "string" && !/\p{Surrogate}/u.test(id)) {
    const text = Buffer.from(id);
    return Buffer.concat([withTypeByte(STRING_TYPE_BYTES, text.length), text]);
  }
  return Buffer.concat([Buffer.of(OTHER_TYPE_BYTE), Buffer.from(canonicalEdn(id))]);
}

/** The integer that has the same hash as a keyword, if there is one. */
export function integerHashedLike({ text }: Keyword): number | undefined {
  const bytes = Buffer.from(text);
  const integer = [2, 3, 5].includes(bytes.length) ? bytes.readIntBE(1, bytes.length - 1) : undefined;
  return integer !== undefined && bytes.equals(withTypeByte(INTEGER_TYPE_BYTES, integer)) ? integer : undefined;
}

/** A type byte, then the shortest signed big-endian form of `integer`. */
function withTypeByte(typeBytes: Readonly<Record<1 | 2 | 4, number>>, integer: number): Buffer {
  const width = integer >= -0x80 && integer < 0x80 ? 1 : integer >= -0x8000 && integer < 0x8000 ? 2 : 4;
  const bytes = Buffer.allocUnsafe(1 + width);
  bytes[0] = typeBytes[width];
  bytes.writeIntBE(integer, 1, width);
  return bytes;
}

/** SHA-256, cut to the 40 hex digits that XTDB's clients expect of a content hash. */
export function textHash(text: string): string {
  return hash("sha256", text, "buffer").toString("hex", 0, 20);
}

/** A document as it is stored: one line of EDN, the same whatever the order of its keys and set members. */
export function documentText(document: Document): string {
  const fields: string[] = [];
  for (const key of Object.keys(document).sort()) {
    if (document[key] !== undefined) fields.push(`${keyText(key)} ${sortedEdn(document[key])}`);
  }
  return `{${fields.join(", ")}}`;
}

export function parseDocument(text: string): Document {
  return parseEdn(text, STORED_DEPTH) as Document;
}

/** Unlike `canonicalEdn`, this keeps lists apart from vectors, so that a document reads back as it was put. */
function sortedEdn(value: Edn): string {
  if (typeof value !== "object" || value === null || value instanceof Keyword) return printEdn(value);
  if (isVector(value)) return `[${value.map(sortedEdn).join(" ")}]`;
  if (isSet(value)) return `#{${Array.from(value, sortedEdn).sort().join(" ")}}`;
  if (value instanceof List) return `(${value.items.map(sortedEdn).join(" ")})`;
  if (value instanceof Tagged) return `${printTag(value)} ${sortedEdn(value.value)}`;
  if (isRecord(value)) return documentText(value);
  if (!isMap(value)) return printEdn(value);
  const entries = mapEntries(value).map(([key, item]) => `${sortedEdn(key)} ${sortedEdn(item)}`);
  return `{${entries.sort().join(", ")}}`;
}

const PLAIN_KEY = /^[a-z][\w.-]*(?:\/[a-z][\w.-]*)?$/;

function keyText(key: string): string {
  return PLAIN_KEY.test(key) ? `:${key}` : printEdn(kw(key));
}

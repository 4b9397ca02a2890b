import { canonicalEdn, ednEqual } from "./equality.ts";
import { type Edn, type EdnRecord, Interned, isRecord, Keyword, kw } from "./values.ts";

export type EdnMap = EdnRecord | ReadonlyMap<Edn, Edn>;

/** Reads an own field only, so that a user's key such as `constructor` does not find an inherited one. */
export function getField<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Writes an own field, so that a user's key `__proto__` does not change the prototype. */
export function setField<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

export function mapEntries(map: EdnMap): [key: Edn, value: Edn][] {
  return isRecord(map) ? Object.entries(map).map(([key, value]) => [kw(key), value]) : [...map];
}

export function mapGet(map: EdnMap, key: Edn): Edn | undefined {
  if (isRecord(map)) return key instanceof Keyword ? getField(map, key.text) : undefined;
  const own = ownKey(map, key);
  return own === undefined ? undefined : map.get(own);
}

/** The set's member, or the map's key, that equals `key`. */
export function ownKey(collection: ReadonlySet<Edn> | ReadonlyMap<Edn, Edn>, key: Edn): Edn | undefined {
  if (collection.has(key)) return key;
  if (isComparedByIdentity(key)) return undefined;
  for (const candidate of collection.keys()) if (ednEqual(candidate, key)) return candidate;
  return undefined;
}

/** A plain object if every key is a keyword, else a `Map`. Of equal keys the last wins. */
export function mapOf(entries: readonly (readonly [Edn, Edn])[]): EdnMap {
  const record: Record<string, Edn> = {};
  for (const [key, value] of entries) {
    if (!(key instanceof Keyword)) {
      return new Map(new Map(entries.map((entry) => [canonicalEdn(entry[0]), entry])).values());
    }
    setField(record, key.text, value);
  }
  return record;
}

/** A set without structurally equal members, which `new Set` alone would keep. */
export function setOf(members: Iterable<Edn>): Set<Edn> {
  const all = [...members];
  if (all.every(isComparedByIdentity)) return new Set(all);
  return new Set(new Map(all.map((member) => [canonicalEdn(member), member])).values());
}

/** Whether a JavaScript `Set` compares this value as EDN does. It does not for collections, dates and bigints. */
function isComparedByIdentity(value: Edn): boolean {
  return typeof value === "object" ? value === null || value instanceof Interned : typeof value !== "bigint";
}

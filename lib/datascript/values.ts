// Converts values between plain JavaScript and the engine. An object is stored as a map with string keys, as DataScript
// stores it, so that `(get ?address "city")` reads it.

import { type Edn, Interned, isMap, isRecord, isSet, Keyword, mapEntries, printEdn } from "../edn/index.ts";
import { sequenceItems, setField } from "../edn/index.ts";
import { fromEngineName } from "./names.ts";

/** How a keyword is written in JavaScript. DataScript writes `:db/id` as ":db/id" in a pull, and as "id" in a query. */
export type KeywordStyle = (keyword: Keyword) => string;

export const WITH_COLON: KeywordStyle = String;
export const NAME_ONLY: KeywordStyle = (keyword) => keyword.name;

/** `convert` is applied to the items of an array or an object. */
export function toEngine(value: unknown, convert: (item: unknown) => Edn = (item) => toEngine(item)): Edn {
  if (typeof value !== "object") return (value ?? null) as Edn;
  if (Array.isArray(value)) return Array.from(value, (item) => convert(item));
  if (isRecord(value)) return new Map(Object.entries(value).map(([key, item]) => [key, convert(item)]));
  return value as Edn;
}

/** Returns a new array, object or date, so that the caller may change it. */
export function fromEngine(value: unknown, style: KeywordStyle = WITH_COLON): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Interned) return value instanceof Keyword ? style(value) : value.text;
  if (value instanceof Date) return new Date(value);
  const items = isSet(value) ? [...value] : sequenceItems(value);
  if (items) return items.map((item) => fromEngine(item, style));
  if (!isMap(value)) return value;
  const object: Record<string, unknown> = {};
  for (const [key, item] of mapEntries(value)) setField(object, keyOf(key, style), fromEngine(item, style));
  return object;
}

/** A key that is a keyword comes from a pull, so it is an attribute or `:db/id`. */
function keyOf(key: Edn, style: KeywordStyle): string {
  if (key instanceof Keyword) return key.text === "db/id" ? style(key) : fromEngineName(key.text);
  return typeof key === "string" ? key : printEdn(key);
}

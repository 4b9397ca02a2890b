import { mapEntries, mapOf, setOf } from "./maps.ts";
import { type Edn, fitsNumber, isMap, isSet, isVector, List, Tagged } from "./values.ts";

/** Returns a deep copy, so that later changes to `value` do not affect what was stored. */
export function frozenCopy(value: Edn): Edn {
  // V8 keeps a substring as a view of the whole string, such as a request's body. Copying it lets that be freed.
  if (typeof value === "string") return JSON.parse(JSON.stringify(value)) as string;
  if (typeof value === "bigint") return fitsNumber(value) ? Number(value) : value;
  if (typeof value !== "object") return value ?? null;
  if (value instanceof Date) return new Date(value);
  if (isVector(value)) return Object.freeze(Array.from(value, frozenCopy));
  if (value instanceof List) return new List(Object.freeze(value.items.map(frozenCopy)));
  if (value instanceof Tagged) return new Tagged(value.tag, frozenCopy(value.value));
  if (isSet(value)) return setOf(Array.from(value, frozenCopy));
  if (!isMap(value)) return value;
  const entries = mapEntries(value).filter(([, item]) => item !== undefined);
  return Object.freeze(mapOf(entries.map(([key, item]) => [frozenCopy(key), frozenCopy(item)])));
}

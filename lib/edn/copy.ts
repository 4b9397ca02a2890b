import { mapEntries, mapOf, setOf } from "./maps.ts";
import { type Edn, fitsNumber, isMap, isSet, isVector, List, Tagged } from "./values.ts";

/** A copy that the caller's later changes to `value` do not reach. */
export function frozenCopy(value: Edn): Edn {
  // A string cut from a larger one, such as a request's body, would keep all of that alive.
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

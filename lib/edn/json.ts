import { isoText } from "../support/dates.ts";
import { setField } from "./maps.ts";
import { printEdn } from "./printer.ts";
import { Interned, isRecord, List, Tagged } from "./values.ts";

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/**
 * The JSON form of a value: keywords lose their colon, instants are ISO 8601, sets and lists are arrays,
 * and numbers that JSON cannot hold exactly are strings.
 */
export function toJson(value: unknown): Json {
  if (typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (typeof value === "bigint") return String(value);
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) return value.map(toJson);
  if (value instanceof Interned) return value.text;
  if (value instanceof Date) return isoText(value);
  if (value instanceof List) return value.items.map(toJson);
  if (value instanceof Set) return Array.from(value, toJson);
  if (value instanceof Tagged) return toJson(value.value);
  const object: Record<string, Json> = {};
  if (value instanceof Map) {
    for (const [key, item] of value as Map<unknown, unknown>) setField(object, jsonKey(key), toJson(item));
  } else if (isRecord(value)) {
    for (const key of Object.keys(value)) if (value[key] !== undefined) setField(object, key, toJson(value[key]));
  } else return printEdn(value);
  return object;
}

/** The text of a map's key in JSON. */
export function jsonKey(key: unknown): string {
  const json = toJson(key);
  return typeof json === "string" ? json : printEdn(key);
}

import { Interned, isRecord, Keyword, List, Sym, Tagged } from "../../../edn/index.ts";
import { nestingLimit } from "../../errors.ts";
import type { CallContext } from "../types.ts";

/** The estimated size of one item of a collection, apart from its text or its own items. */
export const ITEM_BYTES = 8;
const COLLECTION_BYTES = 48;
/** The temporary memory that printing, hashing or comparing a collection needs for each item. */
const WORKING_BYTES = 56;
/**
 * A value that repeats a shared part can be small in memory and huge when written out, so the walk checks as it goes.
 */
const ITEMS_BETWEEN_CHECKS = 4096;

/** Estimates the bytes of a value written out in full. `check` is called with the totals so far, and may throw. */
export function sizeOf(value: unknown, maxDepth: number, check: (items: number, bytes: number) => void): number {
  let bytes = 0;
  let items = 0;
  const walk = (item: unknown, depth: number): void => {
    bytes += ITEM_BYTES;
    if (++items % ITEMS_BETWEEN_CHECKS === 0) check(items, bytes);
    if (typeof item === "string") bytes += item.length;
    else if (item instanceof Keyword || item instanceof Sym) bytes += item.text.length;
    else if (typeof item === "object") {
      const parts = partsOf(item);
      if (parts && depth >= maxDepth) throw nestingLimit("A value", maxDepth, "Does a rule wrap its own result?");
      bytes += COLLECTION_BYTES;
      for (const part of parts ?? []) walk(part, depth + 1);
    }
  };
  walk(value, 0);
  check(items, bytes);
  return bytes;
}

/** Call before printing, hashing or comparing a value. Returns its size, and throws if it is too large or too deep. */
export function measure(value: unknown, context: CallContext): number {
  return sizeOf(value, context.maxDepth, (items, bytes) => {
    context.reserve(bytes + items * WORKING_BYTES);
    context.spend(4 * Math.min(items, ITEMS_BETWEEN_CHECKS));
  });
}

/** Call before using values as the members of a set or the keys of a map. Throws if together they are too large. */
export function reserveKeys(keys: readonly unknown[], context: CallContext): void {
  let bytes = 0;
  for (const key of keys) {
    if (typeof key === "string") bytes += key.length;
    else if (typeof key === "object" && !(key instanceof Interned)) context.reserve((bytes += measure(key, context)));
  }
  context.reserve(bytes + keys.length * ITEM_BYTES);
}

function partsOf(value: object | null): Iterable<unknown> | undefined {
  if (Array.isArray(value) || value instanceof Set) return value as Iterable<unknown>;
  if (value instanceof List) return value.items;
  if (value instanceof Tagged) return [value.value];
  if (value instanceof Map) return [...value.keys(), ...value.values()] as unknown[];
  return isRecord(value) ? [...Object.keys(value), ...Object.values(value)] : undefined;
}

import { isRecord, Keyword, List, Sym, Tagged } from "../../../edn/index.ts";
import { nestingLimit } from "../../errors.ts";
import type { CallContext } from "../types.ts";

/** What an item of a collection is taken to cost. */
export const ITEM_BYTES = 8;
const COLLECTION_BYTES = 48;
/** What printing, hashing or comparing a collection needs for each item while it lasts. */
const WORKING_BYTES = 56;
/** Shared parts can make a small value stand for a vast one, so the walk asks as it goes whether to stop. */
const ITEMS_BETWEEN_CHECKS = 4096;

/** Roughly the bytes of a value written out in full. `check` hears of the items and bytes so far, and may throw. */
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

/** The size of a value that is about to be worked on as a whole. Throws as soon as it is too large or too deep. */
export function measure(value: unknown, context: CallContext): number {
  return sizeOf(value, context.maxDepth, (items, bytes) => {
    context.reserve(bytes + items * WORKING_BYTES);
    context.spend(4 * Math.min(items, ITEMS_BETWEEN_CHECKS));
  });
}

function partsOf(value: object | null): Iterable<unknown> | undefined {
  if (Array.isArray(value) || value instanceof Set) return value as Iterable<unknown>;
  if (value instanceof List) return value.items;
  if (value instanceof Tagged) return [value.value];
  if (value instanceof Map) return [...value.keys(), ...value.values()] as unknown[];
  return isRecord(value) ? [...Object.keys(value), ...Object.values(value)] : undefined;
}

import { isRecord, Keyword, List, Sym, Tagged } from "../../../edn/index.ts";
import { nestingError } from "../limits.ts";
import type { CallContext } from "../types.ts";
import { ITEM_BYTES } from "./define.ts";

const COLLECTION_BYTES = 48;
/** Shared parts can make a small value stand for a vast one, so the walk asks as it goes whether to stop. */
const BYTES_BETWEEN_CHECKS = 1 << 18;

/** Roughly the bytes of a value written out in full. Throws as soon as it is too large or too deep. */
export function measure(value: unknown, context: CallContext): number {
  let bytes = 0;
  let checked = 0;
  const walk = (item: unknown, depth: number): void => {
    bytes += ITEM_BYTES;
    if (typeof item === "string") bytes += item.length;
    else if (item instanceof Keyword || item instanceof Sym) bytes += item.text.length;
    else if (typeof item === "object") {
      const parts = partsOf(item);
      if (parts && depth >= context.maxDepth) throw nestingError("A value", context.maxDepth);
      bytes += COLLECTION_BYTES;
      for (const part of parts ?? []) walk(part, depth + 1);
    }
    if (bytes - checked < BYTES_BETWEEN_CHECKS) return;
    context.reserve(bytes);
    context.spend((bytes - checked) / ITEM_BYTES);
    checked = bytes;
  };
  walk(value, 0);
  context.reserve(bytes);
  context.spend((bytes - checked) / ITEM_BYTES);
  return bytes;
}

function partsOf(value: object | null): Iterable<unknown> | undefined {
  if (Array.isArray(value) || value instanceof Set) return value as Iterable<unknown>;
  if (value instanceof List) return value.items;
  if (value instanceof Tagged) return [value.value];
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)].flat();
  return isRecord(value) ? Object.entries(value).flat() : undefined;
}

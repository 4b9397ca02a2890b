import type { Edn } from "../../edn/index.ts";
import type { ColumnParser } from "./types.ts";

const keyText = (key: Edn): string =>
  typeof key === "string" ? key : key instanceof Date ? key.toISOString().slice(0, 10) : JSON.stringify(key);

/** Matches each cell to one of `keys`. Letter case is ignored if there is no exact match and only one key fits. */
export function referenceParser(keys: readonly Edn[]): ColumnParser {
  const exact = new Map(keys.map((key) => [keyText(key), key]));
  const folded = new Map<string, Edn | undefined>();
  for (const [text, key] of exact) folded.set(text.toLowerCase(), folded.has(text.toLowerCase()) ? undefined : key);
  return { type: "reference", read: ({ text }) => exact.get(text) ?? folded.get(text.toLowerCase()) };
}

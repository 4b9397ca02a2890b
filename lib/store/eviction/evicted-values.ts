import { type Edn, isMap, isSet, Keyword, mapEntries, printEdn, sequenceItems, Tagged, Uuid } from "../../edn/index.ts";
import type { Tables } from "../storage/tables.ts";
import type { Document } from "../types.ts";

const WORD = /[^\s\p{P}]+/gu;

const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];

/**
 * The values of evicted documents, used to find them in free text: idempotency records and abort reasons. A text counts
 * as quoting a value if it has all of the value's words, in any order. So "Ororo Munroe" is found in "Munroe, Ororo
 * already exists". This errs towards erasing too much.
 */
export class EvictedValues {
  /** Each value as a list of words, indexed by its longest word and then by the words joined. */
  private readonly values = new Map<string, Map<string, string[]>>();

  add({ "xt/id": id, ...fields }: Document): void {
    // A numeric id reveals nothing, and the result of the eviction itself probably names it.
    if (typeof id !== "number") this.addValue(id);
    for (const value of Object.values(fields)) this.addValue(value);
  }

  /** Clears the idempotency records' bodies and the abort reasons that quote any of the values. */
  async eraseFrom(tables: Tables): Promise<void> {
    const reasons = (await tables.abortReasons()).filter(({ abortReason }) => this.foundInReason(abortReason));
    await tables.clearAbortReasons(reasons.map(({ txId }) => txId));
    for await (const records of tables.idempotencyRecords()) {
      await tables.clearIdempotencyBodies(
        records.filter(({ body }) => this.foundIn(body ?? "")).map(({ keyHash }) => keyHash),
      );
    }
  }

  /**
   * A reason may quote a value raw or with EDN's escapes, so both its JSON text and the decoded string are searched.
   */
  private foundInReason(json: string | null): boolean {
    return json !== null && (this.foundIn(json) || this.foundIn(String(JSON.parse(json))));
  }

  private foundIn(text: string): boolean {
    const words = new Set(wordsOf(text));
    for (const word of words) {
      for (const value of this.values.get(word)?.values() ?? [])
        if (value.every((part) => words.has(part))) return true;
    }
    return false;
  }

  private addValue(value: Edn): void {
    if (value === null || typeof value === "boolean") return;
    if (value instanceof Tagged) return this.addValue(value.value);
    const parts = isMap(value) ? mapEntries(value).flatMap(dataParts) : isSet(value) ? value : sequenceItems(value);
    if (parts) for (const part of parts) this.addValue(part);
    else this.addWords(wordsOf(searchableText(value)));
  }

  private addWords(words: string[]): void {
    if (words.length === 0) return;
    const longest = words.reduce((best, word) => (word.length > best.length ? word : best));
    const sameLongestWord = this.values.get(longest) ?? new Map<string, string[]>();
    this.values.set(longest, sameLongestWord.set(words.join(" "), words));
  }
}

/** The parts of a map entry that are data. A keyword key is only an attribute's name. */
const dataParts = ([key, value]: [Edn, Edn]): Edn[] => (key instanceof Keyword ? [value] : [key, value]);

/** The part of a value's text that is the same in EDN and in a message. */
function searchableText(value: Edn): string {
  if (value instanceof Date) return value.toISOString().slice(0, -".000Z".length);
  return value instanceof Uuid ? value.text : printEdn(value);
}

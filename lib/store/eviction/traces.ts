import { type Edn, isMap, isSet, Keyword, mapEntries, printEdn, sequenceItems, Tagged, Uuid } from "../../edn/index.ts";
import type { Tables } from "../storage/tables.ts";
import type { Document } from "../types.ts";

const WORD = /[^\s\p{P}]+/gu;

const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];

/**
 * The values of evicted documents, for finding them in free text: stored answers and abort reasons.
 * A text that has all the words of any one value is taken to hold it, which errs towards erasing.
 */
export class Traces {
  /** Each value's words, under the longest of them. */
  private readonly values = new Map<string, Map<string, string[]>>();

  add({ "xt/id": id, ...fields }: Document): void {
    // A numeric id tells nothing, and the answer to the eviction itself may well name it.
    if (typeof id !== "number") this.addValue(id);
    for (const value of Object.values(fields)) this.addValue(value);
  }

  /** Clears the stored answers and abort reasons that hold any of the values. */
  async eraseFrom(tables: Tables): Promise<void> {
    const reasons = (await tables.abortReasons()).filter(({ abortReason }) => this.foundInReason(abortReason));
    await tables.clearAbortReasons(reasons.map(({ txId }) => txId));
    for await (const answers of tables.answers()) {
      await tables.clearAnswers(answers.filter(({ body }) => this.foundIn(body ?? "")).map(({ keyHash }) => keyHash));
    }
  }

  /** A reason may quote a value as it is, or as EDN. */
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
    const parts = isMap(value) ? mapEntries(value).flatMap(userParts) : isSet(value) ? value : sequenceItems(value);
    if (parts) for (const part of parts) this.addValue(part);
    else this.addWords(wordsOf(spelling(value)));
  }

  private addWords(words: string[]): void {
    if (words.length === 0) return;
    const longest = words.reduce((best, word) => (word.length > best.length ? word : best));
    const alike = this.values.get(longest) ?? new Map<string, string[]>();
    this.values.set(longest, alike.set(words.join(" "), words));
  }
}

const userParts = ([key, value]: [Edn, Edn]): Edn[] => (key instanceof Keyword ? [value] : [key, value]);

/** The part of a value's text that is the same in EDN and in a message. */
function spelling(value: Edn): string {
  if (value instanceof Date) return value.toISOString().slice(0, -".000Z".length);
  return value instanceof Uuid ? value.text : printEdn(value);
}

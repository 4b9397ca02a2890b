// A value table as columns. Each value has a kind, and takes the next item of either `numbers` or the texts:
//
//   value     9.5      "Storm"   :good     #inst "1970-01-02"   [1 2]
//   kinds     NUMBER   STRING    KEYWORD   INSTANT              EDN
//   numbers   9.5                          86400000
//   texts              "Storm"   "good"                         "[1 2]"
//
// The texts are cut into pages, each a JSON array in UTF-8. JSON keeps a lone surrogate, which UTF-8 alone would lose,
// and pages keep every string far below the longest that JavaScript can make.

import { type Edn, Keyword, kw, parseEdn } from "../../edn/index.ts";
import { writeText } from "../input.ts";
import { INSTANT as INSTANT_TAG, NUMBER as NUMBER_TAG, ValueTable } from "../values/table.ts";

const NUMBER = 0;
const INSTANT = 1;
const STRING = 2;
const KEYWORD = 3;
const EDN = 4;

const PAGE_CHARACTERS = 1 << 20;
/** As deep as the printer goes, so that whatever was saved can be read. */
const MAX_VALUE_DEPTH = 1000;

export interface SavedValues {
  readonly kinds: Uint8Array;
  readonly numbers: Float64Array;
  readonly pages: readonly Uint8Array[];
}

export const readValue = (text: string): Edn => parseEdn(text, { maxDepth: MAX_VALUE_DEPTH });

/** Throws if a value has no EDN form, as a transaction function has none. */
export function saveValues(table: ValueTable, ids: Int32Array): SavedValues {
  const kinds = new Uint8Array(ids.length);
  const numbers = new Float64Array(ids.length);
  const pages: Uint8Array[] = [];
  let numberCount = 0;
  let page: string[] = [];
  let characters = 0;
  for (let at = 0; at < ids.length; at++) {
    const value = table.decode(ids[at]);
    if (value instanceof Date || (typeof value === "number" && !Number.isNaN(value))) {
      kinds[at] = value instanceof Date ? INSTANT : NUMBER;
      numbers[numberCount++] = Number(value);
    } else {
      kinds[at] = typeof value === "string" ? STRING : value instanceof Keyword ? KEYWORD : EDN;
      const text = typeof value === "string" ? value : value instanceof Keyword ? value.text : writeText(value);
      page.push(text);
      characters += text.length + 1;
    }
    if (characters >= PAGE_CHARACTERS || at === ids.length - 1) {
      pages.push(new TextEncoder().encode(JSON.stringify(page)));
      [page, characters] = [[], 0];
    }
  }
  return { kinds, numbers: numbers.subarray(0, numberCount), pages };
}

export function loadValues({ kinds, numbers, pages }: SavedValues): ValueTable {
  const table = new ValueTable();
  let numberCount = 0;
  let pageCount = 0;
  let page: readonly string[] = [];
  let textCount = 0;
  for (const kind of kinds) {
    if (kind === NUMBER || kind === INSTANT) {
      table.internNumber(kind === NUMBER ? NUMBER_TAG : INSTANT_TAG, numbers[numberCount++]);
      continue;
    }
    if (textCount === page.length) {
      [page, textCount] = [JSON.parse(new TextDecoder().decode(pages[pageCount++])) as string[], 0];
    }
    const text = page[textCount++];
    if (kind === STRING) table.internText(text);
    else table.intern(kind === KEYWORD ? kw(text) : readValue(text));
  }
  return table;
}

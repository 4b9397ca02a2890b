// Reads EDN text by recursive descent.
//
//   value   = nil | true | false | number | string | character | keyword | symbol
//           | "[" value* "]"                          vector
//           | "(" value* ")"                          list
//           | "{" (value value)* "}"                  map
//           | "#{" value* "}"                         set
//           | "#:" namespace "{" (value value)* "}"   map whose keywords get the namespace
//           | "#" tag value                           #inst, #uuid or any other tag
//           | "#" string                              regular expression
//   number  = integer "N"? | decimal "M"? | integer "/" integer | ##Inf | ##-Inf | ##NaN
//   ignored = whitespace | "," | ";" rest-of-line | "#_" value
//
// The option `code` adds Clojure's "'" value and "#(" value* ")". tokens.ts reads numbers, keywords and symbols.

import { canonicalEdn } from "./equality.ts";
import { mapOf, setField, setOf } from "./maps.ts";
import { printEdn } from "./printer.ts";
import { endOfBlank, endOfToken, isTag, parseAtom } from "./tokens.ts";
import { Char, type Edn, Keyword, kw, List, sym, Tagged, Uuid } from "./values.ts";
import {
  CHAR_NAMES,
  clip,
  DEFAULT_MAX_DEPTH,
  EdnError,
  KEYWORD_TAG,
  KEYWORD_TEXT,
  REGEX_TAG,
  SYMBOL_TAG,
  syntaxError,
} from "./syntax.ts";
import { parseInstant } from "../support/dates.ts";

export interface ReadOptions {
  /** How deep collections may nest; 200 unless given. */
  readonly maxDepth?: number;
  /** @internal Also reads Clojure's `'form` and `#(…)`, as the plain forms that they stand for. */
  readonly code?: boolean;
}

/** A value with its position in the text, which is `text.slice(start, end)`. */
export interface Form {
  readonly value: Edn;
  readonly start: number;
  readonly end: number;
  /** A collection's forms in written order; a map's keys and values alternate. */
  readonly children: readonly Form[];
}

/**
 * Reads exactly one EDN value. Anything else throws an `EdnError` with a line and a column.
 * @example parseEdn('{:name "Storm" :powers [:flight]}') // => { name: "Storm", powers: [kw("flight")] }
 */
export function parseEdn(text: string, options: ReadOptions = {}): Edn {
  return new Reader(text, options, undefined).readAll();
}

/** Like `parseEdn`, but also records the position of every value, so that errors can point into the text. */
export function parseForm(text: string, options: ReadOptions = {}): Form {
  const top: Form[] = [];
  const value = new Reader(text, options, top).readAll();
  return top[0] ?? { value, start: 0, end: text.length, children: [] };
}

const COMMENT = /;[^\n\r]*/y;
const STRING_RUN = /[^"\\]*/y;
const ESCAPES = new Map([...'"\\/'].map((same) => [same, same]))
  .set("n", "\n")
  .set("t", "\t")
  .set("r", "\r")
  .set("b", "\b")
  .set("f", "\f");

class Reader {
  private readonly text: string;
  private readonly maxDepth: number;
  private readonly readsCode: boolean;
  private at = 0;
  private depth = 0;
  /** The forms read so far in the current collection. Undefined when positions are not being recorded. */
  private forms: Form[] | undefined;

  constructor(text: string, options: ReadOptions, forms: Form[] | undefined) {
    if (typeof text !== "string") throw new EdnError("EDN text must be a string.", { code: "edn-syntax" });
    this.text = text;
    this.maxDepth = options.maxDepth ?? DEFAULT_MAX_DEPTH;
    this.readsCode = options.code ?? false;
    this.forms = forms;
  }

  readAll(): Edn {
    this.skipBlank();
    // Text pasted from a Clojure program often keeps its quote.
    if (this.text[this.at] === "'") this.at++;
    const value = this.next();
    this.skipBlank();
    if (this.at === this.text.length) return value;
    throw this.error(this.at, "text follows the end of the value.", "Is there one closing bracket too many?");
  }

  private error(offset: number, problem: string, hint?: string): EdnError {
    return syntaxError(this.text, offset, problem, { code: "edn-syntax", hint });
  }

  private take(pattern: RegExp): string {
    const start = this.at;
    pattern.lastIndex = start;
    if (pattern.test(this.text)) this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private skipBlank(): void {
    for (;;) {
      this.at = endOfBlank(this.text, this.at);
      const found = this.text[this.at];
      if (found === ";") this.take(COMMENT);
      else if (found === "#" && this.text[this.at + 1] === "_") this.discard();
      else return;
    }
  }

  private token(): string {
    const start = this.at;
    this.at = endOfToken(this.text, start);
    return this.text.slice(start, this.at);
  }

  private discard(): void {
    this.at += 2;
    this.descend();
    this.next();
    this.forms?.pop();
    this.depth--;
  }

  private descend(): void {
    if (++this.depth <= this.maxDepth) return;
    throw syntaxError(this.text, this.at, `values nest more than ${this.maxDepth} deep (the MAX_NESTING limit).`, {
      code: "nesting-limit",
      kind: "limit",
    });
  }

  private next(): Edn {
    this.skipBlank();
    return this.valueWithPosition();
  }

  private valueWithPosition(): Edn {
    const siblings = this.forms;
    if (!siblings) return this.value();
    const start = this.at;
    const children: Form[] = (this.forms = []);
    const value = this.value();
    this.forms = siblings;
    siblings.push({ value, start, end: this.at, children });
    return value;
  }

  private value(): Edn {
    const start = this.at;
    const first = this.text[start];
    if (this.readsCode && (first === "'" || this.text.startsWith("#(", start))) return this.shorthand(first);
    switch (first) {
      case undefined:
        throw this.error(start, "the text ends where a value should be.");
      case '"':
        return this.string();
      case "[":
        return this.itemsUntil("]");
      case "(":
        return new List(this.itemsUntil(")"));
      case "{":
        return this.map(start, this.itemsUntil("}"));
      case "]":
      case ")":
      case "}":
        throw this.error(start, `this ${first} closes nothing.`);
      case "\\":
        return this.character();
      case "#":
        return this.dispatch();
      default:
        return this.atom(start, this.token());
    }
  }

  private shorthand(mark: string): List {
    this.at++;
    this.descend();
    const form = this.next();
    this.depth--;
    if (mark === "'") return new List([sym("quote"), form]);
    const parameters = [sym("&"), ["%1", "%2", "%3", "%4"].map((name) => sym(name))];
    return new List([sym("fn"), parameters, new List([sym("let"), [sym("%"), sym("%1")], form])]);
  }

  private itemsUntil(close: string): Edn[] {
    const start = this.at;
    const open = this.text.charAt(start);
    const items: Edn[] = [];
    this.descend();
    this.at++;
    for (this.skipBlank(); this.text[this.at] !== close; this.skipBlank()) {
      const found = this.text[this.at];
      if (found === undefined) throw this.error(start, `this ${open} is never closed.`, `Add a ${close}.`);
      if (found === "]" || found === ")" || found === "}") {
        throw this.error(this.at, `found ${found} where ${close} should close a ${open}.`);
      }
      items.push(this.valueWithPosition());
    }
    this.at++;
    this.depth--;
    return items;
  }

  private map(start: number, items: readonly Edn[]): Edn {
    if (items.length % 2) throw this.error(start, "this map has a key without a value.");
    const record: Record<string, Edn> = {};
    for (let i = 0; i < items.length; i += 2) {
      const key = items[i];
      if (!(key instanceof Keyword) || Object.hasOwn(record, key.text)) return this.generalMap(start, items);
      setField(record, key.text, items[i + 1] ?? null);
    }
    return record;
  }

  private generalMap(start: number, items: readonly Edn[]): Edn {
    const entries = new Map<string, [Edn, Edn]>();
    for (let i = 0; i < items.length; i += 2) {
      const key = items[i] ?? null;
      const identity = canonicalEdn(key);
      if (entries.has(identity)) throw this.error(start, `this map has the key ${clip(printEdn(key))} twice.`);
      entries.set(identity, [key, items[i + 1] ?? null]);
    }
    return mapOf([...entries.values()]);
  }

  private string(): string {
    const start = this.at++;
    let text = this.take(STRING_RUN);
    while (this.text[this.at] === "\\" && this.at + 1 < this.text.length) text += this.escape() + this.take(STRING_RUN);
    if (this.text[this.at++] !== '"') throw this.error(start, "this string is never closed.", 'Add a ".');
    return text;
  }

  private escape(): string {
    const start = this.at;
    const letter = this.text.charAt(start + 1);
    const unit = letter === "u" ? codeUnit(this.text.slice(start + 2, start + 6)) : ESCAPES.get(letter);
    if (unit === undefined) throw this.error(start, `\\${letter} is not an escape.`, "Write a backslash as \\\\.");
    this.at += letter === "u" ? 6 : 2;
    return unit;
  }

  private character(): Char {
    const start = this.at;
    this.at = Math.min(start + 2, this.text.length);
    const name = this.text.charAt(start + 1) + this.token();
    const text = name.length === 1 ? name : name.startsWith("u") ? codeUnit(name.slice(1)) : CHAR_NAMES.get(name);
    if (text === undefined) throw this.error(start, `\\${clip(name)} is not a character.`);
    return Char.of(text);
  }

  private regex(start: number): Tagged {
    for (this.at = start + 2; this.text[this.at] !== '"'; this.at += this.text[this.at] === "\\" ? 2 : 1) {
      if (this.at >= this.text.length) throw this.error(start, "this regular expression is never closed.");
    }
    return new Tagged(REGEX_TAG, this.text.slice(start + 2, this.at++));
  }

  private dispatch(): Edn {
    const start = this.at;
    const second = this.text[start + 1];
    if (second === '"') return this.regex(start);
    if (second === "#") return this.atom(start, this.token());
    this.at++;
    if (second === "{") return setOf(this.itemsUntil("}"));
    const tag = this.token();
    if (second === ":") return this.namespacedMap(start, tag.slice(1));
    if (!isTag(tag)) throw this.error(start, "# must start a set or a tag.");
    this.descend();
    const value = this.next();
    this.depth--;
    return this.tagged(start, tag, value);
  }

  private namespacedMap(start: number, namespace: string): Edn {
    this.at = endOfBlank(this.text, this.at);
    if (!KEYWORD_TEXT.test(namespace) || this.text[this.at] !== "{") {
      throw this.error(start, "#: must be followed by a namespace and a map.");
    }
    const qualify = (item: Edn, index: number): Edn => {
      if (index % 2 || !(item instanceof Keyword)) return item;
      if (item.namespace === undefined) return kw(`${namespace}/${item.name}`);
      return item.namespace === "_" ? kw(item.name) : item;
    };
    return this.map(start, this.itemsUntil("}").map(qualify));
  }

  private tagged(start: number, tag: string, value: Edn): Edn {
    const text = typeof value === "string" ? value : undefined;
    if (text !== undefined && tag === KEYWORD_TAG) return kw(text);
    if (text !== undefined && tag === SYMBOL_TAG) return sym(text);
    if (tag !== "inst" && tag !== "uuid") return new Tagged(tag, value);
    const parsed = tag === "inst" ? parseInstant(text ?? "") : Uuid.parse(text ?? "");
    if (parsed) return parsed;
    const sample = tag === "inst" ? "1963-09-01T00:00:00Z" : "f81d4fae-7dec-11d0-a765-00a0c91e6bf6";
    throw this.error(start, `${clip(printEdn(value))} is not a valid #${tag}.`, `Write it as #${tag} "${sample}".`);
  }

  private atom(start: number, token: string): Edn {
    const value = parseAtom(token);
    if (value !== undefined) return value;
    if (token.startsWith(":")) throw this.error(start, `${clip(token)} is not a keyword.`);
    const hint = token.startsWith("'") ? "Strings take double quotes." : undefined;
    throw this.error(start, `${clip(token)} is neither a number nor a symbol.`, hint);
  }
}

function codeUnit(hex: string): string | undefined {
  return /^[0-9a-fA-F]{4}$/.test(hex) ? String.fromCharCode(parseInt(hex, 16)) : undefined;
}

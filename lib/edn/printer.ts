import { isTag } from "./tokens.ts";
import {
  CHAR_NAMES,
  clip,
  EdnError,
  KEYWORD_TAG,
  KEYWORD_TEXT,
  LONE_SURROGATE,
  SYMBOL_TAG,
  SYMBOL_TEXT,
} from "./syntax.ts";
import { Char, fitsNumber, isRecord, Keyword, List, Sym, Tagged, Uuid } from "./values.ts";

/** Stops the printing of a cyclic value before the call stack overflows. No accepted input nests this deep. */
const MAX_PRINT_DEPTH = 1000;

/**
 * Returns EDN text that `parseEdn` reads back as an equal value. `undefined` prints as `nil`, except that an object's
 * undefined fields are left out.
 * @example printEdn({ name: "Storm", powers: [kw("flight")] }) // => '{:name "Storm", :powers [:flight]}'
 */
export function printEdn(value: unknown): string {
  return write(value, false, 0);
}

export function write(value: unknown, canonical: boolean, depth: number): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "number") return writeNumber(value);
  if (typeof value === "boolean") return String(value);
  if (typeof value === "bigint") return fitsNumber(value) ? String(value) : `${value}N`;
  if (value === null || value === undefined) return "nil";
  if (value instanceof Keyword) return writeKeyword(value.text);
  if (value instanceof Sym) {
    return isSpelledBy(SYMBOL_TEXT, value.text) ? value.text : `#${SYMBOL_TAG} ${JSON.stringify(value.text)}`;
  }
  if (value instanceof Uuid) return `#uuid "${value.text}"`;
  if (value instanceof Char) return writeChar(value.text);
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) throw unprintable("An invalid Date");
    return `#inst "${value.toISOString().slice(0, -1)}-00:00"`;
  }
  return writeCollection(value, canonical, depth + 1);
}

function writeCollection(value: unknown, canonical: boolean, depth: number): string {
  if (depth > MAX_PRINT_DEPTH) throw unprintable(`A value that holds itself or nests ${MAX_PRINT_DEPTH} deep`);
  if (Array.isArray(value)) return `[${writeEach(value, canonical, depth).join(" ")}]`;
  if (isRecord(value)) {
    const fields: string[] = [];
    for (const key of Object.keys(value)) {
      if (value[key] !== undefined) fields.push(`${writeKeyword(key)} ${write(value[key], canonical, depth)}`);
    }
    return `{${(canonical ? fields.sort() : fields).join(", ")}}`;
  }
  if (value instanceof List) {
    const items = writeEach(value.items, canonical, depth).join(" ");
    return canonical ? `[${items}]` : `(${items})`;
  }
  if (value instanceof Set) {
    const members = writeEach(value, canonical, depth);
    // A Set may hold two equal vectors, which EDN counts once.
    return `#{${(canonical ? members.sort().filter((text, at) => text !== members[at - 1]) : members).join(" ")}}`;
  }
  if (value instanceof Map) {
    const entries = Array.from(value, (entry) => writeEach(entry, canonical, depth).join(" "));
    return `{${(canonical ? entries.sort() : entries).join(", ")}}`;
  }
  if (value instanceof Tagged) return `${printTag(value)} ${write(value.value, canonical, depth)}`;
  throw unprintable(typeof value === "object" ? "An instance of this class" : `A ${typeof value}`);
}

function writeEach(items: Iterable<unknown>, canonical: boolean, depth: number): string[] {
  const texts: string[] = [];
  for (const item of items) texts.push(write(item, canonical, depth));
  return texts;
}

function writeKeyword(text: string): string {
  return isSpelledBy(KEYWORD_TEXT, text) ? `:${text}` : `#${KEYWORD_TAG} ${JSON.stringify(text)}`;
}

/** Throws for a tag that would not read back as itself, such as one that Transit has brought. */
export function printTag({ tag, value }: Tagged): string {
  const isName = typeof value === "string" && (tag === KEYWORD_TAG || tag === SYMBOL_TAG);
  if (isTag(tag) && tag !== "inst" && tag !== "uuid" && !isName) return `#${tag}`;
  throw unprintable(`A value with the tag ${JSON.stringify(clip(tag))}`);
}

function isSpelledBy(pattern: RegExp, name: string): boolean {
  return pattern.test(name) && !LONE_SURROGATE.test(name);
}

function writeNumber(value: number): string {
  if (Number.isNaN(value)) return "##NaN";
  if (!Number.isFinite(value)) return value > 0 ? "##Inf" : "##-Inf";
  // Without an exponent, a double this large would be read back as a big integer.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

function writeChar(text: string): string {
  if (text.length !== 1) throw unprintable(`The character ${JSON.stringify(clip(text))}`);
  for (const [name, character] of CHAR_NAMES) if (character === text) return `\\${name}`;
  return /^[!-~]$/.test(text) ? `\\${text}` : `\\u${text.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function unprintable(what: string): EdnError {
  return new EdnError(`${what} has no EDN form.`, { code: "not-edn" });
}

import type { Matcher } from "re2js";
import {
  Char,
  isMap,
  isSet,
  Keyword,
  kw,
  List,
  mapEntries,
  printEdn,
  sequenceItems,
  Sym,
  sym,
  Uuid,
} from "../../../edn/index.ts";
import type { CallContext, QueryFunction } from "../types.ts";
import { asInteger, asNumber, asSequence, asString, badArgument, wrongType } from "./arguments.ts";
import { binary, define, type FunctionTable, unary } from "./define.ts";
import { eachMatch, isRegex } from "./regex.ts";
import { ITEM_BYTES, measure } from "./size.ts";

function toText(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (value === null) return "";
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uuid || value instanceof Char) return value.text;
  return isRegex(value) ? toText(value.value) : printEdn(value);
}

/** Prints a value as EDN, but without quotes around the strings in it. */
function toDisplay(value: unknown): string {
  if (typeof value === "string" || value instanceof Char) return toText(value);
  if (isMap(value)) {
    const entries = mapEntries(value).map((entry) => entry.map(toDisplay).join(" "));
    return `{${entries.join(", ")}}`;
  }
  if (isSet(value)) return `#{${Array.from(value, toDisplay).join(" ")}}`;
  const items = sequenceItems(value)?.map(toDisplay).join(" ");
  if (items === undefined) return printEdn(value);
  return value instanceof List ? `(${items})` : `[${items}]`;
}

function joined(
  values: readonly unknown[],
  show: (value: unknown) => string,
  separator: string,
  context: CallContext,
): string {
  context.reserve(measure(values, context) + separator.length * values.length);
  return values.map((value) => show(value)).join(separator);
}

function printing(doc: string, show: (value: unknown) => string, separator: string, end = ""): QueryFunction {
  return define(0, Infinity, doc, (args, context) => joined(args, show, separator, context) + end);
}

function substring([value, start, end]: readonly unknown[]): string {
  const text = asString(value);
  const from = asInteger(start);
  const to = end === undefined ? text.length : asInteger(end);
  if (from >= 0 && from <= to && to <= text.length) return text.slice(from, to);
  throw badArgument(`${from} to ${to} is not within a string of length ${text.length}.`);
}

function nameOf(value: unknown): Keyword | Sym {
  if (value instanceof Keyword || value instanceof Sym) return value;
  throw wrongType(value, "a keyword or a symbol", "keyword?");
}

function naming(doc: string, make: (text: string) => Keyword | Sym): QueryFunction {
  return define(1, 2, doc, (args) => {
    if (args.length === 2) {
      return make(args[0] === null ? asString(args[1]) : `${asString(args[0])}/${asString(args[1])}`);
    }
    if (args[0] instanceof Keyword || args[0] instanceof Sym) return make(args[0].text);
    return typeof args[0] === "string" ? make(args[0]) : null;
  });
}

/** Calls `visit` with the bounds of each occurrence of a string or a regular expression, until it returns false. */
function occurrences(
  text: string,
  wanted: unknown,
  context: CallContext,
  visit: (start: number, end: number, match?: Matcher) => boolean,
): void {
  if (isRegex(wanted)) return eachMatch(wanted, text, context, (match) => visit(match.start(), match.end(), match));
  const part = wanted instanceof Char ? wanted.text : asString(wanted);
  for (let at = text.indexOf(part); at >= 0 && visit(at, at + part.length);) {
    context.spend(1);
    at = at === text.length ? -1 : text.indexOf(part, at + Math.max(1, part.length));
  }
}

function replacing(doc: string, all: boolean): QueryFunction {
  return define(3, 3, doc, ([value, wanted, replacement], context) => {
    const text = asString(value);
    // "a$1b" splits into "a", "1" and "b", so the pieces at odd indexes are group numbers.
    const pieces = isRegex(wanted) ? asString(replacement).split(/\$(\d)/) : [toText(replacement)];
    let result = "";
    let copied = 0;
    occurrences(text, wanted, context, (start, end, match) => {
      result += text.slice(copied, start);
      for (const [at, piece] of pieces.entries()) {
        if (at % 2 === 1 && Number(piece) > (match?.groupCount() ?? 0)) {
          throw badArgument(`there is no group $${piece}.`);
        }
        result += at % 2 === 0 ? piece : (match?.group(Number(piece)) ?? "");
        context.reserve(result.length + text.length);
      }
      context.spend(pieces.length);
      copied = end;
      return all;
    });
    return result + text.slice(copied);
  });
}

function split([value, separator, limit]: readonly unknown[], context: CallContext): string[] {
  const text = asString(value);
  const most = limit === undefined ? 0 : asInteger(limit);
  const parts: string[] = [];
  let copied = 0;
  occurrences(text, separator, context, (start, end) => {
    if (parts.length + 1 === most) return false;
    if (end > 0) context.reserve(parts.push(text.slice(copied, start)) * ITEM_BYTES);
    copied = end;
    return true;
  });
  parts.push(text.slice(copied));
  while (most === 0 && text !== "" && parts.at(-1) === "") parts.pop();
  return parts;
}

/** Java's `%[flags][width][.precision]conversion`. */
const FORMAT_SPECIFIER = /%([-+0,]*)(\d{0,4})(?:\.(\d\d?))?(.?)/g;

function formatNumber(value: unknown, conversion: string, flags: string, precision = "6"): string {
  const number = asNumber(value);
  let text = conversion === "f" ? number.toFixed(Number(precision)) : toText(value);
  if (conversion === "x")
    text = BigInt.asUintN(64, BigInt(typeof value === "bigint" ? value : asInteger(value))).toString(16);
  if (flags.includes(",")) text = text.replace(/\d+/, (digits) => BigInt(digits).toLocaleString("en-US"));
  return flags.includes("+") && number >= 0 ? `+${text}` : text;
}

function format([template, ...values]: readonly unknown[], context: CallContext): string {
  let bytes = measure([template, values], context);
  let next = 0;
  const fill = (
    specifier: string,
    flags: string,
    width: string,
    precision: string | undefined,
    conversion: string,
  ): string => {
    if (conversion === "%" || conversion === "n") return conversion === "n" ? "\n" : "%";
    if (next === values.length || !/[sdfx]/.test(conversion)) throw badArgument(`format cannot fill in ${specifier}.`);
    context.reserve((bytes += Number(width)));
    const value = values[next++];
    const text =
      conversion === "s"
        ? toText(value ?? "null").slice(0, Number(precision ?? Infinity))
        : formatNumber(value, conversion, flags, precision);
    if (flags.includes("-")) return text.padEnd(Number(width));
    if (!flags.includes("0")) return text.padStart(Number(width));
    const sign = /^[+-]/.test(text) ? text[0] : "";
    return sign + text.slice(sign.length).padStart(Number(width) - sign.length, "0");
  };
  return asString(template).replace(FORMAT_SPECIFIER, fill);
}

const onText = (doc: string, apply: (text: string) => unknown): QueryFunction =>
  unary(doc, (text) => apply(asString(text)));

const onTexts = (doc: string, apply: (text: string, part: string) => unknown): QueryFunction =>
  binary(doc, (text, part) => apply(asString(text), asString(part)));

function searching(doc: string, method: "indexOf" | "lastIndexOf"): QueryFunction {
  return define(2, 3, doc, ([text, part, from]) => {
    const at = asString(text)[method](toText(part), from === undefined ? undefined : asInteger(from));
    return at < 0 ? null : at;
  });
}

const CLOJURE_STRING: FunctionTable = {
  "blank?": unary(
    "Whether the string is nil, empty or only white space.",
    (text) => asString(text ?? "").trim() === "",
  ),
  "includes?": onTexts("Whether the first string holds the second.", (text, part) => text.includes(part)),
  "starts-with?": onTexts("Whether the first string starts with the second.", (text, part) => text.startsWith(part)),
  "ends-with?": onTexts("Whether the first string ends with the second.", (text, part) => text.endsWith(part)),
  "lower-case": onText("The string in lower case.", (text) => text.toLowerCase()),
  "upper-case": onText("The string in upper case.", (text) => text.toUpperCase()),
  capitalize: onText(
    "The first letter in upper case and the rest in lower.",
    (text) => text.slice(0, 1).toUpperCase() + text.slice(1).toLowerCase(),
  ),
  trim: onText("The string without white space at its ends.", (text) => text.trim()),
  triml: onText("The string without white space at its start.", (text) => text.trimStart()),
  trimr: onText("The string without white space at its end.", (text) => text.trimEnd()),
  reverse: unary("The string backwards.", (text, context) => {
    context.reserve(asString(text).length * ITEM_BYTES);
    return [...asString(text)].reverse().join("");
  }),
  "index-of": searching("Where a part first occurs in a string, from an optional index on; or nil.", "indexOf"),
  "last-index-of": searching("Where a part last occurs in a string, up to an optional index; or nil.", "lastIndexOf"),
  replace: replacing("The string with every occurrence of a string or pattern replaced; $1 is a group.", true),
  "replace-first": replacing("As replace, for the first occurrence only.", false),
  split: define(2, 3, "The parts between occurrences of a string or pattern, up to an optional number.", split),
  "split-lines": unary("The lines of a string.", (text, context) =>
    split([asString(text).replaceAll("\r\n", "\n"), "\n"], context),
  ),
  join: define(1, 2, "The items of a collection as one string, after an optional separator.", (args, context) =>
    joined(asSequence(args.at(-1)), toText, args.length === 2 ? toText(args[0]) : "", context),
  ),
};

export const STRINGS: FunctionTable = {
  str: printing("The arguments as one string; nil adds nothing.", toText, ""),
  "pr-str": printing("The arguments as EDN, with spaces between.", printEdn, " "),
  "prn-str": printing("As pr-str, with a newline.", printEdn, " ", "\n"),
  "print-str": printing("As pr-str, but strings lose their quotes.", toDisplay, " "),
  "println-str": printing("As print-str, with a newline.", toDisplay, " ", "\n"),
  format: define(1, Infinity, "Fills %s, %d, %f and %x in a template, with Java's widths and flags.", format),
  subs: define(2, 3, "The part of a string from a start up to an optional end.", substring),
  keyword: naming("The keyword with this name, after an optional namespace.", kw),
  symbol: naming("The symbol with this name, after an optional namespace.", sym),
  name: unary("A keyword or symbol without its namespace, as a string.", (value) =>
    typeof value === "string" ? value : nameOf(value).name,
  ),
  namespace: unary("The namespace of a keyword or symbol, or nil.", (value) => nameOf(value).namespace),
  ...Object.fromEntries(Object.entries(CLOJURE_STRING).map(([name, fn]) => [`clojure.string/${name}`, fn])),
};

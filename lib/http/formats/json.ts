import { randomUUID } from "node:crypto";
import { type Edn, positionAt } from "../../edn/index.ts";
import { ExplorerError } from "../../support/errors.ts";

/** As many as the EDN reader accepts. A longer integer could be stored but not read back. */
const MAX_DIGITS = 1000;
/** No shorter integer is beyond 2^53. */
const MIN_UNSAFE_DIGITS = 16;

const NUMBER = /[-+.\deE]+/y;

/** Where the text has an integer that `JSON.parse` would round. */
export type IntegerSpan = readonly [start: number, end: number];

/** Checks how deep JSON text nests, and finds the integers in it that a double cannot be trusted to hold. */
export function scanJson(text: string, maxDepth: number): IntegerSpan[] {
  const spans: IntegerSpan[] = [];
  const overLimit = (message: string, code: string, at: number): ExplorerError =>
    new ExplorerError(message, { code, kind: "limit", ...positionAt(text, at) });
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if (character === "[" || character === "{") {
      if (++depth <= maxDepth) continue;
      throw overLimit(`Values nest more than ${maxDepth} deep (the MAX_NESTING limit).`, "nesting-limit", at);
    } else if (character === "-" || (character >= "0" && character <= "9")) {
      NUMBER.lastIndex = at;
      NUMBER.test(text);
      const end = NUMBER.lastIndex;
      const digits = end - at < MIN_UNSAFE_DIGITS ? undefined : /^-?(\d+)$/.exec(text.slice(at, end))?.[1];
      if (digits && digits.length > MAX_DIGITS) {
        throw overLimit(`An integer may have at most ${MAX_DIGITS} digits.`, "integer-limit", at);
      }
      if (digits && !Number.isSafeInteger(Number(digits))) spans.push([at, end]);
      at = end - 1;
    }
  }
  return spans;
}

function replaceSpans(text: string, spans: readonly IntegerSpan[], replace: (digits: string) => string): string {
  const pieces = spans.map(
    ([start, end], at) => text.slice(at > 0 ? spans[at - 1][1] : 0, start) + replace(text.slice(start, end)),
  );
  return pieces.join("") + text.slice(spans.at(-1)?.[1] ?? 0);
}

/** Replaces each of the integers with a string that holds `prefix` and its digits. */
export function quoteIntegers(text: string, spans: readonly IntegerSpan[], prefix: string): string {
  return replaceSpans(text, spans, (digits) => `"${prefix}${digits}"`);
}

/**
 * `JSON.stringify` prints the double 1e20 as an integer. This gives it an exponent, so that it reads back as a double.
 */
export function markLargeDoubles(text: string): string {
  if (!/(?:^|[[,:])-?\d{16}/.test(text)) return text;
  return replaceSpans(text, scanJson(text, Infinity), (digits) => Number(digits).toExponential());
}

/** `JSON.parse`, with the integers at `spans` as bigints. Node 20 does not show a reviver the text of a number. */
export function parseJson(text: string, spans: readonly IntegerSpan[]): Edn {
  // The text is parsed as it is first, so that a syntax error has the right position.
  const value = JSON.parse(text) as Edn;
  if (spans.length === 0) return value;
  const marker = randomUUID();
  return JSON.parse(quoteIntegers(text, spans, marker), (_, item: unknown) =>
    typeof item === "string" && item.startsWith(marker) ? BigInt(item.slice(marker.length)) : item,
  ) as Edn;
}

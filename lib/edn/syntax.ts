import { type ErrorDetails, ExplorerError } from "../support/errors.ts";

/**
 * What `parseEdn` throws for text that is not EDN, and `printEdn` for a value with no EDN form.
 * @example
 * try {
 *   parseEdn("[1 2");
 * } catch (error) {
 *   if (error instanceof EdnError) console.log(error.code, error.column); // edn-syntax 1
 * }
 */
export class EdnError extends ExplorerError {
  override readonly name: string = "EdnError";
}

export const DEFAULT_MAX_DEPTH = 200;

/** The tag that a regular expression literal, `#"…"`, is read as. */
export const REGEX_TAG = "regex";

/** Names that EDN cannot spell, such as a JSON key with a space, are written as tagged strings. */
export const KEYWORD_TAG = "edn/keyword";
export const SYMBOL_TAG = "edn/symbol";

export const CHAR_NAMES: ReadonlyMap<string, string> = new Map([
  ["newline", "\n"],
  ["return", "\r"],
  ["space", " "],
  ["tab", "\t"],
  ["formfeed", "\f"],
  ["backspace", "\b"],
]);

export const KEYWORD_TEXT = /^[^\s,;()[\]{}"\\^@`~:/](?:[^\s,;()[\]{}"\\^@`~]*[^\s,;()[\]{}"\\^@`~:/])?$/;
export const SYMBOL_TEXT = /^(?![+-]?\d|nil$|true$|false$)[^\s,;()[\]{}"\\^@`~:#'][^\s,;()[\]{}"\\^@`~]*$/;

/** UTF-8 cannot hold one, so it survives only as an escape in a string. */
export const LONE_SURROGATE = /\p{Surrogate}/u;

interface Position {
  readonly line: number;
  readonly column: number;
}

/** The line and column, both from 1, of an offset into `text`. */
export function positionAt(text: string, offset: number): Position {
  let line = 1;
  let lineStart = 0;
  for (let at = 0; at < offset; at++) {
    if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) {
      line++;
      lineStart = at + 1;
    }
  }
  return { line, column: offset - lineStart + 1 };
}

const MAX_QUOTE_LENGTH = 100;

/** Cuts a user's text short for a message. */
export function clip(text: string): string {
  return text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text;
}

export function syntaxError(text: string, offset: number, problem: string, details: ErrorDetails): EdnError {
  const { line, column } = positionAt(text, offset);
  return new EdnError(`Line ${line}, column ${column}: ${problem}`, { ...details, line, column });
}

// Splits query text into tokens for colouring, formatting and completion. The first rule that matches wins.
//
//   space    = (whitespace | ",")+
//   comment  = ";" to the end of the line
//   string   = ["#"] '"' (character | "\" character)* ['"']
//   open     = "(" | "[" | "{" | "#{"
//   close    = ")" | "]" | "}"
//   keyword  = ":" word*                    a section, if it is one of SECTIONS
//   variable = ("?" | "$" | "%") word* | "_"
//   literal  = (["+" | "-"] digit | "\" character | "#") word* | "nil" | "true" | "false"
//   symbol   = word+
//   word     = any character but whitespace and , ; ( ) [ ] { } " \
//
// `[:find ?e` is open, section, space, variable. The tokens' texts, joined, are always the source.

type TokenKind =
  "space" | "comment" | "string" | "open" | "close" | "section" | "keyword" | "variable" | "literal" | "symbol";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
}

export const SECTIONS = [
  ":find",
  ":keys",
  ":strs",
  ":syms",
  ":with",
  ":in",
  ":where",
  ":rules",
  ":order-by",
  ":limit",
  ":offset",
];

const WORD = String.raw`[^\s,;()[\]{}"\\]`;
const PATTERNS: readonly (readonly [TokenKind, RegExp])[] = [
  ["space", /[\s,]+/y],
  ["comment", /;[^\n\r]*/y],
  ["string", /#?"(?:[^"\\]|\\.?)*"?/sy],
  ["open", /#\{|[([{]/y],
  ["close", /[)\]}]/y],
  ["keyword", new RegExp(`:${WORD}*`, "y")],
  ["variable", new RegExp(`[?$%]${WORD}*|_(?!${WORD})`, "y")],
  ["literal", new RegExp(String.raw`(?:[+-]?\d|\\.|#)${WORD}*|(?:nil|true|false)(?!${WORD})`, "y")],
  ["symbol", new RegExp(`${WORD}+`, "y")],
];

/** The token that begins at `start`. It never fails, because a query is usually incomplete while it is typed. */
export function tokenAt(source: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const text = pattern.exec(source)?.[0];
    if (text) return { kind: SECTIONS.includes(text) ? "section" : kind, text, start };
  }
  return { kind: "symbol", text: source.charAt(start), start };
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; at += tokens[tokens.length - 1].text.length) tokens.push(tokenAt(source, at));
  return tokens;
}

/**
 * Rewrites a regular expression from Java's or JavaScript's syntax to RE2's, and refuses by name what RE2 cannot match
 * in linear time. Everything else passes through, for RE2 to accept or refuse.
 *
 *   cr\u00e8me    →  cr\x{e8}me
 *   \p{IsGreek}   →  \p{Greek}
 *   [\p{Alpha}_]  →  [[:alpha:]_]
 *   (?<=a)b       →  refused: a look-behind
 *
 * RE2JS has a translator of its own, but it turns an escape that it does not know, such as `\h`, into a plain letter.
 */
import { badArgument } from "./arguments.ts";

/** The pieces of a pattern that matter here. Every escape is one, so that `\(` or `\[` is never taken for syntax. */
const TOKEN = new RegExp(
  [
    /\\Q.*?(?:\\E|$)/,
    /\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|\\u[\da-f]{4}/,
    /\\[pux]\{[^}]*\}|\\c[a-z]|\\\d+|\\./,
    /\[:\^?[a-z]+:\]|\[\^?\]?|\]|&&(?=\[)/,
    /\(\?(?:<?[=!]|>|[a-z-]+[:)])/,
    /(?:[*+?]|\{\d+,?\d*\})\+/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gis",
);

const UNSUPPORTED: readonly (readonly [token: RegExp, name: string])[] = [
  [/^\(\?<[=!]/, "a look-behind"],
  [/^\(\?[=!]/, "a look-ahead"],
  [/^\(\?>/, "an atomic group"],
  [/^\\[1-9k]$/, "a backreference"],
  [/^[*+?{].*\+$/, "a possessive quantifier"],
];

const POSIX_CLASSES = /^(Alnum|Alpha|Blank|Cntrl|Digit|Graph|Lower|Print|Punct|Space|Upper|XDigit)$/;
const CATEGORIES = new Map([
  ["Letter", "L"],
  ["Lowercase_Letter", "Ll"],
  ["Uppercase_Letter", "Lu"],
  ["Mark", "M"],
  ["Number", "N"],
  ["Punctuation", "P"],
  ["Symbol", "S"],
  ["Separator", "Z"],
]);

const codePoint = (code: number): string => `\\x{${code.toString(16)}}`;

export function toRe2Syntax(pattern: string): string {
  let inClass = false;
  return pattern.replace(TOKEN, (token: string, at: number) => {
    const name = inClass
      ? token === "&&" && "a class intersection"
      : UNSUPPORTED.find(([test]) => test.test(token))?.[1];
    if (name) {
      const problem = `the pattern has ${name}, ${token}, which is not supported.`;
      throw badArgument(problem, "Patterns run on RE2, in linear time. A group can capture the part that you need.");
    }
    if (token[0] === "\\") return translateEscape(token, inClass);
    if (inClass) inClass = !/^(\[\^?)?\]$/.test(token);
    // In JavaScript `[^]` is any character. In Java and RE2 it opens a class, which needs another `]` to close it.
    else if (token === "[^]" && !pattern.includes("]", at + token.length)) return "(?s:.)";
    else if (/^\[\^?\]?$/.test(token)) inClass = true;
    // Java's flag `u` asks for Unicode's letter cases, which RE2 always uses.
    else if (token[0] === "(") return token === "(?u)" ? "" : token.replace("u", "");
    return token;
  });
}

function translateEscape(token: string, inClass: boolean): string {
  const anyOf = (members: string): string => (inClass ? members : `[${members}]`);
  const [, letter] = token;
  const braced = /^..\{(.*)\}$/.exec(token)?.[1];
  if (letter === "u" && braced !== undefined) return `\\x{${braced}}`;
  if (letter === "u" && token.length > 2) {
    const units = token.split(/\\u/i).slice(1);
    return codePoint(String.fromCharCode(...units.map((hex) => parseInt(hex, 16))).codePointAt(0) ?? 0);
  }
  if (letter === "c" && token.length === 3) return codePoint(token.charCodeAt(2) % 32);
  if (letter === "e") return codePoint(0x1b);
  if (letter === "b" && inClass) return codePoint(0x08);
  if (letter === "h") return anyOf("\\t\\p{Zs}");
  if (letter === "R" && !inClass) return "(?:\\r\\n|[\\n-\\r\\x{85}\\x{2028}\\x{2029}])";
  if (letter.toLowerCase() !== "p" || braced === undefined) return token;
  if (POSIX_CLASSES.test(braced)) return anyOf(`[:${letter === "P" ? "^" : ""}${braced.toLowerCase()}:]`);
  const property = braced.replace(/^(?:Is(?=[A-Z])|(?:[Ss]cript|sc|[Gg]eneral_[Cc]ategory|gc)=)/, "");
  return `\\${letter}{${CATEGORIES.get(property) ?? property}}`;
}

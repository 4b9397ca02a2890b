import { KEYWORD_TEXT, LONE_SURROGATE, SYMBOL_TEXT } from "./syntax.ts";
import { type Edn, kw, sym } from "./values.ts";

const BLANK = 0;
const DELIMITER = 1;
const CONSTITUENT = 2;

function classify(code: number): number {
  const character = String.fromCharCode(code);
  if (/[\s,]/.test(character)) return BLANK;
  return /[;()[\]{}"\\]/.test(character) ? DELIMITER : CONSTITUENT;
}

const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => classify(code));

function classAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < ASCII_CLASSES.length ? ASCII_CLASSES[code] : classify(code);
}

export function endOfBlank(text: string, at: number): number {
  while (at < text.length && classAt(text, at) === BLANK) at++;
  return at;
}

export function endOfToken(text: string, at: number): number {
  while (at < text.length && classAt(text, at) === CONSTITUENT) at++;
  return at;
}

export function isTag(token: string): boolean {
  return token === "inst" || (/^\p{L}/u.test(token) && SYMBOL_TEXT.test(token) && !LONE_SURROGATE.test(token));
}

const INTEGER = /^[+-]?(?:0|[1-9]\d{0,999})[NM]?$/;
const DECIMAL = /^[+-]?\d+(?:\.\d*(?:[eE][+-]?\d+)?M?|[eE][+-]?\d+M?|M)$/;
const RATIO = /^([+-]?\d+)\/(0*[1-9]\d*)$/;
const LITERALS = new Map<string, Edn>([
  ["nil", null],
  ["true", true],
  ["false", false],
  ["##Inf", Infinity],
  ["##-Inf", -Infinity],
  ["##NaN", NaN],
]);

/** The keyword, number, literal or symbol that the token spells; undefined if it spells none. */
export function parseAtom(token: string): Edn | undefined {
  if (token[0] === ":") {
    const text = token.slice(1);
    return KEYWORD_TEXT.test(text) ? kw(text) : undefined;
  }
  if (token[0] >= "0" && token[0] <= "9") return parseNumber(token);
  if (LITERALS.has(token)) return LITERALS.get(token);
  return SYMBOL_TEXT.test(token) ? sym(token) : parseNumber(token);
}

/** Integers beyond 2^53 stay exact as bigints; decimals and ratios become doubles. */
function parseNumber(token: string): number | bigint | undefined {
  if (INTEGER.test(token)) {
    const value = parseFloat(token);
    return Number.isSafeInteger(value) ? value + 0 : BigInt(token.replace(/[NM]$/, ""));
  }
  if (DECIMAL.test(token)) return parseFloat(token);
  const ratio = RATIO.exec(token);
  return ratio ? Number(ratio[1]) / Number(ratio[2]) : undefined;
}

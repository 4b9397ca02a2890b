import { type ParsedTokenInfo, Tokenizer, TokenParser, TokenType } from "@streamparser/json";
import { CellKind } from "../table/text-table.ts";
import { Scalar } from "./flatten.ts";

/** A whole number with more digits than a JavaScript number holds stays exact, as a `Scalar`. */
class ExactTokenizer extends Tokenizer {
  protected override parseNumber(digits: string): number {
    const number = Number(digits);
    const isRounded = !Number.isFinite(number) || (/^-?\d+$/.test(digits) && !Number.isSafeInteger(number));
    return isRounded ? (new Scalar(digits, CellKind.number) as unknown as number) : number;
  }
}

/** Deeper JSON than this would overflow the stack of whatever walks it. */
const DEEPEST = 500;

/** A tokenizer that tells how many objects and arrays are open around each token. */
export function jsonTokenizer(onToken: (token: ParsedTokenInfo, depth: number) => void): Tokenizer {
  const tokenizer = new ExactTokenizer();
  let depth = 0;
  tokenizer.onToken = (info) => {
    if (info.token === TokenType.RIGHT_BRACE || info.token === TokenType.RIGHT_BRACKET) depth--;
    onToken(info, depth);
    if (info.token === TokenType.LEFT_BRACE || info.token === TokenType.LEFT_BRACKET) depth++;
    if (depth > DEEPEST) throw new Error(`It is nested more than ${DEEPEST} deep`);
  };
  return tokenizer;
}

/** Parses one whole value. The slower parser is used only where `JSON.parse` could round a number or nest too deep. */
export function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text);
  if (!/[:,[]\s*-?\d{16,}|\de\+?\d{3}/i.test(text) && text.split(/[[{]/, DEEPEST).length < DEEPEST) return value;
  let exact: unknown;
  const parser = new TokenParser({ paths: ["$"] });
  parser.onValue = (parsed) => void (exact = parsed.value);
  jsonTokenizer((token) => parser.write(token)).write(text);
  return exact;
}

export function readJsonScalar(value: unknown): Scalar {
  if (value instanceof Scalar) return value;
  if (typeof value === "string") return new Scalar(value, CellKind.string);
  return new Scalar(String(value), typeof value === "number" ? CellKind.number : CellKind.boolean);
}

import { z } from "zod";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function parseNumber(text: string): number | undefined {
  return DECIMAL.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** Like `parseNumber`, but an integer beyond 2^53 becomes a bigint and so keeps its digits. */
export function parseExactNumber(text: string): number | bigint | undefined {
  const number = parseNumber(text);
  return number !== undefined && !Number.isSafeInteger(number) && /^[+-]?\d+$/.test(text.trim())
    ? BigInt(text)
    : number;
}

/** A number in a URL. Unlike `z.coerce`, it does not read an empty text as 0. */
function parameter(kind: z.ZodNumber, min: number, max: number): z.ZodType<number> {
  return z.preprocess(
    (text) => (typeof text === "string" ? (parseNumber(text) ?? text) : text),
    kind.min(min, `must be at least ${min}`).max(max, `must be at most ${max}`),
  );
}

export const numberParameter = (min: number, max: number): z.ZodType<number> => parameter(z.number(), min, max);

export function integerParameter(min = 0, max = Number.MAX_SAFE_INTEGER): z.ZodType<number> {
  const error = ({ input }: { input: unknown }): string =>
    input === undefined ? "is required" : "must be a whole number";
  return parameter(z.int({ error }), min, max);
}

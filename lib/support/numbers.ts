import { z } from "zod";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function parseNumber(text: string): number | undefined {
  return DECIMAL.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** A number in a URL. Unlike `z.coerce`, it does not read an empty text as 0. */
function parameter(kind: z.ZodNumber, least: number, most: number): z.ZodType<number> {
  return z.preprocess(
    (text) => (typeof text === "string" ? (parseNumber(text) ?? text) : text),
    kind.min(least, `must be at least ${least}`).max(most, `must be at most ${most}`),
  );
}

export const numberParameter = (least: number, most: number): z.ZodType<number> => parameter(z.number(), least, most);

export function integerParameter(least = 0, most = Number.MAX_SAFE_INTEGER): z.ZodType<number> {
  const error = ({ input }: { input: unknown }): string =>
    input === undefined ? "is required" : "must be a whole number";
  return parameter(z.int({ error }), least, most);
}

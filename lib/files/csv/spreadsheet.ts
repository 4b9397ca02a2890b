import { type Json, toJson } from "../../edn/index.ts";

/** Text that already looks guarded is guarded too, so that the import can always take one apostrophe off. */
const FORMULA_START = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** A value as the text of one cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function spreadsheetCell(value: unknown): string {
  const text = cellText(toJson(value));
  return needsGuard(text) ? `'${text}` : text;
}

const needsGuard = (text: string): boolean => FORMULA_START.test(text) && !PLAIN_NUMBER.test(text);

/** Takes off the apostrophe that `spreadsheetCell` adds. */
export const unguarded = (text: string): string =>
  text.startsWith("'") && needsGuard(text.slice(1)) ? text.slice(1) : text;

export function cellText(value: Json): string {
  if (value === null) return "";
  if (typeof value !== "object") return String(value);
  const isFlatList = Array.isArray(value) && value.every((item) => typeof item !== "object");
  return isFlatList ? value.join("; ") : JSON.stringify(value);
}

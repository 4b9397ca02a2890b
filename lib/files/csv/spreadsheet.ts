import { type Json, toJson } from "../../edn/index.ts";

const FORMULA_START = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** A value as the text of one cell. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function spreadsheetCell(value: unknown): string {
  const text = cellText(toJson(value));
  return FORMULA_START.test(text) && !PLAIN_NUMBER.test(text) ? `'${text}` : text;
}

function cellText(value: Json): string {
  if (value === null) return "";
  if (typeof value !== "object") return String(value);
  const isFlatList = Array.isArray(value) && value.every((item) => typeof item !== "object");
  return isFlatList ? value.join("; ") : JSON.stringify(value);
}

import { label } from "../../lib/features/heroes/labels.ts";
import { type Operator, parseFilterText } from "../../lib/resources/model/filter-syntax.ts";
import type { FieldDescription } from "../../lib/resources/model/shapes.ts";
import { formatDay, formatInstant, formatMonth, formatNumber } from "./format.ts";

const KEYWORD = /^[\p{Ll}\p{N}]+(-[\p{Ll}\p{N}]+)*$/u;

export const isNumeric = ({ type }: FieldDescription): boolean => type === "integer" || type === "decimal";
export const isTemporal = ({ type }: FieldDescription): boolean => ["year", "month", "date", "instant"].includes(type);

/** One value of a field, from an item or a filter, as people read it. */
export function valueText(field: FieldDescription, value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  if (isNumeric(field)) return [formatNumber(Number(text)), field.unit].filter(Boolean).join(" ");
  if (field.type === "boolean") return text === "true" ? "Yes" : "No";
  if (field.type === "category") return KEYWORD.test(text) && !field.attribute.includes("/") ? label(text) : text;
  if (field.type === "month") return formatMonth(text);
  if (field.type === "instant") return formatInstant(text);
  return isTemporal(field) ? formatDay(text) : text;
}

const PHRASES: Record<Exclude<Operator, "missing">, readonly [ofAmounts: string, ofTimes?: string]> = {
  eq: [""],
  in: [""],
  ne: ["not "],
  contains: ["containing "],
  ge: ["from "],
  gt: ["over ", "after "],
  le: ["up to "],
  lt: ["under ", "before "],
  during: ["during:", "in "],
};

/** A filter in words: `ge:180` on height is "from 180 cm". */
export function filterText(field: FieldDescription, filter: string): string {
  const { operator, operands } = parseFilterText(filter);
  if (operator === "missing") return operands[0] === "false" ? "known" : "unknown";
  const [plain, timed = plain] = PHRASES[operator];
  const values = operands.map((operand) => (operator === "contains" ? `“${operand}”` : valueText(field, operand)));
  return (isTemporal(field) ? timed : plain) + values.join(" or ");
}

/** As `valueText`, but a number keeps all its digits. */
export function exactText(field: FieldDescription, value: unknown): string {
  return isNumeric(field) ? [JSON.stringify(value), field.unit].filter(Boolean).join(" ") : valueText(field, value);
}

/** A part on one line, from a text for each of its fields: "X-Men · leader". */
export function partText(fields: readonly FieldDescription[], texts: readonly string[]): string {
  return fields
    .map((field, index) =>
      field.type === "boolean" ? texts[index] === "true" && field.label.toLowerCase() : texts[index],
    )
    .filter(Boolean)
    .join(" · ");
}

import { label } from "../../lib/features/heroes/labels.ts";
import { type Operator, parseFilterText } from "../../lib/resources/model/filter-syntax.ts";
import type { FieldDescription } from "../../lib/resources/model/shapes.ts";
import { parsePeriod, periodName } from "../../lib/stats/periods.ts";
import { formatBrief, formatDay, formatFixed, formatInstant, formatMonth, formatNumber } from "./format.ts";

const KEYWORD = /^[\p{Ll}\p{N}]+(-[\p{Ll}\p{N}]+)*$/u;

export const isNumeric = ({ type }: FieldDescription): boolean => type === "integer" || type === "decimal";
export const isTemporal = ({ type }: FieldDescription): boolean => ["year", "month", "date", "instant"].includes(type);

export interface NumberStyle {
  readonly unit?: string;
  /** The decimal places that every number is given, so that a column of them lines up. */
  readonly places?: number;
}

/** More places than this come from arithmetic, such as a division, and not from anyone's choice. */
const MOST_PLACES = 8;

export const isCurrency = (unit = ""): boolean => /^\p{Sc}$/u.test(unit);

function withUnit(figure: string, unit = ""): string {
  if (isCurrency(unit)) return figure.replace(/^-?/, (sign) => sign + unit);
  return unit === "" || unit === "%" ? figure + unit : `${figure} ${unit}`;
}

/** The label of a bin, such as "10–20" or "300 and over", with its unit: "$10–$20", "300 kg and over". */
export function rangeWithUnit(label: string, unit = ""): string {
  return label.replace(isCurrency(unit) ? /-?\d[\d,.]*/g : /\d(?=\D*$)/, (figure) => withUnit(figure, unit));
}

export const labelWithUnit = ({ label, unit }: { label: string; unit?: string }): string =>
  unit ? `${label} (${unit})` : label;

/** A number with its places and its unit: "$1,200.50", "12.5%", "180 cm". */
export function amountText({ unit, places }: NumberStyle, value: number): string {
  if (places === undefined || places > MOST_PLACES) return withUnit(formatNumber(value), unit);
  // Prices that all end in 0 still have cents.
  return withUnit(formatFixed(value, places === 1 && isCurrency(unit) ? 2 : places), unit);
}

/** Short enough for an axis or a cell: "$1.2M". A unit that is a word is left to the axis's label. */
export const compactText = ({ unit }: NumberStyle, value: number): string =>
  withUnit(formatBrief(value), unit === "%" || isCurrency(unit) ? unit : "");

/** A value in a column, where a number has the column's places. With `exact`, no number loses a digit. */
export function cellText(field: FieldDescription, value: unknown, exact = false): string {
  if (typeof value !== "number" || !isNumeric(field)) return valueText(field, value);
  const places = field.type === "integer" ? 0 : (field.places ?? Infinity);
  return exact && places > MOST_PLACES ? exactText(field, value) : amountText({ unit: field.unit, places }, value);
}

/** One value of a field, from an item or a filter, as people read it. */
export function valueText(field: FieldDescription, value: unknown): string {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  if (isNumeric(field)) return amountText({ unit: field.unit }, Number(text));
  if (field.type === "boolean") return text === "true" ? "Yes" : "No";
  if (field.type === "category") return KEYWORD.test(text) && !field.attribute.includes("/") ? label(text) : text;
  if (field.type === "month" || (isTemporal(field) && /^\d{4}-\d\d$/.test(text))) return formatMonth(text);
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
  during: ["during:"],
};

/** A filter in words: `ge:180` on height is "from 180 cm". */
export function filterText(field: FieldDescription, filter: string): string {
  const { operator, operands } = parseFilterText(filter);
  if (operator === "missing") return operands[0] === "false" ? "known" : "unknown";
  const period = operator === "during" && (isTemporal(field) || isNumeric(field)) && parsePeriod(operands[0]);
  if (period) return `in ${periodName(period.from, period.interval).label}`;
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

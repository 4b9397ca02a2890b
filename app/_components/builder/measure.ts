import { isStatistic, percentOf, splitTerm, type Statistic } from "../../../lib/resources/model/aggregate-syntax.ts";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { amountText, isNumeric, type NumberStyle } from "../../_lib/field-text.ts";
import { capitalised } from "../../_lib/format.ts";
import { allFields, type Selection } from "../../_lib/selection.ts";

/** What a chart shows of each group. */
export interface Measure extends NumberStyle {
  /** As the aggregate route takes it: `sum:amount`. */
  readonly term: string;
  readonly statistic: Statistic;
  readonly field?: string;
  /** Such as "Total amount". */
  readonly label: string;
  /** Whether the measures of two groups add up to that of both, so that they can be stacked. */
  readonly additive: boolean;
}

/** The statistics on offer, each with the word that goes before a field's label. */
export const STATISTIC_WORDS: ReadonlyMap<Statistic, string> = new Map([
  ["sum", "Total"],
  ["mean", "Mean"],
  ["median", "Median"],
  ["p90", "90th percentile of"],
  ["min", "Lowest"],
  ["max", "Highest"],
  ["distinct", "Distinct values of"],
]);

/** A label inside a sentence: "Unit price" loses its capital, and "VAT" keeps it. */
export const inSentence = (label: string): string =>
  label
    .replace(/(?<![\p{L}\p{N}])\p{Lu}(?=\p{Ll}+(?![\p{L}\p{N}]))/gu, (capital) => capital.toLowerCase())
    .replaceAll(": ", " ");

export function measureOf(statistic: Statistic, field: FieldDescription): Measure {
  const isSum = statistic === "sum";
  const usual = STATISTIC_WORDS.get(statistic) ?? `Percentile ${percentOf(statistic)} of`;
  const word = isSum && /^total\b/i.test(field.label) ? "Sum of" : usual;
  const about = { term: `${statistic}:${field.name}`, statistic, field: field.name, additive: isSum };
  const label = `${word} ${inSentence(field.label)}`;
  if (statistic === "distinct") return { ...about, label, places: 0 };
  const places = field.type === "integer" ? 0 : field.places;
  // A mean or a percentile of whole numbers may fall between them.
  const isBetween = places === 0 && !isSum && statistic !== "min" && statistic !== "max";
  return { ...about, label, unit: field.unit, places: isBetween ? 1 : places };
}

export const countMeasure = ({ noun }: Selection): Measure => ({
  term: "count",
  statistic: "count",
  label: capitalised(noun.many),
  additive: true,
  places: 0,
});

/** The fields that a statistic can be taken of. */
export const measurableFields = (selection: Selection, statistic: Statistic): FieldDescription[] =>
  allFields(selection).filter((field) => (statistic === "distinct" ? !field.parts : isNumeric(field)));

/** The measure that a term from a URL names. Undefined if the resource has no such measure. */
export function findMeasure(selection: Selection, term: string | null): Measure | undefined {
  if (term === "count") return countMeasure(selection);
  const [statistic, name] = splitTerm(term ?? "");
  if (!isStatistic(statistic) || statistic === "count") return undefined;
  const field = measurableFields(selection, statistic).find((candidate) => candidate.name === name);
  return field && measureOf(statistic, field);
}

export const measureText = (measure: Measure, value: number | null): string =>
  value === null ? "–" : amountText(measure, value);

// Guesses what a table is about from its columns' names, types and units, so that its page can answer before it is
// asked. In a table of `id, placed, region, unit price, quantity, amount`, that is the total amount, over `placed`, by
// `region`. A visitor can always choose another measure.

import { greatest } from "d3";
import type { FieldDescription } from "../../../lib/resources/model/shapes.ts";
import { isCurrency, isNumeric, isTemporal } from "../../_lib/field-text.ts";
import type { Selection } from "../../_lib/selection.ts";
import { countMeasure, type Measure, measureOf } from "./measure.ts";

const words = (list: string): RegExp => new RegExp(`(^|-)(${list.split(" ").join("|")})s?(-|$)`);

/** Numbers that name or place something, and that nobody adds or averages. */
const LABELS = words(
  "id no nr number code zip postcode phone lat lon lng latitude longitude index rank week month day",
);
const MONEY = words("amount total revenue sale turnover profit income spend spent cost value paid balance");
const QUANTITIES = words("quantity qty unit count volume sold");
/** Numbers that describe one row, so that their sum means nothing. */
const LEVELS = words(
  "price rate ratio percent pct share score rating age height weight temp temperature discount avg average mean per",
);

const isLevel = ({ name, unit }: FieldDescription): boolean => unit === "%" || LEVELS.test(name);

function importance(field: FieldDescription): number {
  if (isLevel(field)) return isCurrency(field.unit) ? 1 : 0;
  return (
    2 + 4 * Number(MONEY.test(field.name)) + 3 * Number(isCurrency(field.unit)) + Number(QUANTITIES.test(field.name))
  );
}

/** A decimal with no telling name is more often a reading, such as a length, than an amount. */
const addsUp = (field: FieldDescription): boolean =>
  !isLevel(field) && (field.type === "integer" || importance(field) > 2);

/** The numeric fields that are worth measuring. */
export function quantitiesOf({ resource }: Selection): FieldDescription[] {
  const isLabel = ({ name }: FieldDescription): boolean =>
    name === resource.key || (LABELS.test(name) && !/(^|-)(of|per)-/.test(name));
  return resource.fields.filter((field) => isNumeric(field) && !field.many && !isLabel(field));
}

export const usualMeasure = (field: FieldDescription): Measure => measureOf(addsUp(field) ? "sum" : "mean", field);

export function mainMeasure(selection: Selection): Measure {
  const field = greatest(quantitiesOf(selection), importance);
  return field ? usualMeasure(field) : countMeasure(selection);
}

/** The first date, or else the first column of years. */
export function mainTime({ resource }: Selection): FieldDescription | undefined {
  const times = resource.fields.filter((field) => isTemporal(field) && !field.many);
  return times.find(({ type }) => type !== "year") ?? times.at(0);
}

export const isCategory = ({ type, many, parts }: FieldDescription): boolean =>
  !parts && (type === "category" || type === "boolean" || type === "reference" || (many && type === "text"));

export const categoriesOf = ({ resource }: Selection): FieldDescription[] =>
  resource.fields.filter((field) => isCategory(field) && field.name !== resource.key);

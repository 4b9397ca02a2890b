import { type DecimalMark, markOf, readNumber } from "../../../../files/cells/numbers.ts";
import type { AddNote } from "../types.ts";
import { isMissing } from "./missing.ts";

export interface Quantity {
  readonly name: string;
  readonly unit: string;
  /** The pattern of each unit, with its size in `unit`. */
  readonly units: readonly (readonly [RegExp, number])[];
}

const INCH = 2.54;

export const HEIGHT: Quantity = {
  name: "height",
  unit: "centimetres",
  units: [
    [/^(cm|centimet(er|re)s?)?$/i, 1],
    [/^(m|met(er|re)s?)$/i, 100],
    [/^(in|inch|inches)$/i, INCH],
    [/^(ft|feet)$/i, 12 * INCH],
  ],
};

export const WEIGHT: Quantity = {
  name: "weight",
  unit: "kilograms",
  units: [
    [/^(kgs?|kilograms?)?$/i, 1],
    [/^(t|tons?|tonnes?)$/i, 1000],
    [/^(lbs?|pounds?)$/i, 0.45359237],
  ],
};

const FEET_AND_INCHES = /^(\d+) ?['’′] ?(\d\d?(?:\.\d+)?)? ?(?:["”]|['’′]{1,2})?$/;
const AMOUNT_AND_UNIT = /^(.*\d)\s?([a-z]*)\.?$/i;

/** Reads a number. The file's decimal mark is used only if the text is ambiguous, as `1,234` is. */
export function readLocalNumber(text: string, fileMark: DecimalMark): number | undefined {
  const mark = markOf(text);
  return readNumber(text, mark === "." || mark === "," ? mark : fileMark);
}

/** Reads `188`, `1.88 m`, `6'2"` or the metric side of `6'2 // 188 cm`. */
export function readMeasure(text: string, quantity: Quantity, mark: DecimalMark, report: AddNote): number | undefined {
  const sides = text
    .normalize("NFKC")
    .split("//")
    .map((side) => side.trim());
  const side = sides.findLast(
    (side, index) => !isMissing(side) && (index === sides.length - 1 || /\d\s?[^\d.,]/.test(side)),
  );
  if (side === undefined) return undefined;

  const [amount, size] = amountAndSize(side, quantity, mark);
  if (amount === undefined || size === undefined || amount <= 0 || amount * size === Infinity) {
    if (amount === 0) report("dropped", `A ${quantity.name} of 0 stands for a missing value.`);
    else report("not-understood", `This is not a ${quantity.name} in a known unit, so it is left out.`);
    return undefined;
  }
  if (size === 1) return amount;
  report("corrected", `Converted to ${quantity.unit}.`);
  return Number((amount * size).toFixed(2));
}

function amountAndSize(text: string, quantity: Quantity, mark: DecimalMark): [number | undefined, number | undefined] {
  const [, feet, inches = "0"] = (quantity === HEIGHT && FEET_AND_INCHES.exec(text)) || [];
  if (feet) return [Number(feet) * 12 + Number(inches), INCH];
  const [, amount = "", unit = ""] = AMOUNT_AND_UNIT.exec(text) ?? [];
  // A spreadsheet localises bare numbers only, so `90,000 tons` has a thousands separator in any file.
  const isGrouped = unit !== "" && markOf(amount) === "either" && amount.includes(",") && !/^m/i.test(unit);
  return [readLocalNumber(amount, isGrouped ? "." : mark), quantity.units.find(([pattern]) => pattern.test(unit))?.[1]];
}

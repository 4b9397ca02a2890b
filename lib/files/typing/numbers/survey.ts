import { splitAmount } from "../../cells/amounts.ts";
import { type DecimalMark, markOf, plainNumber } from "../../cells/numbers.ts";
import type { Cells } from "../cells.ts";
import { mostlyFit } from "../odd-values.ts";

/** What a cell is, as bits of `NumberSurvey.traits`. */
export const Trait = {
  /** It is written as a decimal, if the mark is a point or a comma. */
  fractionWithPoint: 1,
  fractionWithComma: 2,
  /** It ends in a scale such as `M`. */
  scaled: 4,
} as const;

/** Each distinct text of a column, read as a number under both decimal marks. */
export interface NumberSurvey {
  /** NaN where the text is no number under that mark. */
  readonly values: Readonly<Record<DecimalMark, Float64Array>>;
  readonly traits: Uint8Array;
  /** The unit that most cells have. A cell with another counts as no number. */
  readonly unit?: string;
  /** The mark that most of the unambiguous numbers use. */
  readonly mark?: DecimalMark;
  /** The index of the first number such as `1,234`, which the two marks read differently. */
  readonly unclear?: number;
  /** Whether some cell is a code, such as `007`. */
  readonly hasCode: boolean;
}

/** `007`, a telephone number, or more digits than a number holds exactly. One such cell makes a column text. */
export function isCode(text: string): boolean {
  const [, whole] = /^-?(\d{16,})(?:[.,]\d+)?$/.exec(text) ?? [];
  const isPhone = /^\+(?:\d{8,}|\d{1,3}(?: \d{3}){3,})$/.test(text);
  return /^0\d+$/.test(text) || isPhone || (whole !== undefined && !Number.isSafeInteger(Number(whole)));
}

/** The fast path: digits with at most one mark, and nothing around them. */
const PLAIN = /^-?(?:0|[1-9]\d{0,14})(?:[.,]\d{1,20})?$/;
/** The one plain form whose mark may also separate thousands. */
const GROUPED = /^-?[1-9]\d{0,2}[.,]\d{3}$/;
export const FRACTION = { ".": Trait.fractionWithPoint, ",": Trait.fractionWithComma } as const;
const MARKS = [".", ","] as const;

/**
 * Undefined if too few cells are numbers, unless `isDeclared`. `wantedUnit` stands in for the column's commonest unit.
 */
export async function surveyNumbers(cells: Cells, isDeclared: true, wantedUnit?: string): Promise<NumberSurvey>;
export async function surveyNumbers(cells: Cells, isDeclared: false): Promise<NumberSurvey | undefined>;
export async function surveyNumbers(
  cells: Cells,
  isDeclared: boolean,
  wantedUnit?: string,
): Promise<NumberSurvey | undefined> {
  const { texts, counts, pacer } = cells;
  const values = { ".": new Float64Array(texts.length), ",": new Float64Array(texts.length) };
  const traits = new Uint8Array(texts.length);
  const marks = { ".": 0, ",": 0 };
  const units = new Map<string, { count: number; indexes: number[] }>();
  let unclear: number | undefined;
  let hasCode = false;

  const readPlain = (text: string, index: number): void => {
    const mark = text.includes(".") ? "." : text.includes(",") ? "," : undefined;
    // Adding zero turns -0 into 0.
    values["."][index] = values[","][index] = Number(mark === "," ? text.replace(",", ".") : text) + 0;
    if (!mark) return;
    const isUnclear = GROUPED.test(text);
    values[mark === "." ? "," : "."][index] = isUnclear ? Number(text.replace(mark, "")) : NaN;
    traits[index] = FRACTION[mark];
    if (isUnclear) unclear ??= index;
    else marks[mark] += counts[index];
  };
  const read = (text: string, index: number): boolean => {
    if (PLAIN.test(text)) {
      readPlain(text, index);
      return true;
    }
    const { figure, unit, scale } = splitAmount(text);
    for (const mark of MARKS) {
      const plain = plainNumber(figure, mark);
      const value = (values[mark][index] = exactValue(plain, scale));
      const isDecimal = scale ? !Number.isInteger(value) : /[.e]/i.test(plain ?? "");
      if (isDecimal) traits[index] |= FRACTION[mark];
    }
    hasCode ||= isCode(text);
    if (Number.isNaN(values["."][index]) && Number.isNaN(values[","][index])) return false;
    if (scale) traits[index] |= Trait.scaled;
    const mark = markOf(figure);
    if (mark === "either") unclear ??= index;
    else if (mark) marks[mark] += counts[index];
    if (unit !== undefined) {
      const tally = units.get(unit) ?? { count: 0, indexes: [] };
      tally.count += counts[index];
      tally.indexes.push(index);
      units.set(unit, tally);
    }
    return true;
  };
  if (isDeclared) await pacer.each(texts.length, (index) => read(texts[index], index));
  else if (!(await mostlyFit(cells, read))) return undefined;

  const unit = wantedUnit ?? [...units].sort(([, a], [, b]) => b.count - a.count)[0]?.[0];
  for (const [other, { indexes }] of units) {
    if (other !== unit) for (const index of indexes) values["."][index] = values[","][index] = NaN;
  }
  const mark = marks["."] + marks[","] === 0 ? undefined : marks[","] > marks["."] ? "," : ".";
  return { values, traits, unit, mark, unclear, hasCode };
}

/** NaN for a whole number that would be rounded. The scale is applied to the digits, so 56.7M is exactly 56700000. */
function exactValue(plain: string | undefined, scale: number | undefined): number {
  if (plain === undefined) return NaN;
  const value = Number(scale ? `${plain}e${scale}` : plain) + 0;
  const isRounded = /^[-+]?\d+$/.test(plain) && !Number.isSafeInteger(value);
  return Number.isFinite(value) && !isRounded ? value : NaN;
}

// Columns whose cells can be read as numbers, but are something else. Each check gives its reason for the report.

import { isPlaceholder } from "../../cells/placeholders.ts";
import type { Cells } from "../cells.ts";
import { AMOUNT_NAME, VERSION_NAME } from "../column-names.ts";
import { type NumberSurvey, Trait } from "./survey.ts";
import type { Assumption } from "../types.ts";

const keptAsText = ({ lines }: Cells, index: number, why: string): Assumption | undefined =>
  index < 0
    ? undefined
    : { line: lines[index], reason: `${why}, so the column is kept as text. The option type can make it numbers.` };

const findText = ({ texts, pacer }: Cells, test: (text: string, index: number) => boolean): Promise<number> =>
  pacer.find(texts.length, (index) => test(texts[index], index));

/** Why a column of numbers should stay text, if it should. */
export async function findLookalike(
  cells: Cells,
  survey: NumberSurvey,
  field: string,
): Promise<Assumption | undefined> {
  if (survey.unit !== undefined) return undefined;
  return (await letterCodes(cells, survey)) ?? (survey.mark === "." ? await dottedCodes(cells, field) : undefined);
}

/** Room `2E14` and seat `3B`. An exponent or a scale is believed only beside a number such as `1.5` or `1e-3`. */
async function letterCodes(cells: Cells, { mark, unclear, traits }: NumberSurvey): Promise<Assumption | undefined> {
  if (mark !== undefined || unclear !== undefined) return undefined;
  const isCode = (text: string, index: number): boolean =>
    traits[index] !== 0 &&
    (traits[index] & Trait.scaled ? /^\d+[A-Z]$/.test(text) : /^(?!1e\d\d?$)\d+[eE]\d+$/.test(text));
  const first = await findText(cells, isCode);
  if (first < 0 || (await findText(cells, (text) => /\de[-+]\d/i.test(text))) >= 0) return undefined;
  return keptAsText(cells, first, "Digits with a letter look like a code here");
}

/**
 * Section `1.10` and version `3.10`. Whoever writes amounts pads all of them with zeros or none, so 1.9 beside 1.10
 * shows that the part after the point is counted.
 */
async function dottedCodes(cells: Cells, field: string): Promise<Assumption | undefined> {
  const why = "The parts after the point look counted, as in a version";
  const isNamed = VERSION_NAME.test(field);
  if (!isNamed && AMOUNT_NAME.test(field)) return undefined;
  const isDotted = (text: string): boolean =>
    /^\d{1,4}(?:\.(?:0|[1-9]\d{0,2})){0,3}$/.test(text) || isPlaceholder(text);
  if (!isNamed && (await findText(cells, (text) => !isDotted(text))) >= 0) return undefined;

  const candidates: number[] = [];
  const [oneDigit, all] = [new Set<string>(), new Set<string>()];
  const threeParts = await findText(cells, (text, index) => {
    if ((isNamed ? /^\d+\.\d*0$/ : /^\d+\.[1-9]\d*0$/).test(text)) candidates.push(index);
    if (/^\d+\.\d$/.test(text)) oneDigit.add(text.slice(0, -2));
    if (/^\d+\.\d\d?$/.test(text)) all.add(text);
    return /^\d+\.\d+\.\d/.test(text);
  });
  if (threeParts >= 0) return keptAsText(cells, threeParts, why);
  const counted = candidates.find((index) => {
    const [whole, part] = cells.texts[index].split(".");
    const neighbours = [Number(part) - 1, Number(part) + 1, Number(part) / 10];
    return isNamed || (oneDigit.has(whole) && neighbours.some((other) => all.has(`${whole}.${other}`)));
  });
  return keptAsText(cells, counted ?? -1, why);
}

/**
 * Zones `2,4`. The commas are in a list if one cell has two of them, or if the file's other decimals have a point and
 * these do not look like amounts.
 */
export async function commaLists(
  cells: Cells,
  othersHavePoints: () => Promise<boolean>,
): Promise<Assumption | undefined> {
  const isList = (text: string): boolean => /^(?:0|[1-9]\d*)(?:,[1-9]\d*)*$/.test(text) || isPlaceholder(text);
  if ((await findText(cells, (text) => !isList(text))) >= 0) return undefined;
  const areAmounts = (await findText(cells, (text) => /^\d+(?:,\d|,\d{3,})?$/.test(text))) < 0;
  const hasThree = (await findText(cells, (text) => /,.*,/.test(text))) >= 0;
  if (!hasThree && (areAmounts || !(await othersHavePoints()))) return undefined;
  const line = cells.lines[await findText(cells, (text) => text.includes(","))];
  const reason =
    "The commas look like those of a list, so the column is kept as text. The option list splits it, and the option decimal makes it numbers.";
  return { line, reason };
}

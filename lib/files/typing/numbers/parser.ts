import type { DecimalMark } from "../../cells/numbers.ts";
import { CellKind } from "../../table/text-table.ts";
import type { Cells } from "../cells.ts";
import { LABEL_NAME } from "../column-names.ts";
import { commaLists, findLookalike } from "./lookalikes.ts";
import { FRACTION, type NumberSurvey, Trait } from "./survey.ts";
import { mostlyFit } from "../odd-values.ts";
import type { Assumption, ColumnParser } from "../types.ts";

export interface NumberHints {
  readonly field: string;
  /** The decimal mark that the user gave for this column, and for all unclear columns. */
  readonly declared?: DecimalMark;
  readonly fallback?: DecimalMark;
  /** The decimal mark that the file's other columns agree on. */
  readonly markOfOthers: () => Promise<DecimalMark | undefined>;
  readonly separator: string;
}

/** Reads a column as numbers of `type`, or of whichever type holds them all. */
export async function numberParser(
  cells: Cells,
  survey: NumberSurvey,
  hints: NumberHints,
  type?: "integer" | "decimal",
): Promise<ColumnParser> {
  const { unclear, traits, unit } = survey;
  // A format with numbers of its own hands them over with a point.
  const stated = hints.declared ?? (cells.kinds & (CellKind.number | CellKind.decimal) ? "." : survey.mark);
  const known = stated ?? (unclear === undefined ? "." : (hints.fallback ?? (await hints.markOfOthers())));
  const values = survey.values[known ?? "."];
  const fraction = FRACTION[known ?? "."];
  const firstWith = (trait: number): number =>
    traits.findIndex((own, index) => (own & trait) !== 0 && !Number.isNaN(values[index]));

  const isDecimal = async (): Promise<boolean> =>
    Boolean(cells.kinds & CellKind.decimal) ||
    (firstWith(fraction) >= 0 && !(await arePaddedIntegers(cells, hints.field)));
  const chosen = type ?? ((await isDecimal()) ? "decimal" : "integer");
  const fits = chosen === "integer" ? Number.isSafeInteger : Number.isFinite;
  const read = (index: number): number | undefined => (fits(values[index]) ? values[index] : undefined);

  const assumptions: Assumption[] = [];
  const scaled = firstWith(Trait.scaled);
  if (scaled >= 0) {
    assumptions.push({ line: cells.lines[scaled], reason: "K, M and B are read as thousand, million and billion." });
  }
  if (known !== undefined || unclear === undefined) return { type: chosen, read, unit, assumptions };

  // Nothing shows what 1,234 is. Comma-separated files rarely have decimal commas, so there it is taken to be 1234.
  const [line, text] = [cells.lines[unclear], cells.texts[unclear]];
  if (hints.separator === ";" || (hints.separator !== "," && text.includes(","))) {
    const message = `"${text}" may have a decimal mark or a thousands separator, and no other number tells which.`;
    return { type: chosen, read, unit, question: { line, message, option: "decimal", choices: ["point", "comma"] } };
  }
  const reason = "The comma is read as a thousands separator. The option decimal can say that it is a decimal mark.";
  return {
    type: chosen,
    read,
    unit,
    assumptions: text.includes(",") ? [...assumptions, { line, reason }] : assumptions,
  };
}

/** A data frame saves ids and years as `1.0` if one of them is missing. */
async function arePaddedIntegers({ texts, pacer }: Cells, field: string): Promise<boolean> {
  const isLabel = LABEL_NAME.test(field) || /[a-z]id$(?<!paid|bid|acid|liquid|solid)|year$/.test(field);
  return isLabel && pacer.every(texts, (text) => !/\d/.test(text) || /^\d+(?:[.,]0)?$/.test(text));
}

/** A parser if the column is numeric, or else why it only looks so. Undefined if it does not even look so. */
export async function detectNumbers(
  cells: Cells,
  survey: NumberSurvey,
  hints: NumberHints,
): Promise<ColumnParser | Assumption | undefined> {
  if (survey.hasCode) return undefined;
  const mayBeCommaList = survey.mark === "," && hints.separator !== ";" && hints.fallback === undefined;
  if (hints.declared === undefined && (cells.kinds === 0 || cells.kinds & (CellKind.text | CellKind.string))) {
    const othersHavePoints = async (): Promise<boolean> => (await hints.markOfOthers()) === ".";
    const reason = mayBeCommaList
      ? await commaLists(cells, othersHavePoints)
      : await findLookalike(cells, survey, hints.field);
    if (reason) return reason;
  }
  const parser = await numberParser(cells, survey, hints);
  if (!(await mostlyFit(cells, (_, index) => parser.read(index, 0) !== undefined))) return undefined;
  if (!mayBeCommaList || hints.separator !== "," || hints.declared) return parser;
  const line = cells.lines[cells.texts.findIndex((text) => text.includes(","))];
  return {
    ...parser,
    assumptions: [...(parser.assumptions ?? []), { line, reason: "The comma is read as a decimal mark." }],
  };
}

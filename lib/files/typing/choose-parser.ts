// Chooses a column's type: the one that the user declared, or else the last import's if the cells still fit it, or
// else the first of boolean, number, date and text that they fit.

import { areBooleans, readBoolean } from "../cells/booleans.ts";
import { isPlaceholder } from "../cells/placeholders.ts";
import { CellKind } from "../table/text-table.ts";
import type { Cells } from "./cells.ts";
import { areCompactDates, areSeasons, type DateHints, dateParser, type DateType } from "./dates/parser.ts";
import { NO_DAY, surveyDates } from "./dates/survey.ts";
import { detectNumbers, type NumberHints, numberParser } from "./numbers/parser.ts";
import { isCode, surveyNumbers } from "./numbers/survey.ts";
import { mostlyFit } from "./odd-values.ts";
import type { TableHints } from "./table-hints.ts";
import { storedTextParser, textParser } from "./text-columns.ts";
import type { Column, ColumnParser, ColumnType, Declarations } from "./types.ts";

export interface ColumnToType {
  readonly field: string;
  readonly cells: Cells;
  readonly declared: Declarations;
  /** The column at the last import, if its type was detected from values. */
  readonly previous?: Pick<Column, "type" | "unit">;
  /** A key can have no odd value. */
  readonly isKey: boolean;
  /** The rows join stored ones, so the previous type and unit hold however many cells are odd. */
  readonly isAppended: boolean;
}

/** A parser for a given type, and what shows whether the column fits that type. */
interface Attempt {
  readonly parser: ColumnParser;
  /** Whether the cells need a wider type, as `2.5` does among integers, or would lose something, as `007` would. */
  readonly needsOther: boolean;
  readonly wider?: ColumnType;
}

export async function chooseParser(column: ColumnToType, hints: TableHints): Promise<ColumnParser> {
  const { cells, declared, previous, isKey, isAppended } = column;
  if (declared.type) return (await attempt(declared.type, column, hints)).parser;
  if (!previous || previous.type === "reference") return detect(column, hints);

  // The last import's type is kept where it can be, so that queries and links go on working.
  const { parser, needsOther, wider } = await attempt(previous.type, column, hints);
  if (isAppended) return wider ? (await attempt(wider, column, hints)).parser : parser;
  const fits = (_: string, index: number): boolean =>
    parser.question !== undefined || parser.read(index, 0) !== undefined;
  const mayBeOdd = (text: string, index: number): boolean => fits(text, index) || (!isKey && isPlaceholder(text));
  if (!needsOther && (await cells.pacer.every(cells.texts, mayBeOdd))) return parser;
  const allowsOdd = !needsOther && !isKey && previous.type !== "boolean";
  return allowsOdd && (await mostlyFit(cells, fits)) ? parser : detect(column, hints);
}

async function attempt(type: ColumnType, column: ColumnToType, hints: TableHints): Promise<Attempt> {
  const { cells, field, declared } = column;
  if (type === "integer" || type === "decimal") return attemptNumbers(type, column, hints);
  if (type === "date" || type === "month" || type === "instant") return attemptDates(type, column, hints);
  if (type === "boolean") return { parser: booleanParser(cells), needsOther: false };
  const parser = await textParser(cells, declared.type || cells.kinds !== 0 ? undefined : field);
  return { parser: { ...parser, type }, needsOther: false };
}

async function attemptNumbers(type: "integer" | "decimal", column: ColumnToType, hints: TableHints): Promise<Attempt> {
  const { cells, declared, previous, isAppended } = column;
  const survey = await surveyNumbers(cells, true, isAppended ? previous?.unit : undefined);
  const parser = await numberParser(cells, survey, numberHints(column, hints), type);
  const wide = await numberParser(cells, survey, numberHints(column, hints), "decimal");
  const hasFractions = await cells.pacer.some(cells.texts, (_, index) => parser.read(index, 0) !== wide.read(index, 0));
  // Stored rows keep the column numeric, so a code such as 007 can only be kept as an odd value.
  const read: ColumnParser["read"] = (index, row) => (isCode(cells.texts[index]) ? undefined : parser.read(index, row));
  return {
    parser: isAppended && survey.hasCode && !declared.type ? { ...parser, read } : parser,
    needsOther: hasFractions || survey.hasCode,
    wider: hasFractions ? "decimal" : undefined,
  };
}

async function attemptDates(type: DateType, column: ColumnToType, hints: TableHints): Promise<Attempt> {
  const { cells } = column;
  const survey = await surveyDates(cells, true);
  const parser = await dateParser(cells, survey, dateHints(column, hints), type);
  const asksInVain =
    parser.question !== undefined && !(await mostlyFit(cells, (_, index) => survey.dayOf[index] !== NO_DAY));
  const wider = parser.isExact ? undefined : survey.hasTimes ? "instant" : "date";
  return { parser, needsOther: !parser.isExact || asksInVain, wider };
}

async function detect(column: ColumnToType, hints: TableHints): Promise<ColumnParser> {
  const { cells, field } = column;
  const { kinds } = cells;
  const isOnly = (allowed: number): boolean => kinds !== 0 && (kinds & ~(allowed | CellKind.list)) === 0;
  if (isOnly(CellKind.text)) return storedTextParser(cells);

  if (!isOnly(CellKind.string)) {
    const isStoredNumber = isOnly(CellKind.number | CellKind.decimal);
    if (!isStoredNumber && isBoolean(cells)) return booleanParser(cells);
    if (kinds === 0 && (await areCompactDates(cells, field))) return compactDateParser(column, hints);
    const survey = await surveyNumbers(cells, false);
    const found = survey && (await detectNumbers(cells, survey, numberHints(column, hints)));
    if (found) return "read" in found ? found : { ...(await textParser(cells, undefined)), assumptions: [found] };
  }
  if (await areSeasons(cells, field)) {
    const reason = "Each second part is the year after the first, so these are read as seasons and not as months.";
    return { ...(await textParser(cells, undefined)), assumptions: [{ line: cells.lines[0], reason }] };
  }
  const dates = await surveyDates(cells, false);
  if (dates) return dateParser(cells, dates, dateHints(column, hints));
  return isOnly(CellKind.string) ? storedTextParser(cells) : textParser(cells, kinds === 0 ? field : undefined);
}

async function compactDateParser(column: ColumnToType, hints: TableHints): Promise<ColumnParser> {
  const { cells } = column;
  const parser = await dateParser(cells, await surveyDates(cells, true), dateHints(column, hints));
  const reason = "These numbers are read as dates. The option type can keep them as numbers.";
  return { ...parser, assumptions: [{ line: cells.lines[0], reason }, ...(parser.assumptions ?? [])] };
}

const numberHints = ({ field, cells, declared }: ColumnToType, hints: TableHints): NumberHints => ({
  field,
  declared: declared.decimal,
  fallback: hints.defaults.decimal,
  markOfOthers: () => hints.decimalMark(cells),
  separator: hints.separator,
});

const dateHints = ({ declared }: ColumnToType, { defaults, dateOrder, yearColumns }: TableHints): DateHints => ({
  order: { declared: declared["date-order"], fallback: defaults["date-order"], orderOfOthers: dateOrder },
  century: { declared: declared.century, fallback: defaults.century, yearColumns },
});

const booleanParser = ({ texts }: Cells): ColumnParser => ({
  type: "boolean",
  read: (index) => readBoolean(texts[index]),
});

/** More distinct texts than this cannot all be spellings of true, false and no value. */
const MOST_SPELLINGS = 64;

/** Any third answer, such as `maybe`, makes the column a category. */
function isBoolean({ texts, total }: Cells): boolean {
  const words = texts.length > MOST_SPELLINGS ? [] : texts.filter((text) => !isPlaceholder(text));
  if (words.length === 0 || !areBooleans(words)) return false;
  if (words.some((word) => word.length > 1)) return true;
  // `1` may be a number and `F` a gender. They count as booleans only if both true and false occur.
  return new Set(words.map(readBoolean)).size === 2 && (total > 2 || !/\d/.test(words[0]));
}

import { looksNumeric } from "../cells/numbers.ts";
import { isPlaceholder } from "../cells/placeholders.ts";
import { readTimeOfDay } from "../cells/times.ts";
import { isWrittenDate } from "../cells/written-dates.ts";
import { unguarded } from "../csv/spreadsheet.ts";
import type { Cells } from "./cells.ts";
import { TIME_OF_DAY_NAME } from "./column-names.ts";
import type { ColumnParser } from "./types.ts";

const MOST_CATEGORIES = 50;
const LONGEST_CATEGORY = 80;

/** Reads a column as text. Given the column's `field`, it also rewrites times of day so that they sort. */
export async function textParser(cells: Cells, field: string | undefined): Promise<ColumnParser> {
  const { texts, lines, pacer } = cells;
  const type = isCategory(cells) ? "category" : "text";
  const rewriting = async (rewrite: (text: string) => string, reason: string): Promise<ColumnParser> => {
    const first = await pacer.find(texts.length, (index) => rewrite(texts[index]) !== texts[index]);
    if (first < 0) return { type, read: (index) => texts[index] };
    return { type, read: (index) => rewrite(texts[index]), assumptions: [{ line: lines[first], reason }] };
  };
  if (field !== undefined && (await areTimesOfDay(cells, field))) {
    const reason =
      "Times of day are written on the 24-hour clock, so that they sort. The type text keeps them as they are.";
    return rewriting((text) => readTimeOfDay(text) ?? text, reason);
  }
  if (cells.kinds !== 0) return { type, read: (index) => texts[index] };
  return rewriting(unguarded, "An apostrophe that keeps a spreadsheet from running a cell as a formula is taken off.");
}

const TEXTS_SAMPLED = 100;

/** Keeps what a workbook, JSON or Parquet file stores as text, and says so if it looks like numbers or dates. */
export async function storedTextParser(cells: Cells): Promise<ColumnParser> {
  const parser = await textParser(cells, undefined);
  const sample = cells.texts.slice(0, TEXTS_SAMPLED).filter((text) => !isPlaceholder(text));
  const isFigure = (text: string): boolean => (looksNumeric(text) && !/^0\d/.test(text)) || isWrittenDate(text);
  if (sample.length === 0 || !sample.every(isFigure)) return parser;
  const reason = "The file stores these as text, so they stay text. The option type can make them numbers or dates.";
  return { ...parser, assumptions: [{ line: cells.lines[0], reason }] };
}

/** Text is a category if it has few distinct values, all short, and each is used at least twice on average. */
function isCategory({ texts, total }: Cells): boolean {
  const most = Math.min(total / 2, Math.max(MOST_CATEGORIES, Math.sqrt(total)));
  return total > 0 && texts.length <= most && texts.every((text) => text.length <= LONGEST_CATEGORY);
}

/** `3:45` may be a song's length or a score, so it takes an AM or PM, or the column's name, to make it a time. */
async function areTimesOfDay({ texts, pacer }: Cells, field: string): Promise<boolean> {
  if (!(await pacer.every(texts, (text) => isPlaceholder(text) || readTimeOfDay(text) !== undefined))) return false;
  return TIME_OF_DAY_NAME.test(field) || pacer.some(texts, (text) => /\d\s?[ap]\.?m/i.test(text));
}

import { readBoolean } from "../cells/booleans.ts";
import type { DecimalMark } from "../cells/numbers.ts";
import { type DateHints, dateParser } from "./date-columns.ts";
import { isCode, numberParser } from "./number-columns.ts";
import { mostlyFit } from "./odd-values.ts";
import type { Cell, Column, ColumnParser, ColumnType, Declarations } from "./types.ts";

/** What the file's other columns and the user's options tell about a column whose own cells are ambiguous. */
export interface TableHints extends Pick<DateHints, "defaults" | "yearColumns"> {
  readonly separator: string;
  readonly decimalMark: () => DecimalMark | undefined;
}

const MOST_CATEGORIES = 50;
const LONGEST_CATEGORY = 80;

/** Finds a column's type from all of its cells, unless one is declared. `previous` is its type at the last import. */
export function chooseParser(
  cells: readonly Cell[],
  declared: Declarations,
  hints: TableHints,
  previous?: Column["type"],
): ColumnParser {
  const numbers = (type?: "integer" | "decimal"): ColumnParser | undefined =>
    numberParser(cells, {
      type,
      declared: declared.decimal,
      fallbackMark: () => hints.defaults.decimal ?? hints.decimalMark(),
      separator: hints.separator,
    });
  const dates = (type?: DateHints["type"]): ColumnParser | undefined => dateParser(cells, { ...hints, type, declared });
  const parserFor = (type: ColumnType): ColumnParser => {
    if (type === "boolean") return { type, read: ({ text }) => readBoolean(text) };
    if (type === "integer" || type === "decimal") return numbers(type) ?? parserFor("text");
    if (type === "date" || type === "month" || type === "instant") return dates(type) ?? parserFor("text");
    return { type, read: ({ text }) => text };
  };
  if (declared.type) return parserFor(declared.type);

  // A column keeps the last import's type if every cell still fits it, so that queries and links go on working.
  if (previous && previous !== "reference") {
    const parser = parserFor(previous);
    const isText = previous === "text" || previous === "category";
    // The month parser would drop a day, and the date parser a time, so those two types are detected afresh.
    const isExact =
      previous === "month" || previous === "date"
        ? cells.length === 0
        : isText || !cells.some(({ text }) => isCode(text));
    if (isExact && cells.every((cell) => parser.read(cell) !== undefined)) return parser;
  }
  if (isBoolean(cells)) return parserFor("boolean");
  return numbers() ?? dates() ?? parserFor(isCategory(cells) ? "category" : "text");
}

function isBoolean(cells: readonly Cell[]): boolean {
  if (!mostlyFit(cells, (text) => readBoolean(text) !== undefined)) return false;
  if (cells.some(({ text }) => text.length > 1 && readBoolean(text) !== undefined)) return true;
  // `1` may be a number and `F` a gender. They count as booleans only if both true and false occur, and no other number
  // or letter.
  const values = new Set(cells.filter(({ text }) => /^(\d+|\p{L})$/u.test(text)).map(({ text }) => readBoolean(text)));
  return values.size === 2 && !values.has(undefined) && (cells.length > 2 || !/\d/.test(cells[0]?.text ?? ""));
}

/** Text is a category if it has few distinct values, all short, and each is used at least twice on average. */
function isCategory(cells: readonly Cell[]): boolean {
  const most = Math.min(cells.length / 2, Math.max(MOST_CATEGORIES, Math.sqrt(cells.length)));
  const distinct = new Set<string>();
  return (
    cells.length > 0 && cells.every(({ text }) => text.length <= LONGEST_CATEGORY && distinct.add(text).size <= most)
  );
}

import { type DecimalMark, readBoolean } from "../../../files/csv/index.ts";
import { type DateHints, dateReading } from "./date-columns.ts";
import { isCode, numberReading } from "./number-columns.ts";
import { mostlyFit } from "./tolerance.ts";
import type { Cell, Column, ColumnType, Declarations, Reading } from "../types.ts";

/** What the rest of the file, and the user, can tell about a column. */
export interface Surroundings extends Pick<DateHints, "general" | "yearColumns"> {
  readonly separator: string;
  readonly decimalMark: () => DecimalMark | undefined;
}

const MOST_CATEGORIES = 50;
const LONGEST_CATEGORY = 80;

/** Finds a column's type from all of its cells, unless one is declared. `previous` is its type at the last import. */
export function chooseReading(
  cells: readonly Cell[],
  declared: Declarations,
  around: Surroundings,
  previous?: Column["type"],
): Reading {
  const numbers = (type?: "integer" | "decimal"): Reading | undefined =>
    numberReading(cells, {
      type,
      declared: declared.decimal,
      elsewhere: () => around.general.decimal ?? around.decimalMark(),
      separator: around.separator,
    });
  const dates = (type?: DateHints["type"]): Reading | undefined => dateReading(cells, { ...around, type, declared });
  const as = (type: ColumnType): Reading => {
    if (type === "boolean") return { type, read: ({ text }) => readBoolean(text) };
    if (type === "integer" || type === "decimal") return numbers(type) ?? as("text");
    if (type === "date" || type === "month" || type === "instant") return dates(type) ?? as("text");
    return { type, read: ({ text }) => text };
  };
  if (declared.type) return as(declared.type);

  // A type outlives an import wherever it loses nothing, so that queries and links go on working.
  if (previous && previous !== "reference") {
    const reading = as(previous);
    const isText = previous === "text" || previous === "category";
    // Read as declared, a month would drop a day and a date its time.
    const isExact =
      previous === "month" || previous === "date"
        ? cells.length === 0
        : isText || !cells.some(({ text }) => isCode(text));
    if (isExact && cells.every((cell) => reading.read(cell) !== undefined)) return reading;
  }
  if (isBoolean(cells)) return as("boolean");
  return numbers() ?? dates() ?? as(isCategory(cells) ? "category" : "text");
}

function isBoolean(cells: readonly Cell[]): boolean {
  if (!mostlyFit(cells, (text) => readBoolean(text) !== undefined)) return false;
  if (cells.some(({ text }) => text.length > 1 && readBoolean(text) !== undefined)) return true;
  // `1` and `F` mean other things too, so they must come with their opposites and with no other digit or letter.
  const values = new Set(cells.filter(({ text }) => /^(\d+|\p{L})$/u.test(text)).map(({ text }) => readBoolean(text)));
  return values.size === 2 && !values.has(undefined) && (cells.length > 2 || !/\d/.test(cells[0]?.text ?? ""));
}

/** Short values, few of them, each used twice on average. */
function isCategory(cells: readonly Cell[]): boolean {
  const most = Math.min(cells.length / 2, Math.max(MOST_CATEGORIES, Math.sqrt(cells.length)));
  const distinct = new Set<string>();
  return (
    cells.length > 0 && cells.every(({ text }) => text.length <= LONGEST_CATEGORY && distinct.add(text).size <= most)
  );
}

import type { Reading } from "../reading.ts";
import { type FilledRow, filledWidth } from "../table/figures.ts";
import { type HeadingHints, readHeading } from "../table/heading.ts";
import { FIRST_ROWS } from "../table/table-builder.ts";
import { fileError, type Row } from "../types.ts";
import { type Escapes, EscapeSurvey } from "./escapes.ts";
import { RowReader, type Syntax } from "./rows.ts";
import { offsetOfLine } from "./text.ts";

/**
 * If two separators fit equally well, the earlier is chosen. The comma is last, as it is the likeliest to be part of a
 * value.
 */
const SEPARATORS = new Map([
  ["tab", "\t"],
  ["semicolon", ";"],
  ["pipe", "|"],
  ["comma", ","],
]);

/** A first line by which Excel is told the separator. */
export const SEPARATOR_LINE = /^"?sep=([^"\n])"?[,;\t]*\n/i;
/** The header that R's `write.table` writes unless told otherwise. */
const SPACED_HEADER = /^"[^"\n]*"( "[^"\n]*")+\n/;

/** Finds the separator from `sample`, which is the text from the line where the table may start. */
export async function detectSeparator(reading: Reading, sample: string, declared?: string): Promise<string> {
  const { file, options, pacer } = reading;
  if (options.separator !== undefined) return separatorNamed(file.name, options.separator);
  if (declared !== undefined) return declared;
  if (SPACED_HEADER.test(sample)) return " ";
  const possible = [...SEPARATORS.values()].filter((separator) => sample.includes(separator));
  if (possible.length === 0 || possible.join() === ",") return ",";

  let best = { separator: ",", fit: 0 };
  for (const separator of possible) {
    const survey = new EscapeSurvey(separator);
    survey.add(sample);
    const rows = sampleRows(sample, { separator, escapes: bestEscapes(sample, separator, survey) });
    const isKnown = rows.some(({ cells }) => options.isHeader?.(cells));
    const fit = isKnown ? Infinity : fitOf(rows, { ...options, rowNames: rowNamesIn(sample, separator) });
    if (fit > best.fit) best = { separator, fit };
    await pacer.pause();
  }
  return best.separator;
}

function separatorNamed(file: string, name: string): string {
  const separator = name === "\\t" ? "\t" : (SEPARATORS.get(name.toLowerCase()) ?? name);
  if (/^[^"\r\n]$/u.test(separator)) return separator;
  const hint = "Give one character, or comma, semicolon, tab or pipe.";
  throw fileError(file, `${JSON.stringify(name)} cannot be a separator.`, { code: "bad-separator", hint });
}

/** The first rows that are not blank, as far as they can be read with this syntax. */
function sampleRows(sample: string, syntax: Syntax): FilledRow[] {
  const rows: FilledRow[] = [];
  let followsBlank = false;
  const row = (read: Row): void => {
    if (filledWidth(read.cells) > 0) rows.push({ ...read, followsBlank });
    followsBlank = filledWidth(read.cells) === 0;
  };
  const reader = new RowReader(syntax, 1, { row, unclosedQuote: () => undefined });
  reader.write(sample.slice(0, offsetOfLine(sample, 4 * FIRST_ROWS)));
  reader.end();
  return rows.slice(0, FIRST_ROWS);
}

/**
 * Scores a separator by how many rows it splits into no more cells than the header has. Rows of exactly the header's
 * width break ties.
 */
function fitOf(rows: readonly FilledRow[], hints: HeadingHints): number {
  if (rows.length === 0) return 0;
  const { names, end } = readHeading(rows, hints);
  const width = names.length;
  if (width < 2) return 0;
  const table = [names, ...rows.slice(Math.max(1, end)).map(({ cells }) => cells)];
  const split = table.filter((cells) => cells.length > 1 && filledWidth(cells) <= width);
  return split.length + split.filter((cells) => cells.length === width).length / (table.length + 1);
}

/** Of the readings that the survey allows, the one under which the fewest rows differ in width from the first. */
export function bestEscapes(sample: string, separator: string, survey: EscapeSurvey): Escapes {
  const irregular = (escapes: Escapes): number => {
    const rows = sampleRows(sample, { separator, escapes });
    return rows.filter(({ cells }) => cells.length !== rows[0].cells.length).length;
  };
  return survey.readings().reduce((best, next) => (irregular(next) < irregular(best) ? next : best));
}

export function rowNamesIn(sample: string, separator: string): HeadingHints["rowNames"] {
  if (/^"[^\n]*"\n"/.test(sample) || separator === "\t") return "likely";
  // A space after a comma shows that the comma is part of a value, as in `Smith, Ann`.
  return sample.includes(`${separator} `) ? undefined : "possible";
}

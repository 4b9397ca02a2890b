import { fileError, type TextTable } from "../../../files/csv/index.ts";
import { fieldNamed } from "./declarations.ts";
import { claimField } from "../names.ts";
import type { TypedColumn, TypingOptions } from "./typed-table.ts";
import { numbersItsRows } from "../types.ts";

/** From the likeliest. Other columns, the first aside, are unique only by chance. */
const KEY_NAMES = [/^(id|key|uuid)$/, /-(id|key)$|^(code|sku|isbn|slug)$/];
const NAME_NAMES = /^(name|title|e-?mail)$/;
const NO_KEY = "none";

/** The field that tells the rows apart: the one asked for, the last import's, a likely column's, or a new one. */
export function chooseKey(
  table: TextTable,
  columns: readonly TypedColumn[],
  { key, previous }: TypingOptions,
  taken: Set<string>,
): string {
  const fields = columns.map(({ field }) => field);
  const inherited = previous && (numbersItsRows(previous) ? NO_KEY : fields.find((field) => field === previous.key));
  const wanted = key ?? inherited;
  if (wanted === NO_KEY) return claimField("row", taken);

  if (wanted !== undefined) {
    const field = fieldNamed(wanted, fields, "key");
    const [flaw] = columns.flatMap((column) => (column.field === field && flawOf(table, column)) || []);
    if (!flaw) return field;
    const hint = `Correct the file, name another column with the key option, or give ${NO_KEY} to number the rows.`;
    throw fileError(table.file, `the key ${field} ${flaw.cause}.`, { code: "bad-key", line: flaw.line, hint });
  }

  const named = (pattern: RegExp): TypedColumn[] => columns.filter(({ field }) => pattern.test(field));
  const first = table.header[0] === "" ? [] : columns.slice(0, 1);
  const found = [...KEY_NAMES.flatMap(named), ...first, ...named(NAME_NAMES)].find(
    (column) => (column.type === "integer" || column.type === "text") && !flawOf(table, column),
  );
  return found?.field ?? claimField("row", taken);
}

function flawOf(
  { rows }: TextTable,
  { type, declared, values, oddValues }: TypedColumn,
): { cause: string; line?: number } | undefined {
  if (declared.list !== undefined || type === "reference") return { cause: "cannot be a list or a reference" };
  const lines = new Map<unknown, number>();
  for (const [row, { line }] of rows.entries()) {
    const value = values[row]?.valueOf();
    if (value === undefined)
      return { cause: oddValues.has(row) ? `is not of the column's type, ${type}` : "is empty", line };
    if (value === "." || value === "..") return { cause: "cannot stand in a path", line };
    if (lines.has(value)) return { cause: `is the same as on line ${lines.get(value)}`, line };
    lines.set(value, line);
  }
  return undefined;
}

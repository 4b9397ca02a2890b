import { fileError, type TextTable } from "../csv/index.ts";
import { fieldNamed } from "./declarations.ts";
import { claimField } from "./field-names.ts";
import { numbersItsRows, type TableSchema, type TypedColumn } from "./types.ts";
import { valueAt } from "../../datalog/host.ts";

/** Field names that suggest a key, the likeliest first. Most other columns are unique only by chance. */
const KEY_NAMES = [/^(id|key|uuid)$/, /-(id|key)$|^(code|sku|isbn|slug)$/];
const NAME_NAMES = /^(name|title|e-?mail)$/;
const NO_KEY = "none";

/**
 * Chooses the key field. In order of preference it is the one that the user named, the last import's, a unique column
 * that looks like a key, or an added row number.
 */
export function chooseKey(
  table: TextTable,
  columns: readonly TypedColumn[],
  { key, previous }: { readonly key?: string; readonly previous?: TableSchema },
  taken: Set<string>,
): string {
  const fields = columns.map(({ field }) => field);
  const inherited = previous && (numbersItsRows(previous) ? NO_KEY : fields.find((field) => field === previous.key));
  const wanted = key ?? inherited;
  if (wanted === NO_KEY) return claimField("row", taken);

  if (wanted !== undefined) {
    const field = fieldNamed(wanted, fields, "key");
    const [problem] = columns.flatMap((column) => (column.field === field && keyProblem(table, column)) || []);
    if (!problem) return field;
    const hint = `Correct the file, name another column with the key option, or give ${NO_KEY} to number the rows.`;
    throw fileError(table.file, `the key ${field} ${problem.cause}.`, { code: "bad-key", line: problem.line, hint });
  }

  const named = (pattern: RegExp): TypedColumn[] => columns.filter(({ field }) => pattern.test(field));
  const first = table.header[0] === "" ? [] : columns.slice(0, 1);
  const found = [...KEY_NAMES.flatMap(named), ...first, ...named(NAME_NAMES)].find(
    (column) => (column.type === "integer" || column.type === "text") && !keyProblem(table, column),
  );
  return found?.field ?? claimField("row", taken);
}

/** Why a column cannot be the key, or undefined if it can. */
function keyProblem(
  { rows }: TextTable,
  { type, declared, values, oddValues }: TypedColumn,
): { cause: string; line?: number } | undefined {
  if (declared.list !== undefined || type === "reference") return { cause: "cannot be a list or a reference" };
  const lines = new Map<unknown, number>();
  for (const [row, { line }] of rows.entries()) {
    const value = valueAt(values, row)?.valueOf();
    if (value === undefined)
      return { cause: oddValues.has(row) ? `is not of the column's type, ${type}` : "is empty", line };
    if (value === "." || value === "..") return { cause: "cannot stand in a path", line };
    if (lines.has(value)) return { cause: `is the same as on line ${lines.get(value)}`, line };
    lines.set(value, line);
  }
  return undefined;
}

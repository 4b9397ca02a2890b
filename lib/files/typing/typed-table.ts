// Turns a table of text into typed columns, and chooses its key.
//
//   id   Price    Sold             id      integer, and the key
//   1    $1,200   25/12/2024       price   decimal, with the unit $
//   2    $8.50    01/02/2024       sold    date; 25/12 shows that the day comes first
//   3    n/a      03/02/2024
//
// "n/a" is an odd value. It is kept in an added field, price-as-written, and row 3 has no price.

import { valueAt } from "../../datalog/host.ts";
import type { Edn, EdnRecord } from "../../edn/index.ts";
import { COSTS } from "../memory.ts";
import type { Pacer } from "../pacer.ts";
import { skippedRow } from "../reading.ts";
import { type TextTable, withoutRows } from "../table/text-table.ts";
import { fileError } from "../types.ts";
import { readDeclarations } from "./declarations.ts";
import { claimField, fieldNames } from "./field-names.ts";
import { canBeKey, findKey, keyFaults } from "./keys.ts";
import { NO_KEY, planColumns, type TypingOptions } from "./plan-columns.ts";
import { tableHints } from "./table-hints.ts";
import { type ColumnJob, typeColumn } from "./type-column.ts";
import { numbersItsRows, type TableSchema, type TypedColumn, type TypedTable } from "./types.ts";

export async function typeTable(table: TextTable, options: TypingOptions, pacer: Pacer): Promise<TypedTable> {
  const { name, previous, keysOf } = options;
  const { file, header, lines, notes, format, encoding, separator, headerRow, sheet, sheets } = table;
  const taken = new Set(fieldNames(header));
  const { byField, defaults } = readDeclarations(options, [...taken]);
  const hints = tableHints(table, defaults, pacer);
  const { jobs, wantedKey } = await planColumns(table, options, byField, taken, pacer);

  const columns: TypedColumn[] = [];
  for (const job of jobs) {
    options.onProgress?.(columns.length / jobs.length);
    const { reference } = job.declared;
    const keys = reference === undefined || reference === name ? undefined : await keysOf?.(reference);
    pacer.file = file;
    columns.push(await typeColumn({ ...job, keys }, lines, hints, pacer));
  }

  let keyColumn = columns.find(({ field }) => field === wantedKey);
  if (wantedKey === undefined)
    keyColumn = await findKey(columns, jobs[0]?.label ? columns[0] : undefined, lines, pacer);
  else if (keyColumn) {
    const fewer = await withoutBadKeys(table, keyColumn, options, pacer);
    if (fewer) return typeTable(fewer, options, pacer);
  }

  // A reference to the dataset's own rows can be read only now that their key is known.
  for (const [index, job] of jobs.entries()) {
    if (job.declared.reference !== name) continue;
    const own = Array.from(lines, (_, row) =>
      keyColumn ? valueAt(keyColumn.values, row) : options.append ? undefined : row + 1,
    );
    const stored = (options.append && previous && (await keysOf?.(name))) || [];
    columns[index] = await typeColumn(
      { ...job, keys: [...own.filter((key) => key !== undefined), ...stored] },
      lines,
      hints,
      pacer,
    );
  }

  for (const { values } of columns) {
    if (values.kind === "dictionary") pacer.reserve({ heap: values.dictionary.length * COSTS.storedText });
  }
  pacer.checkRoom();
  const assumed = columns.flatMap(({ field, assumptions }) =>
    assumptions.map((one) => ({ ...one, field, action: "assumed" as const })),
  );
  return {
    ...{ format, encoding, separator, headerRow, sheet, sheets },
    key:
      keyColumn?.field ??
      claimField(wantedKey === NO_KEY && previous && numbersItsRows(previous) ? previous.key : "row", taken),
    columns: columns.map((column, index) => finished(column, jobs[index], previous, taken)),
    rowCount: lines.length,
    firstRowNumber: 1,
    notes: [...notes, ...assumed],
  };
}

/** Throws if a row's key is missing or repeated. If such rows are to be skipped, it gives the table without them. */
async function withoutBadKeys(
  table: TextTable,
  column: TypedColumn,
  { skipBadRows }: TypingOptions,
  pacer: Pacer,
): Promise<TextTable | undefined> {
  const { file, lines } = table;
  const hint = `Correct the file, name another column with the key option, or give ${NO_KEY} to number the rows.`;
  const badKey = (cause: string, line?: number): Error =>
    fileError(file, `the key ${column.field} ${cause}.`, { code: "bad-key", line, hint });
  if (!canBeKey(column)) throw badKey("cannot be a list or a reference");
  const faults = await keyFaults(column, lines, pacer, skipBadRows ? Infinity : 1);
  if (faults.length === 0) return undefined;
  if (!skipBadRows || faults.length === lines.length) throw badKey(faults[0].cause, lines[faults[0].row]);
  const skipped = faults.map(({ row, cause }) =>
    skippedRow({ line: lines[row], cause: `the key ${column.field} ${cause}.` }),
  );
  const notes = [...table.notes, ...skipped].sort((a, b) => a.line - b.line);
  return withoutRows(
    { ...table, notes },
    faults.map(({ row }) => row),
    pacer,
  );
}

/** Gives a column's odd values their field. An export has neither labels nor units, so the stored ones are kept. */
function finished(
  column: TypedColumn,
  job: ColumnJob,
  previous: TableSchema | undefined,
  taken: Set<string>,
): TypedColumn {
  const before = previous?.columns.find(({ field }) => field === column.field);
  const hasOddField = column.oddCount > 0 || (job.isAppended && before?.oddField !== undefined);
  const oddField = hasOddField ? claimField(before?.oddField ?? `${column.field}-as-written`, taken) : undefined;
  if (!before || !(job.mayBeExport || job.isAppended)) return { ...column, oddField };
  const isSameType = before.type === column.type || job.isAppended;
  const holdsYears = job.isAppended && before.type === column.type ? before.holdsYears : column.holdsYears;
  return {
    ...column,
    oddField,
    holdsYears,
    label: before.label,
    unit: column.unit ?? (isSameType ? before.unit : undefined),
  };
}

/** One row as a record keyed by field. Empty cells are left out. */
export function rowAt(table: TypedTable, row: number): EdnRecord {
  const record: Record<string, Edn> = numbersItsRows(table) ? { [table.key]: table.firstRowNumber + row } : {};
  for (const { field, values, oddField, oddValues } of table.columns) {
    const [value, odd] = [valueAt(values, row), oddField && oddValues.get(row)];
    if (value !== undefined) record[field] = value;
    if (oddField && odd) record[oddField] = odd;
  }
  return record;
}

export function* rowsOf(table: TypedTable, most = Infinity): Generator<EdnRecord> {
  for (let row = 0; row < Math.min(most, table.rowCount); row++) yield rowAt(table, row);
}

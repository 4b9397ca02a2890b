import { readCsvFile } from "../files/csv/index.ts";
import {
  checkAnswered,
  type ImportOptions,
  type PreparedImport,
  prepareImport,
  type RowChanges,
  rowsOf,
} from "../features/datasets/index.ts";
import { counted, printable, printJsonLines, warn, warnAt, withProgress } from "./output.ts";
import { withStore } from "./with-store.ts";
import { readSettings } from "../support/settings.ts";
import { csvLimits } from "../files/limits.ts";

export interface ImportFlags extends Omit<ImportOptions, "date-order"> {
  readonly dateOrder?: string[];
  readonly dryRun?: boolean;
}

const MAX_WARNINGS_PER_COLUMN = 10;
const MAX_QUOTED_LENGTH = 60;

export async function importFile(path: string, flags: ImportFlags): Promise<void> {
  const settings = readSettings(process.env);
  const limits = csvLimits(settings);
  const options = { ...flags, "date-order": flags.dateOrder, limits };
  const file = await readCsvFile(path, limits);

  if (flags.dryRun) {
    const prepared = await prepareImport(file, options);
    console.error(describeTable(prepared));
    warnAbout(prepared);
    checkAnswered(file.name, prepared.questions);
    return printJsonLines(rowsOf(prepared.table));
  }
  const [prepared, changes] = await withStore(settings, (store) =>
    withProgress(async (onProgress) => {
      const prepared = await prepareImport(file, { ...options, onProgress }, (await store.at()).db);
      return [prepared, (await store.write(prepared.build, { origin: prepared.origin })).value] as const;
    }),
  );
  warnAbout(prepared);
  console.log(`${describeTable(prepared)}\n${describeChanges(prepared, changes)}`);
}

function describeTable({ dataset, table }: PreparedImport): string {
  const header = table.headerRow === 0 ? "no header" : `header on line ${table.headerRow}`;
  const width = Math.max(...dataset.columns.map(({ field }) => field.length));
  const columns = dataset.columns.map(({ field, type, unit, declared: { list, reference } }) => {
    const kind = [list && "list of", type, reference && `to ${reference}`, unit && `(${unit})`].filter(Boolean);
    return `  ${field.padEnd(width)}  ${kind.join(" ")}`;
  });
  const format = `${table.encoding}, separator ${JSON.stringify(table.separator)}, ${header}, key ${dataset.key}`;
  return [`${printable(dataset.file)}: ${counted(table.rowCount, "row")}; ${format}`, ...columns].join("\n");
}

function warnAbout({ dataset: { file }, table }: PreparedImport): void {
  for (const { line, field, reason } of table.notes) warnAt(file, line, field, reason);
  for (const { field, type, odd, oddField, declared } of table.columns) {
    const fault = declared.reference === undefined ? `is no ${type}` : `is not in ${declared.reference}`;
    for (const { line, text } of odd.slice(0, MAX_WARNINGS_PER_COLUMN)) {
      warnAt(file, line, field, `"${text.slice(0, MAX_QUOTED_LENGTH)}" ${fault}, and is kept in ${oddField}.`);
    }
    const more = odd.length - MAX_WARNINGS_PER_COLUMN;
    if (more > 0) warn(`${oddField} keeps ${counted(more, "more such value")}.`);
  }
}

function describeChanges(
  { dataset: { name }, exists }: PreparedImport,
  { added, changed, removed, unchanged }: RowChanges,
): string {
  const counts = `${added} added, ${changed} changed, ${removed} removed, ${unchanged} unchanged`;
  return `${exists ? "Updated" : "Imported"} ${name}: ${counts}.\nIts rows are at /api/${name}, and its charts on the page /data/${name}.`;
}

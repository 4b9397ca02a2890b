import { Command, InvalidArgumentError, Option } from "commander";
import type { ImportOptions, PreparedImport, RowChanges } from "../datasets/index.ts";
import { IMPORT_OPTION_HELP } from "../datasets/option-help.ts";
import { csvLimits, readSettings } from "../settings.ts";
import { counted, printable, printJsonLines, warnAt, withProgress } from "./output.ts";
import { withSystem } from "./with-system.ts";

type Flags = Omit<ImportOptions, "date-order"> & { readonly dateOrder?: string[]; readonly dryRun?: boolean };

const ODD_VALUES_A_COLUMN = 10;
const LONGEST_SHOWN = 60;

function lineNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a line number, or 0 for no header.");
  return Number(text);
}

const option = (name: keyof typeof IMPORT_OPTION_HELP, value = ""): Option =>
  new Option(`--${name} ${value}`.trim(), IMPORT_OPTION_HELP[name]);

const repeatable = (name: keyof typeof IMPORT_OPTION_HELP, value: string): Option =>
  option(name, value).argParser((entry: string, earlier: string[] = []) => [...earlier, entry]);

export const importCommand: Command = new Command("import")
  .description("load any table as a dataset with its own routes and charts; importing it again updates it by key")
  .argument("<file>", "a CSV or TSV file")
  .addOption(option("name", "<name>"))
  .option("--dry-run", "Print the typed rows as JSON Lines, and store nothing.")
  .addOption(option("key", "<column>"))
  .addOption(repeatable("type", "<column:type>"))
  .addOption(repeatable("list", "<column[:separator]>"))
  .addOption(repeatable("reference", "<column:target>"))
  .addOption(repeatable("date-order", "<[column:]order>"))
  .addOption(repeatable("century", "<[column:]year>"))
  .addOption(repeatable("decimal", "<[column:]mark>"))
  .addOption(option("encoding", "<name>"))
  .addOption(option("separator", "<character>"))
  .addOption(option("header-row", "<line>").argParser(lineNumber))
  .addOption(option("totals-row"))
  .option("--no-totals-row", "Keep such a row as data.")
  .addOption(option("replace"))
  .action(async (path: string, flags: Flags) => {
    const { readCsvFile } = await import("../csv/index.ts");
    const { checkAnswered, prepareImport, rowsOf } = await import("../datasets/index.ts");
    const limits = csvLimits(readSettings(process.env));
    const options = { ...flags, "date-order": flags.dateOrder, limits };
    const file = await readCsvFile(path, limits);

    if (flags.dryRun) {
      const prepared = await prepareImport(file, options);
      console.error(describeTable(prepared));
      warnAbout(prepared);
      checkAnswered(file.name, prepared.questions);
      return printJsonLines(rowsOf(prepared.table));
    }
    const [prepared, changes] = await withSystem(({ store }) =>
      withProgress(async (onProgress) => {
        const prepared = await prepareImport(file, { ...options, onProgress }, (await store.at()).db);
        return [prepared, (await store.write(prepared.build, { origin: prepared.origin })).value] as const;
      }),
    );
    warnAbout(prepared);
    console.log(`${describeTable(prepared)}\n${describeChanges(prepared, changes)}`);
  });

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
    for (const { line, text } of odd.slice(0, ODD_VALUES_A_COLUMN)) {
      warnAt(file, line, field, `"${text.slice(0, LONGEST_SHOWN)}" ${fault}, and is kept in ${oddField}.`);
    }
    const more = odd.length - ODD_VALUES_A_COLUMN;
    if (more > 0) console.error(`Warning: ${oddField} keeps ${counted(more, "more such value")}.`);
  }
}

function describeChanges(
  { dataset: { name }, exists }: PreparedImport,
  { added, changed, removed, unchanged }: RowChanges,
): string {
  const counts = `${added} added, ${changed} changed, ${removed} removed, ${unchanged} unchanged`;
  return `${exists ? "Updated" : "Imported"} ${name}: ${counts}.\nIts rows are at /api/${name}, and its charts on the page /data.`;
}

import type { PreparedBatch, PreparedImport, RowChanges } from "../features/datasets/index.ts";
import { counted, printable, warn, warnAt } from "./output.ts";

const MAX_WARNINGS_PER_COLUMN = 10;
const MAX_QUOTED_LENGTH = 60;

export function describeTable({ dataset, table }: PreparedImport): string {
  const header = table.headerRow === 0 ? "no header" : `header on line ${table.headerRow}`;
  const width = Math.max(...dataset.columns.map(({ field }) => field.length));
  const columns = dataset.columns.map(({ field, type, unit, declared: { list, reference } }) => {
    const kind = [list && "list of", type, reference && `to ${reference}`, unit && `(${unit})`].filter(Boolean);
    return `  ${field.padEnd(width)}  ${kind.join(" ")}`;
  });
  const layouts = {
    csv: `${table.encoding}, separator ${JSON.stringify(table.separator)}, ${header}`,
    xlsx: `workbook, sheet ${printable(table.sheet ?? "")}, ${header}`,
    json: `JSON, ${table.encoding}`,
    parquet: "Parquet",
  };
  const format = `${layouts[table.format]}, key ${dataset.key}`;
  return [`${printable(dataset.file)}: ${counted(table.rowCount, "row")}; ${format}`, ...columns].join("\n");
}

export function warnAbout({ dataset: { file }, table }: PreparedImport): void {
  for (const { line, field, reason } of table.notes) warnAt(file, line, field, reason);
  for (const { field, type, odd, oddCount, oddField, declared } of table.columns) {
    const fault = declared.reference === undefined ? `is no ${type}` : `is not in ${declared.reference}`;
    for (const { line, text } of odd.slice(0, MAX_WARNINGS_PER_COLUMN)) {
      warnAt(file, line, field, `"${text.slice(0, MAX_QUOTED_LENGTH)}" ${fault}, and is kept in ${oddField}.`);
    }
    const more = oddCount - MAX_WARNINGS_PER_COLUMN;
    if (more > 0) warn(`${oddField} keeps ${counted(more, "more such value")}.`);
  }
}

export function describeChanges(
  { dataset: { name }, exists }: PreparedImport,
  { added, changed, removed, unchanged }: RowChanges,
): string {
  const counts = `${added} added, ${changed} changed, ${removed} removed, ${unchanged} unchanged`;
  return `${exists ? "Updated" : "Imported"} ${name}: ${counts}.\nIts rows are at /api/${name}, and its charts on the page /data/${name}.`;
}

export function offerReferences({ imports, offers }: PreparedBatch): void {
  imports.forEach(({ dataset: { name } }, index) => {
    for (const { field, target } of offers[index]) {
      const column = imports.length > 1 ? `${name}/${field}` : field;
      console.error(`The column ${column} holds keys of ${target}. To link them, add --reference ${column}:${target}`);
    }
  });
}

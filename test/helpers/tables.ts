import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";
import { toJson } from "../../lib/edn/index.ts";
import { type ImportOptions, prepareImport, rowsOf } from "../../lib/features/datasets/index.ts";
import { csvFile } from "./csv.ts";

/** What a preview of the file shows. Times are text, without a time of midnight. */
export async function typed(content: string | Uint8Array, options: ImportOptions = {}, name = "table.csv") {
  const { table, questions } = await prepareImport(csvFile(content, name), options);
  const rows: Record<string, unknown>[] = JSON.parse(
    JSON.stringify(toJson([...rowsOf(table)])).replaceAll("T00:00:00.000Z", ""),
  );
  return {
    table,
    questions,
    rows,
    key: table.key,
    types: Object.fromEntries(table.columns.map(({ field, type }) => [field, type])),
    notes: table.notes.map(({ line, reason }) => `${line}: ${reason}`),
    column: (field: string) => rows.map((row) => row[field]),
  };
}

export function zipOf(files: Record<string, string | Uint8Array>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [path, content] of Object.entries(files)) zip.addBuffer(Buffer.from(content), path);
  zip.end();
  return buffer(zip.outputStream);
}

import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { type CsvFile, type CsvLimits, fileError, readCsvFile } from "../../../files/csv/index.ts";

/** Hidden files, and a spreadsheet's lock files, are not tables whatever they end in. */
const TABLE_FILE = /^(?![.~]).*\.[ct]sv$/i;

/** Each path's file or, for a folder, the CSV and TSV files directly in it. */
export async function readFilesAt(paths: readonly string[], limits?: CsvLimits): Promise<CsvFile[]> {
  const files: CsvFile[] = [];
  for (const path of paths) {
    for (const file of await filesAt(path)) files.push(await readCsvFile(file, limits));
  }
  return files;
}

async function filesAt(path: string): Promise<string[]> {
  // If it is no folder that can be listed, reading it as a file says what is wrong with it.
  const entries = await readdir(path).catch(() => undefined);
  if (!entries) return [path];
  const names = entries.filter((name) => TABLE_FILE.test(name)).sort();
  if (names.length === 0) throw fileError(path, "this folder has no .csv or .tsv file.", { code: "no-files" });
  return names.map((name) => join(path, name));
}

import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { fileError } from "../types.ts";

const TABLE_ENDING = /\.(?:(?:csv|tsv|json|jsonl|ndjson)(?:\.gz)?|xls[xm]|parquet|zip)$/i;

/** Hidden files, and a spreadsheet's lock files, are not tables whatever they end in. */
export const isHidden = (name: string): boolean => /^[.~]/.test(name);

export const isTableName = (name: string): boolean => !isHidden(name) && TABLE_ENDING.test(name);

/** The path itself or, for a folder, the tables directly in it, in the order of their names. */
export async function tablePathsAt(path: string): Promise<string[]> {
  // If it is no folder that can be listed, reading it as a file says what is wrong with it.
  const entries = await readdir(path, { withFileTypes: true }).catch(() => undefined);
  if (!entries) return [path];
  const names = entries.filter((entry) => !entry.isDirectory() && isTableName(entry.name)).map(({ name }) => name);
  if (names.length > 0) return names.sort().map((name) => join(path, name));
  throw fileError(path, "this folder has no .csv or .tsv file, and no workbook, JSON, Parquet or zip file.", {
    code: "no-files",
  });
}

// Reads a file of any format into columns of text. `typing/` then gives the columns their types.
//
//   bytes → rows (csv/, xlsx/) → the table among them (table/) ┐
//   bytes → records (json/, parquet/), flattened ──────────────┴→ a dictionary and codes for each column

import { readCsv } from "./csv/read.ts";
import { containerOf } from "./input/formats.ts";
import { checkFileSize } from "./limits.ts";
import { Pacer } from "./pacer.ts";
import { Reading } from "./reading.ts";
import type { FileLayout, TextRows, TextTable } from "./table/text-table.ts";
import { fileError, type InputFile, type ReadOptions } from "./types.ts";

/**
 * Reads a table however it was saved. Where that cannot be done safely, the error names the file, line and cause. An
 * archive must go through `unpack` first.
 */
export async function readTable(file: InputFile, options: ReadOptions = {}, pacer = new Pacer()): Promise<TextTable> {
  const reading = new Reading(file, options, pacer);
  pacer.file = file.name;
  checkFileSize(file.name, file.bytes.length, reading.limits);
  const table = await readFormat(reading);
  if (options.sheet !== undefined && table.sheet === undefined) {
    throw fileError(file.name, "the option sheet is given, but this file has no sheets.", { code: "unknown-sheet" });
  }
  return { ...table, file: file.name, notes: reading.notes.sort((a, b) => a.line - b.line) };
}

/** A format's libraries are loaded only when a file needs them. */
async function readFormat(reading: Reading): Promise<FileLayout & TextRows> {
  const container = await containerOf(reading.file);
  if (container === "zip") return (await import("./xlsx/read.ts")).readWorkbook(reading);
  if (container === "json") return (await import("./json/read.ts")).readJson(reading);
  if (container === "parquet") return (await import("./parquet/read.ts")).readParquet(reading);
  return readCsv(reading);
}

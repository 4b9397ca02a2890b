// Workbooks are streamed through yauzl, saxen and numfmt. The libraries that read a whole workbook either hold every
// cell in memory at once, or leave out merged cells and number formats.

import type { Reading } from "../reading.ts";
import { chooseSheet, otherSheets } from "../table/sheets.ts";
import type { FileLayout, TextRows } from "../table/text-table.ts";
import { damaged, fileError } from "../types.ts";
import { readSheet } from "./sheet.ts";
import { openWorkbook } from "./workbook.ts";

export async function readWorkbook(reading: Reading): Promise<FileLayout & TextRows> {
  try {
    return await readFirstTable(reading);
  } catch (error) {
    throw damaged(reading.file.name, "workbook", error);
  }
}

/** Reads the sheet that was asked for, or else the first visible one that holds a table, and not only a cover text. */
async function readFirstTable(reading: Reading): Promise<FileLayout & TextRows> {
  const workbook = await openWorkbook(reading);
  const sheets = workbook.sheets.map(({ name }) => name);
  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden).map(({ name }) => name);
  let chosen: { sheet: string; table: TextRows & { headerRow: number }; notes: Reading["notes"] } | undefined;
  for (const sheet of chooseSheet(reading, sheets, visible)) {
    const rows = await readSheet(reading, workbook, workbook.sheets[sheets.indexOf(sheet)]);
    const table = rows.isEmpty ? undefined : await rows.finish();
    const notes = reading.notes.splice(0);
    if (!table) continue;
    const isTable = table.columns.filter(({ texts }) => texts.length > 0).length > 1;
    if (isTable || !chosen) chosen = { sheet, table, notes };
    if (isTable) break;
  }
  if (!chosen) {
    const cause =
      reading.options.sheet === undefined ? "every sheet is empty." : `the sheet ${reading.options.sheet} is empty.`;
    throw fileError(reading.file.name, cause, { code: "empty-file" });
  }
  for (const note of chosen.notes) reading.notes.push(note);
  otherSheets(reading, chosen.sheet, sheets);
  return { format: "xlsx", encoding: "", separator: "", sheet: chosen.sheet, sheets, ...chosen.table };
}

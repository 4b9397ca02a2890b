import { csvFormatRows } from "d3";
import { spreadsheetCell } from "../../../lib/files/csv/spreadsheet.ts";
import { saveFile } from "../../_lib/save-file.ts";
import type { TableData } from "./chart-table.tsx";
import { exportSvg } from "./export-svg.ts";

function toCsv({ columns, rows }: TableData): string {
  return `${csvFormatRows([columns, ...rows].map((row) => row.map(spreadsheetCell)))}\n`;
}

export function saveCsv(title: string, table: TableData): void {
  // Without the byte order mark, Excel reads UTF-8 as a Windows code page.
  saveFile(title, "csv", new Blob(["\uFEFF", toCsv(table)], { type: "text/csv" }));
}

export function saveSvg(title: string, drawing: HTMLElement): void {
  saveFile(title, "svg", new Blob([exportSvg(title, drawing)], { type: "image/svg+xml" }));
}

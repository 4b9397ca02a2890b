import { csvFormatRows } from "d3";
import { spreadsheetCell } from "../../../lib/csv/spreadsheet.ts";
import type { TableData } from "./chart-table.tsx";
import { snapshotSvg } from "./snapshot-svg.ts";

function toCsv({ columns, rows }: TableData): string {
  return `${csvFormatRows([columns, ...rows].map((row) => row.map(spreadsheetCell)))}\n`;
}

function save(title: string, extension: string, content: Blob): void {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["chart"];
  const link = document.createElement("a");
  link.download = `${words.join("-")}.${extension}`;
  link.href = URL.createObjectURL(content);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveCsv(title: string, table: TableData): void {
  // Without the byte order mark, Excel reads UTF-8 as a Windows code page.
  save(title, "csv", new Blob(["\uFEFF", toCsv(table)], { type: "text/csv" }));
}

export function saveSvg(title: string, drawing: HTMLElement): void {
  save(title, "svg", new Blob([snapshotSvg(title, drawing)], { type: "image/svg+xml" }));
}

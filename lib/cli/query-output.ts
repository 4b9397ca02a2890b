import Table from "cli-table3";
import type { HostQueryResult } from "../datalog/host.ts";
import { type Edn, printEdn } from "../edn/index.ts";
import { isTableFormat } from "../http/formats/negotiate.ts";
import { tableText } from "../http/formats/tables.ts";
import { encodeValue } from "../http/formats/values.ts";
import { counted, print, warn } from "./output.ts";

export type OutputFormat = "table" | "json" | "edn" | "csv" | "tsv" | "jsonl";

/** The most rows drawn as a table. Drawing is slow, and nobody reads more in a terminal. */
const MAX_TABLE_ROWS = 1000;

export async function printResult(answer: HostQueryResult, format: OutputFormat): Promise<void> {
  for (const { message, hint = "" } of answer.warnings) warn(`${message} ${hint}`.trim());
  if (format === "table") console.log(drawTable(answer));
  else if (!isTableFormat(format)) console.log(encodeValue(answer.result, format));
  else for await (const text of tableText(answer, format)) await print(text);
}

function drawTable({ columns, rows }: HostQueryResult): string {
  const table = new Table({ head: [...columns], style: { head: [], border: [], compact: true } });
  table.push(...rows.slice(0, MAX_TABLE_ROWS).map((row) => row.map(cellOf)));
  const cut = rows.length > MAX_TABLE_ROWS ? `, of which ${MAX_TABLE_ROWS} are shown; --format csv prints all` : "";
  return `${table.toString()}\n${counted(rows.length, "row")}${cut}`;
}

function cellOf(value: Edn): Table.Cell {
  // Escape control characters, which the terminal would otherwise interpret.
  const content = (typeof value === "string" ? value : printEdn(value)).replace(
    /\p{Cc}/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return { content, hAlign: typeof value === "number" ? "right" : "left" };
}

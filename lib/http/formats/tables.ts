import { spreadsheetCell } from "../../files/csv/spreadsheet.ts";
import { toJson } from "../../edn/index.ts";
import { isoText } from "../../support/dates.ts";
import { contentTypeOf, type TableFormat } from "./negotiate.ts";
import { batches, textStream } from "./streams.ts";

export interface ExportTable {
  readonly columns: readonly string[];
  readonly rows: Iterable<readonly unknown[]> | AsyncIterable<readonly unknown[]>;
  /** The name to save a download under, without its ending. */
  readonly name?: string;
}

export async function* tableText(
  { columns, rows }: ExportTable,
  format: Exclude<TableFormat, "xlsx">,
): AsyncGenerator<string> {
  if (format !== "jsonl") yield delimited([columns], format);
  for await (const batch of batches(rows))
    yield format === "jsonl" ? jsonLines(columns, batch) : delimited(batch, format);
}

export function tableResponse(table: ExportTable, format: TableFormat, init: ResponseInit = {}): Response {
  const headers = new Headers(init.headers);
  if (!headers.has("content-type")) headers.set("content-type", contentTypeOf(format));
  if (table.name !== undefined) {
    headers.set("content-disposition", `attachment; filename="${table.name.replace(/[^\w-]+/g, "-")}.${format}"`);
  }
  const pieces = format === "xlsx" ? workbookBytes(table) : tableText(table, format);
  return new Response(textStream(pieces), { status: init.status, headers });
}

async function* workbookBytes({ name = "", columns, rows }: ExportTable): AsyncGenerator<Uint8Array> {
  const { writeWorkbook } = await import("../../files/xlsx/write.ts");
  yield* writeWorkbook(name, columns, batches(rows)) as AsyncIterable<Uint8Array>;
}

// A spreadsheet set to split on semicolons must not find the start of a formula after one, so they are quoted too.
// Text that does not match `needsCare` can be neither a formula nor in need of quotes.
const DIALECTS = {
  csv: { delimiter: ",", needsQuotes: /[",;\r\n]/, needsCare: /^\W|[",;\r\n]/ },
  tsv: { delimiter: "\t", needsQuotes: /["\t;\r\n]/, needsCare: /^\W|["\t;\r\n]/ },
};

const [YEAR_100, YEAR_10000] = [Date.UTC(100), Date.UTC(10_000)];

/** Writes what csv-stringify does, as a test checks, in a fifth of its time. */
function delimited(rows: readonly (readonly unknown[])[], format: "csv" | "tsv"): string {
  const { delimiter, needsQuotes, needsCare } = DIALECTS[format];
  const cell = (value: unknown): string | number => {
    if (typeof value === "string" ? !needsCare.test(value) : Number.isFinite(value)) return value as string | number;
    // A date needs no care either, unless its year is so far off that it has a sign.
    if (value instanceof Date && value.getTime() >= YEAR_100 && value.getTime() < YEAR_10000) return isoText(value);
    const text = spreadsheetCell(value);
    return needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return `${rows.map((row) => row.map(cell).join(delimiter)).join("\n")}\n`;
}

function jsonLines(columns: readonly string[], rows: readonly (readonly unknown[])[]): string {
  const line = (row: readonly unknown[]): string =>
    `${JSON.stringify(toJson(Object.fromEntries(columns.map((column, i) => [column, row[i]]))))}\n`;
  return rows.map(line).join("");
}

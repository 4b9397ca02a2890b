import { setImmediate } from "node:timers/promises";
import { alignRows, dropNonData } from "./body.ts";
import { decode } from "./decode.ts";
import { detectDialect, filledWidth, looksLikeData } from "./dialect.ts";
import { checkFileSize } from "./files.ts";
import { readRows } from "./records.ts";
import { type CsvFile, fileError, type ReadNote, type ReadOptions, type TextTable } from "./types.ts";

/** Reads a table however it was saved. Where that cannot be done safely, the error names the file, line and cause. */
export async function readTable(file: CsvFile, options: ReadOptions = {}): Promise<TextTable> {
  checkFileSize(file.name, file.bytes.length, options.limits);
  const { text, encoding, notes: decodingNotes } = decode(file, options.encoding);
  checkIsTable(file.name, text);
  await setImmediate();
  const { separator, firstLine, firstContent } = detectDialect(file.name, text, options);
  const notes: ReadNote[] = [...decodingNotes];

  const all = await readRows(file.name, text, separator, firstLine, options);
  const filled = all.filter(({ cells }) => filledWidth(cells) > 0);
  const [first] = filled;
  if (!first) {
    const cause = options.headerRow
      ? `there is no header on line ${options.headerRow} or after.`
      : "the file is empty.";
    throw fileError(file.name, cause, { code: "empty-file" });
  }

  const hasHeader = options.headerRow !== 0;
  if (firstContent < firstLine) {
    notes.push({ line: firstContent, action: "dropped", reason: "Text above the header is not data." });
  }
  if (options.headerRow === undefined && looksLikeData(first.cells)) {
    const reason =
      "This row is read as the header, though it has figures in it. Header row 0 means that there is none.";
    notes.push({ line: first.line, action: "assumed", reason });
  }

  const header = hasHeader ? first.cells : first.cells.map(() => "");
  const body = dropNonData(
    { file: file.name, header, rows: filled.slice(hasHeader ? 1 : 0), notes },
    options.totalsRow,
  );
  alignRows(body, !text.endsWith("\n"));
  notes.sort((a, b) => a.line - b.line);
  return {
    file: file.name,
    encoding,
    separator,
    headerRow: hasHeader ? first.line : 0,
    header,
    rows: body.rows,
    notes,
  };
}

function checkIsTable(file: string, text: string): void {
  const start = text.slice(0, 200).trimStart();
  const format = /^<(!doctype|html|\?xml)/i.test(start) ? "HTML or XML" : /^(\[\s*)?\{\s*"/.test(start) && "JSON";
  if (format) throw fileError(file, `this is ${format}, not a CSV file.`, { code: "not-csv", line: 1 });
}

// Streams a sheet's rows.
//
//   <row r="2"><c r="A2" t="s"><v>7</v></c><c r="C2" s="1"><f>B2+1</f><v>45306</v></c></row>
//
// A2 is shared text number 7. C2 is a formula, whose stored value is a number in style 1. Empty cells are left out.

import type { Reading } from "../reading.ts";
import type { MergedRange } from "../table/merged-header.ts";
import { TableBuilder } from "../table/table-builder.ts";
import { CellKind } from "../table/text-table.ts";
import type { Row } from "../types.ts";
import { plainNumber } from "./number-formats.ts";
import { cleanText, type Sheet, type Workbook } from "./workbook.ts";
import { type Attributes, readXml } from "./xml.ts";

export const MOST_COLUMNS = 16_384;

/** The index of the column in a reference such as `AB12`. */
function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) number = number * 26 + (reference.charCodeAt(at) & 31);
  if (number < 1 || number > MOST_COLUMNS) throw new Error(`there is no cell ${reference.slice(0, 20)}`);
  return number - 1;
}

export async function readSheet(reading: Reading, workbook: Workbook, sheet: Sheet): Promise<TableBuilder> {
  const merges = await mergedRanges(workbook, sheet);
  const table = new TableBuilder(reading, { isSheet: true, merges: merges.filter(({ top }) => top <= HEADER_LINES) });
  const fillDown = mergeFiller(reading, merges);
  const firstLine = reading.options.headerRow ?? 0;
  let row: Required<Row> = { line: 0, cells: [], kinds: [] };
  let cell: Attributes = {};
  let [stored, column, isInValue, isPhonetic, isFormula, hasWarned] = ["", -1, false, false, false, false];

  function endCell(): void {
    if (stored === "" && isFormula && cell.t !== "str" && !hasWarned) {
      hasWarned = true;
      reading.assume(
        row.line,
        "A formula that has no stored value is read as empty. Open and save the workbook to compute it.",
      );
    }
    const [text, kind] = stored === "" ? ["", 0] : valueOf(stored, cell, workbook);
    if (text !== "") setCell(row, column, text, kind);
  }

  await readXml(reading, workbook.zip, sheet.entry, {
    open(name, attributes) {
      isInValue = name === "v" || (name === "t" && !isPhonetic);
      if (name === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
        stored = "";
        isFormula = false;
      } else if (name === "row") {
        const line = Number(attributes().r ?? row.line + 1);
        if (line > row.line + 1) table.add({ line: line - 1, cells: [] });
        row = { line, cells: [], kinds: [] };
        column = -1;
      } else if (name === "f") isFormula = true;
      else if (name === "rPh") isPhonetic = true;
    },
    text: (text) => void (stored += isInValue ? text : ""),
    close(name) {
      isInValue = false;
      if (name === "c") endCell();
      else if (name === "rPh") isPhonetic = false;
      else if (name === "row" && row.line >= firstLine) table.add(fillDown(row));
    },
    async pause(fraction) {
      await table.pause();
      reading.options.onProgress?.(fraction);
    },
  });
  return table;
}

/** Merged cells further down than this are not looked at for the header. */
const HEADER_LINES = 200;

function setCell({ cells, kinds }: Required<Row>, column: number, text: string, kind: number): void {
  while (cells.length < column) kinds[cells.push("") - 1] = 0;
  cells[column] = text;
  kinds[column] = kind;
}

function valueOf(
  stored: string,
  { t: type = "n", s: style }: Attributes,
  workbook: Workbook,
): readonly [string, number] {
  if (type === "n" && Number.isFinite(Number(stored))) {
    // More digits than a number holds are kept as they are.
    if (/^-?\d{16,}$/.test(stored)) return [stored, CellKind.number];
    return (workbook.numberReaders[Number(style ?? 0)] ?? plainNumber)(Number(stored));
  }
  if (type === "s") {
    const text = workbook.sharedTexts[Number(stored)] as string | undefined;
    if (text === undefined) throw new Error(`there is no shared text number ${stored.slice(0, 20)}`);
    return [text, CellKind.text];
  }
  if (type === "b") return [String(stored === "1" || stored === "true"), CellKind.boolean];
  if (type === "d") return [stored, CellKind.date];
  // An error such as #DIV/0! says nothing about the column's type.
  return [cleanText(stored), type === "e" ? 0 : CellKind.text];
}

/** A sheet lists its merged cells after its rows, so they are looked for in a quick pass of their own. */
async function mergedRanges({ zip }: Workbook, { entry }: Sheet): Promise<MergedRange[]> {
  const MERGE = /<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)["']/g;
  const ranges: MergedRange[] = [];
  let rest = "";
  for await (const chunk of zip.read(entry)) {
    const text = rest + chunk.toString("latin1");
    const end = text.lastIndexOf(">") + 1;
    for (const [, left, top, right, bottom] of text.includes("mergeCell") ? text.slice(0, end).matchAll(MERGE) : []) {
      ranges.push({ left: columnOf(left), top: Number(top), right: columnOf(right), bottom: Number(bottom) });
    }
    rest = text.slice(end).slice(-200);
  }
  return ranges.sort((a, b) => a.top - b.top);
}

/** Repeats a label or a date that is merged over several rows in each of them. A number would be summed twice. */
function mergeFiller(reading: Reading, merges: readonly MergedRange[]): (row: Required<Row>) => Row {
  const tall = merges.filter(({ top, bottom }) => bottom > top).reverse();
  let open: { range: MergedRange; text: string; kind: number }[] = [];
  let hasWarned = false;
  return (row) => {
    if (open.length > 0) open = open.filter(({ range }) => range.bottom >= row.line);
    for (const { range, text, kind } of row.cells.length > 0 ? open : []) {
      setCell(row, range.left, text, kind);
      if (!hasWarned) reading.assume(row.line, "A label that is merged over several rows is repeated in each.");
      hasWarned = true;
    }
    for (let range = tall.at(-1); range && range.top <= row.line; tall.pop(), range = tall.at(-1)) {
      const [text, kind] = [row.cells[range.left], row.kinds[range.left]];
      if (range.top === row.line && text && kind !== CellKind.number) open.push({ range, text, kind });
    }
    return row;
  };
}

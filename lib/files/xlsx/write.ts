// Writes rows as a workbook, as they come. Text is stored as text, so a cell such as `=1+1` or `007` is never run or
// converted, and needs no apostrophe.

import { Readable } from "node:stream";
import { ZipFile } from "yazl";
import { toJson } from "../../edn/index.ts";
import { DAY_MS, MISSING_LEAP_DAY, UNIX_EPOCH } from "../cells/day-numbers.ts";
import { cellText } from "../csv/spreadsheet.ts";

type Cells = readonly unknown[];

/** Excel's limits. The rows that do not fit go on to further sheets, and a longer text is cut, with an ellipsis. */
const ROWS_IN_SHEET = 1_048_576;
const LONGEST_TEXT = 32_767;

const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATION = `${SCHEMAS}/officeDocument/2006/relationships`;
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

/** The indexes of the styles in `STYLES`. */
const STYLE = { header: 1, date: 2, instant: 3 } as const;
const STYLES = `<styleSheet ${MAIN}><numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/>\
<numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>\
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>\
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>\
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>\
<cellXfs count="4"><xf/><xf fontId="1" applyFont="1"/><xf numFmtId="164" applyNumberFormat="1"/>\
<xf numFmtId="165" applyNumberFormat="1"/></cellXfs>\
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** XML cannot hold most control characters, so a workbook writes them as `_x0001_`, and escapes that form itself. */
function escaped(text: string): string {
  return text
    .replace(
      /_(?=x[\da-f]{4}_)|[^\P{Cc}\t\n]|\p{Cs}|[\ufffe\uffff]/giu,
      (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, "0")}_`,
    )
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

const columnName = (index: number): string =>
  (index < 26 ? "" : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

function cellXml(value: unknown, reference: string, isHeader: boolean): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return `<c r="${reference}" t="b"><v>${Number(value)}</v></c>`;
  // Excel keeps 15 digits, so a longer whole number is safe only as text.
  if (typeof value === "number" && Math.abs(value) < 1e15) return `<c r="${reference}"><v>${value}</v></c>`;
  if (value instanceof Date && value.getUTCFullYear() <= 9999) {
    const serial = value.getTime() / DAY_MS + UNIX_EPOCH[1900];
    const style = Number.isInteger(serial) ? STYLE.date : STYLE.instant;
    if (serial >= MISSING_LEAP_DAY + 1) return `<c r="${reference}" s="${style}"><v>${serial}</v></c>`;
  }
  const whole = cellText(toJson(value));
  const text = whole.length > LONGEST_TEXT ? `${whole.slice(0, LONGEST_TEXT - 1)}…` : whole;
  const style = isHeader ? ` s="${STYLE.header}"` : "";
  return `<c r="${reference}"${style} t="inlineStr"><is><t xml:space="preserve">${escaped(text)}</t></is></c>`;
}

/** A workbook with a bold header that stays in view. The stream takes rows only as fast as it is read. */
export function writeWorkbook(
  name: string,
  columns: readonly string[],
  batches: AsyncIterator<readonly Cells[]>,
): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const letters = columns.map((_, index) => columnName(index));
  const rowXml = (cells: Cells, line: number): string =>
    `<row r="${line}">${letters.map((letter, at) => cellXml(cells[at], letter + line, line === 1)).join("")}</row>`;
  let waiting: readonly Cells[] = [];
  let sheetCount = 0;

  async function* sheetXml(): AsyncGenerator<string> {
    yield `${DECLARATION}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0">\
<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>\
<sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData>${rowXml(columns, 1)}`;
    let line = 1;
    for (;;) {
      const fitting = waiting.slice(0, ROWS_IN_SHEET - line);
      waiting = waiting.slice(fitting.length);
      yield fitting.map((cells) => rowXml(cells, ++line)).join("");
      const next = waiting.length > 0 ? undefined : await batches.next();
      if (!next || next.done) break;
      waiting = next.value;
    }
    yield "</sheetData></worksheet>";
    if (waiting.length > 0) addSheet();
    else addIndex(zip, name, sheetCount);
  }

  function addSheet(): void {
    const xml = Readable.from(sheetXml(), { objectMode: false }).on("error", (error) => output.destroy(error));
    output.once("close", () => xml.destroy());
    zip.addReadStream(xml, `xl/worksheets/sheet${++sheetCount}.xml`, { compressionLevel: 3 });
  }
  zip.on("error", (error: Error) => output.destroy(error));
  output.once("close", () => void batches.return?.());
  addSheet();
  return output;
}

/** Adds the parts that list the sheets, now that their number is known, and ends the archive. */
function addIndex(zip: ZipFile, name: string, sheetCount: number): void {
  const add = (path: string, xml: string): void => zip.addBuffer(Buffer.from(DECLARATION + xml), path);
  const forSheets = (xml: (number: number) => string): string =>
    Array.from({ length: sheetCount }, (_, index) => xml(index + 1)).join("");
  const relations = (xml: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${xml}</Relationships>`;
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATION}/${type}" Target="${target}"/>`;
  const override = (path: string, type: string): string =>
    `<Override PartName="/xl/${path}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  // A sheet's name has at most 31 characters, and Excel keeps "History" for itself.
  const title = name
    .replace(/[^\p{L}\p{N}-]+/gu, " ")
    .slice(0, 26)
    .replace(/^history$|^ ?$/i, "Rows");

  add("xl/styles.xml", STYLES);
  const sheets = forSheets(
    (n) => `<sheet name="${escaped(n > 1 ? `${title} ${n}` : title)}" sheetId="${n}" r:id="s${n}"/>`,
  );
  add(
    "xl/workbook.xml",
    `<workbook ${MAIN} xmlns:r="${RELATION}"><bookViews><workbookView/></bookViews><sheets>${sheets}</sheets></workbook>`,
  );
  const targets = forSheets((n) => relation(`s${n}`, "worksheet", `worksheets/sheet${n}.xml`));
  add("xl/_rels/workbook.xml.rels", relations(targets + relation("styles", "styles", "styles.xml")));
  add("_rels/.rels", relations(relation("main", "officeDocument", "xl/workbook.xml")));
  add(
    "[Content_Types].xml",
    `<Types xmlns="${SCHEMAS}/package/2006/content-types">\
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>\
<Default Extension="xml" ContentType="application/xml"/>${override("workbook", "sheet.main")}${override("styles", "styles")}\
${forSheets((n) => override(`worksheets/sheet${n}`, "worksheet"))}</Types>`,
  );
  zip.end();
}

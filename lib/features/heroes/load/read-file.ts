import { setImmediate } from "node:timers/promises";
import { type Edn, isRecord, isVector, kw } from "../../../edn/index.ts";
import { readBoolean } from "../../../files/cells/booleans.ts";
import { type DecimalMark, detectDecimalMark, markOf } from "../../../files/cells/numbers.ts";
import {
  Pacer,
  type Row,
  textRows,
  fileError,
  type ReadOptions,
  readTable,
  sha256,
  type TextTable,
} from "../../../files/index.ts";
import { COSTS } from "../../../files/memory.ts";
import { TOTAL_POWER } from "../schema.ts";
import { isMissing } from "./cells/missing.ts";
import { COLUMNS, type HeroColumn } from "./columns.ts";
import type { HeroSource } from "./find-files.ts";
import { headerKey, isIndexColumn, layoutOf, nameKey, recognise } from "./layouts.ts";
import type { AddNote, Facts, HeroFile, HeroRow, Layout, Note } from "./types.ts";

const ROWS_AT_A_TIME = 200;
/** Empty, a placeholder, or what cannot stand in the path of a hero's page. */
const NO_NAME = /^(?:-|\.{0,2})$/;

/** A column of the file, with its position and the way to read it. */
interface FileColumn {
  readonly index: number;
  readonly header: string;
  readonly key: string;
  /** Absent for a power. */
  readonly column?: HeroColumn;
}

/** Recognises a hero file by its header, and cleans each row. */
export async function readHeroFile(file: HeroSource, options: ReadOptions = {}): Promise<HeroFile> {
  const table = await readHeroTable(file, options);
  const layout = recognise(table);
  const notes: Note[] = [...table.notes];
  const placed = placeColumns(table, layout, notes);
  const nameIndex = table.header.findIndex((header) => headerKey(header) === nameKey(layout));
  const mark = decimalMark(table, placed);

  const rows: HeroRow[] = [];
  for (const [index, { line, cells }] of table.rows.entries()) {
    if (index % ROWS_AT_A_TIME === 0) await setImmediate();
    const name = (cells[nameIndex] ?? "").replace(/\s+/g, " ");
    if (NO_NAME.test(name)) {
      notes.push({ line, column: table.header[nameIndex], action: "dropped", reason: "The row has no name." });
      continue;
    }
    const reportOn =
      (column: string): AddNote =>
      (action, reason) =>
        notes.push({ line, column, action, reason, hero: name });
    rows.push({ name, line, ...(layout === "powers" ? readPowers : readFacts)(cells, placed, reportOn, mark) });
  }
  notes.push(...placed.flatMap((column) => placeholderNote(table, column)));

  const columns = new Map(
    placed.flatMap(({ column, header }) => column?.attributes.map((name) => [name, header] as const) ?? []),
  );
  const { encoding, separator } = table;
  return { name: file.name, sha256: sha256(file.bytes), layout, encoding, separator, rows, columns, notes };
}

type HeroTable = TextTable & { readonly rows: readonly Row[] };

/** Of a workbook, it reads the first sheet that has the header of a hero file. */
async function readHeroTable(file: HeroSource, options: ReadOptions): Promise<HeroTable> {
  const isHeader = (cells: readonly string[]): boolean => layoutOf(cells) !== undefined;
  const pacer = new Pacer();
  const read = (sheet?: string): Promise<TextTable> =>
    readTable(file, { ...options, isHeader, sheet, totalsRow: true }, pacer);
  let table = await read();
  for (const sheet of table.sheets ?? []) {
    if (isHeader(table.header)) break;
    // Another sheet may be empty, or hold no table.
    const other = await read(sheet).catch(() => table);
    if (isHeader(other.header)) table = other;
  }
  pacer.checkRoom({ heap: table.lines.length * table.columns.length * COSTS.looseCell });
  return { ...table, rows: textRows(table) };
}

/** The columns to read, in an order that does not depend on the file's. */
function placeColumns(table: HeroTable, layout: Layout, notes: Note[]): FileColumn[] {
  const order = [...COLUMNS.keys()];
  const placed = table.header.flatMap((header, index): FileColumn[] => {
    const key = headerKey(header);
    if (key === nameKey(layout)) return [];
    const column = layout === "powers" ? undefined : COLUMNS.get(key);
    if (column || (layout === "powers" && !isIndexColumn(key))) return [{ index, header, key, column }];
    if (table.rows.some(({ cells }) => cells[index])) {
      const reason = isIndexColumn(key) ? "An index column is not data." : "No hero attribute has this column's name.";
      notes.push({ line: table.headerRow, column: header || `column ${index + 1}`, action: "dropped", reason });
    }
    return [];
  });
  return placed.sort((a, b) =>
    layout === "powers" ? (a.key < b.key ? -1 : 1) : order.indexOf(a.key) - order.indexOf(b.key),
  );
}

function decimalMark({ file, rows, separator }: HeroTable, placed: readonly FileColumn[]): DecimalMark {
  const numeric = placed.filter(({ column }) => column?.isNumeric);
  const detected = detectDecimalMark(rows.flatMap(({ cells }) => numeric.map(({ index }) => cells[index] ?? "")));
  if (detected || separator === "," || separator === "") return detected ?? ".";
  for (const { line, cells } of rows) {
    const unclear = numeric.find(({ index }) => markOf(cells[index] ?? "") === "either");
    if (!unclear) continue;
    const cause = `"${cells[unclear.index]}" under ${unclear.header} may have a decimal mark or a thousands separator, and no other number in the file tells which.`;
    const hint = "Write it without a thousands separator, or with other than three decimals.";
    throw fileError(file, cause, { code: "ambiguous-number", line, column: unclear.index + 1, hint });
  }
  return ".";
}

type RowReader = (
  cells: readonly string[],
  placed: readonly FileColumn[],
  reportOn: (column: string) => AddNote,
  mark: DecimalMark,
) => Omit<HeroRow, "name" | "line">;

const readPowers: RowReader = (cells, placed, reportOn) => {
  const powers: Edn[] = [];
  const lacks: Edn[] = [];
  for (const { index, header, key } of placed) {
    const text = cells[index] ?? "";
    const has = readBoolean(text) ?? readBoolean(text.replace(/^([01])[.,]0+$/, "$1").replace(/^[x✓✔]$/i, "1"));
    if (has !== undefined) (has ? powers : lacks).push(kw(key));
    else if (!isMissing(text)) reportOn(header)("not-understood", "This is neither true nor false, so it is left out.");
  }
  const facts: Facts = powers.length > 0 ? { powers } : {};
  return { facts, lacks, filledCells: powers.length };
};

const readFacts: RowReader = (cells, placed, reportOn, mark) => {
  const facts: Facts = {};
  let filledCells = 0;
  for (const { index, header, key, column } of placed) {
    const text = cells[index] ?? "";
    if (!column || isMissing(text)) continue;
    const report = reportOn(header);
    if (text.includes("\uFFFD"))
      report("not-understood", "A character was lost before the file was saved. Its mark is kept.");
    const values = column
      .read(text, { mark, report })
      .map((value) => (isVector(value) && value.length === 0 ? undefined : value));
    if (key === TOTAL_POWER && !facts.stats && isZeroStat(values[0])) {
      report("dropped", "A total power of 0 with no ratings stands for a missing value.");
      continue;
    }
    // A filled cell counts even if it gave no value, as "unnamed father" does. An unreadable number does not.
    if (!column.isNumeric || values[0] !== undefined) filledCells++;
    column.attributes.forEach((attribute, position) => {
      const [value, earlier] = [values[position], facts[attribute]];
      if (value === undefined) return;
      facts[attribute] = attribute === "stats" && isVector(earlier) && isVector(value) ? [...earlier, ...value] : value;
    });
  }
  return { facts, lacks: [], filledCells };
};

const isZeroStat = (value: Edn | undefined): boolean =>
  isVector(value) && isRecord(value[0]) && value[0]["stat/value"] === 0;

/** One note for a whole column: a note for each `-` would bury the rest of the report. */
function placeholderNote({ rows }: HeroTable, { index, header }: FileColumn): Note[] {
  const marked = rows.filter(({ cells }) => cells[index] && isMissing(cells[index]));
  const [first] = marked;
  if (!first) return [];
  const cells = marked.length === 1 ? "This cell holds" : `${marked.length} cells, from this one on, hold`;
  return [
    { line: first.line, column: header, action: "dropped", reason: `${cells} a placeholder for a missing value.` },
  ];
}

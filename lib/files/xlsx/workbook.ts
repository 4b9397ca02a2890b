// The parts of a workbook that its sheets depend on: their names and places, the number formats and the shared texts.

import { posix } from "node:path";
import type { Entry } from "yauzl";
import { normalized } from "../csv/text.ts";
import { Zip } from "../input/zip.ts";
import { checkFileSize } from "../limits.ts";
import type { Reading } from "../reading.ts";
import { copied } from "../table/dictionary.ts";
import { fileError } from "../types.ts";
import { builtInFormat, type NumberReader, numberReader } from "./number-formats.ts";
import { readXml, unescapeXml } from "./xml.ts";

export interface Sheet {
  readonly name: string;
  readonly entry: Entry;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly zip: Zip;
  readonly sheets: readonly Sheet[];
  /** By the index that a cell gives as its style. */
  readonly numberReaders: readonly NumberReader[];
  readonly sharedTexts: readonly string[];
}

export async function openWorkbook(reading: Reading): Promise<Workbook> {
  const { file, limits } = reading;
  const zip = await Zip.open(file);
  const main = (await relationsOf(reading, zip, "")).find(({ type }) => type === "officeDocument")?.entry;
  const relations = main?.fileName.endsWith(".xml") ? await relationsOf(reading, zip, main.fileName) : [];
  if (!main || !relations.some(({ type }) => type === "worksheet")) {
    const cause = "this is an OpenDocument, .xlsb or other office file, and not an .xlsx workbook.";
    throw fileError(file.name, cause, { code: "not-csv", hint: "Save or export it as CSV or .xlsx." });
  }
  const part = (wanted: string): Entry | undefined => relations.find(({ type }) => type === wanted)?.entry;

  const sheets: Sheet[] = [];
  let epoch: 1900 | 1904 = 1900;
  await readXml(reading, zip, main, {
    open(name, attributesOf) {
      if (name === "workbookPr" && ["1", "true"].includes(attributesOf().date1904 ?? "")) epoch = 1904;
      if (name !== "sheet") return;
      const attributes = attributesOf();
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const entry = relations.find((relation) => relation.id === id && relation.type === "worksheet")?.entry;
      const isHidden = (attributes.state ?? "visible") !== "visible";
      if (entry) sheets.push({ name: unescapeXml(attributes.name ?? ""), entry, isHidden });
    },
  });
  const largest = Math.max(0, ...sheets.map(({ entry }) => entry.uncompressedSize));
  checkFileSize(file.name, largest + (part("sharedStrings")?.uncompressedSize ?? 0), limits, true);
  const [styles, texts] = [part("styles"), part("sharedStrings")];
  return {
    zip,
    sheets,
    numberReaders: styles ? await readStyles(reading, zip, styles, epoch) : [],
    sharedTexts: texts ? await readSharedTexts(reading, zip, texts) : [],
  };
}

interface Relation {
  readonly id?: string;
  readonly type: string;
  readonly entry: Entry;
}

/** The parts that the part at `path` points to. The path "" stands for the package. */
async function relationsOf(reading: Reading, zip: Zip, path: string): Promise<Relation[]> {
  const folder = posix.dirname(path);
  const list = zip.find(posix.join(folder, "_rels", `${posix.basename(path)}.rels`));
  const relations: Relation[] = [];
  if (!list) return relations;
  await readXml(reading, zip, list, {
    open(name, attributes) {
      if (name !== "Relationship") return;
      const { Id: id, Type: type = "", Target: target = "" } = attributes();
      const entry = zip.find(posix.resolve("/", folder, unescapeXml(target)).slice(1));
      if (entry) relations.push({ id, type: posix.basename(type), entry });
    },
  });
  return relations;
}

async function readStyles(reading: Reading, zip: Zip, entry: Entry, epoch: 1900 | 1904): Promise<NumberReader[]> {
  const patterns = new Map<number, string>();
  const formatIds: number[] = [];
  let section = "";
  await readXml(reading, zip, entry, {
    open(name, attributes) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) section = name;
      else if (name === "xf" && section === "cellXfs") formatIds.push(Number(attributes().numFmtId));
      else if (name === "numFmt" && section === "numFmts") {
        patterns.set(Number(attributes().numFmtId), unescapeXml(attributes().formatCode ?? ""));
      }
    },
  });
  const readers = new Map(
    [...new Set(formatIds)].map((id) => [id, numberReader(patterns.get(id) ?? builtInFormat(id), epoch)]),
  );
  return formatIds.flatMap((id) => readers.get(id) ?? []);
}

/** A cell's text as it would be in a CSV file. A workbook writes a control character as `_x000D_`. */
export function cleanText(stored: string): string {
  const unescaped = stored.includes("_x")
    ? stored.replace(/_x([\dA-F]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    : stored;
  return normalized(unescaped).trim();
}

async function readSharedTexts(reading: Reading, zip: Zip, entry: Entry): Promise<string[]> {
  const [texts, fresh]: string[][] = [[], []];
  let [current, isInText, isPhonetic] = ["", false, false];
  await readXml(reading, zip, entry, {
    open(name) {
      isInText = name === "t" && !isPhonetic;
      isPhonetic ||= name === "rPh";
    },
    text: (text) => void (current += isInText ? text : ""),
    close(name) {
      isInText = false;
      if (name === "rPh") isPhonetic = false;
      if (name !== "si") return;
      fresh.push(cleanText(current));
      current = "";
    },
    pause() {
      texts.push(...copied(fresh.splice(0)));
      return reading.pacer.pause();
    },
  });
  return texts.concat(fresh);
}

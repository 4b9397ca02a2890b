// Reads JSON and JSON Lines. The rows are:
//
//   {"a": 1} ⏎ {"a": 2}                    the lines
//   [{"a": 1}, {"a": 2}]                   the items; arrays such as [["a"], [1], [2]] are read as a sheet's rows
//   {"count": 2, "data": [{…}, {…}]}       the items of the longest array of objects, or of the one that `sheet` names
//   {"x": {"a": 1}, "y": {"a": 2}}         the values, with their names in a column `key`

import { TokenType } from "@streamparser/json";
import { detectEncoding, type Encoding, REPLACEMENT } from "../csv/encoding.ts";
import { badBytes } from "../csv/read.ts";
import { decodedChunks, lineChunks } from "../csv/text.ts";
import type { Reading } from "../reading.ts";
import { chooseSheet, otherSheets } from "../table/sheets.ts";
import { TableBuilder } from "../table/table-builder.ts";
import type { FileLayout, TextRows } from "../table/text-table.ts";
import { Flattener, isPlainObject } from "./flatten.ts";
import { streamJson } from "./stream.ts";
import { parseJson, readJsonScalar } from "./values.ts";

export async function readJson(reading: Reading): Promise<FileLayout & TextRows> {
  const encoding = await detectEncoding(reading);
  const layout = { format: "json", encoding: encoding.name, separator: "", headerRow: 0 } as const;
  const shape = await shapeOf(reading, encoding);
  if (shape === "lines") return { ...layout, ...(await readLines(reading, encoding)) };
  if (shape === "array") return { ...layout, ...(await readItems(reading, encoding, "$.*")) };

  const { arrays, hasOnlyObjects } = await outline(reading, encoding);
  const sheets = [...arrays].sort(([, a], [, b]) => b - a).map(([path]) => path);
  // In an object of many objects, each with an array, the objects are the rows.
  const isKeyed = hasOnlyObjects && new Set(sheets.map((path) => path.split(".")[0])).size > 2;
  if (sheets.length === 0 || isKeyed)
    return { ...layout, ...(await readItems(reading, encoding, hasOnlyObjects ? "$.*" : "$")) };
  const [sheet] = chooseSheet(reading, sheets);
  otherSheets(reading, sheet, sheets);
  return { ...layout, sheet, sheets, ...(await readItems(reading, encoding, `$.${sheet}.*`)) };
}

const LONGEST_FIRST_LINE = 4 * 2 ** 20;

/** JSON Lines has a whole object on its first line, and then another. Only its name tells a file of one line. */
async function shapeOf(reading: Reading, encoding: Encoding): Promise<"lines" | "array" | "object"> {
  const SECOND_LINE = /[\r\n]\s*\S/;
  let start = "";
  for await (const { text } of decodedChunks(reading, encoding)) {
    start = (start + text).trimStart();
    if (start.startsWith("[")) return "array";
    if (SECOND_LINE.test(start) || start.length > LONGEST_FIRST_LINE) break;
  }
  const isNamed = /\.(jsonl|ndjson)$/i.test(reading.file.name);
  return (isNamed && /^.*\}/.test(start)) || /^.*\}[ \t]*[\r\n]\s*\{/.test(start) ? "lines" : "object";
}

async function readLines(reading: Reading, encoding: Encoding): Promise<TextRows> {
  const table = new Flattener(reading, readJsonScalar);
  let line = 0;
  for await (const { text, fraction } of lineChunks(reading, encoding)) {
    for (const json of text.replace(/\n$/, "").split("\n")) {
      line++;
      if (json.trim() === "") continue;
      const record =
        encoding.marksDamage && json.includes(REPLACEMENT)
          ? badBytes(reading, line, encoding)
          : recordOf(reading, line, json);
      if (record) table.set(table.addRow(line), line, "", record);
    }
    await table.pause();
    reading.options.onProgress?.(fraction);
  }
  return table.finish();
}

function recordOf(reading: Reading, line: number, json: string): object | undefined {
  let value: unknown;
  try {
    value = parseJson(json);
  } catch {
    return void reading.badRow({ line, cause: "this line is not valid JSON.", code: "bad-json" });
  }
  return isPlainObject(value) ? value : void notAnObject(reading, line);
}

const notAnObject = (reading: Reading, line: number): void =>
  reading.badRow({ line, cause: "this row is not a JSON object, as the others are.", code: "bad-json" });

/** Streams the values at a JSON path into a table. */
async function readItems(reading: Reading, encoding: Encoding, path: string): Promise<TextRows> {
  const records = new Flattener(reading, readJsonScalar);
  const grid = new TableBuilder(reading, { isSheet: true });
  let isGrid: boolean | undefined;
  const onValue = (value: unknown, key: unknown, line: number): void => {
    if ((isGrid ??= Array.isArray(value)) && Array.isArray(value)) {
      const cells = value.map((cell) =>
        readJsonScalar(Array.isArray(cell) || isPlainObject(cell) ? JSON.stringify(cell) : (cell ?? "")),
      );
      return grid.add({ line, cells: cells.map(({ text }) => text.trim()), kinds: cells.map(({ kind }) => kind) });
    }
    if (isGrid || !isPlainObject(value)) return notAnObject(reading, line);
    const row = records.addRow(line);
    if (typeof key === "string") records.set(row, line, "key" in value ? "entry" : "key", key);
    records.set(row, line, "", value);
  };
  await streamJson(reading, encoding, { path, onValue, pause: () => (isGrid ? grid : records).pause() });
  return isGrid ? grid.finish() : records.finish();
}

const DEEPEST_ARRAY = 3;

/** The arrays of objects in a JSON object, by path and with their lengths, and whether it holds only objects. */
async function outline(
  reading: Reading,
  encoding: Encoding,
): Promise<{ arrays: Map<string, number>; hasOnlyObjects: boolean }> {
  const arrays = new Map<string, number>();
  let [objects, others] = [0, 0];
  // The key under which each open object or array lies.
  const open: { key: string; isArray: boolean }[] = [];
  let [key, expectsValue] = ["", false];
  const onToken = (token: TokenType, value: unknown): void => {
    if (expectsValue && open.length === 1 && token === TokenType.LEFT_BRACE) objects++;
    else if (expectsValue && open.length === 1) others++;
    if (token === TokenType.STRING && !expectsValue) key = String(value);
    expectsValue = token === TokenType.COLON;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) open.pop();
    if (token !== TokenType.LEFT_BRACE && token !== TokenType.LEFT_BRACKET) return;
    const isItem =
      open.length <= DEEPEST_ARRAY + 1 &&
      open.findIndex(({ isArray }) => isArray) === open.length - 1 &&
      open.length > 1;
    if (isItem && open.slice(1).every((one) => /^[^.*]+$/.test(one.key))) {
      const path = open
        .slice(1)
        .map((one) => one.key)
        .join(".");
      arrays.set(path, (arrays.get(path) ?? 0) + 1);
    }
    open.push({ key, isArray: token === TokenType.LEFT_BRACKET });
  };
  await streamJson(reading, encoding, { onToken, pause: () => reading.pacer.pause() });
  return { arrays, hasOnlyObjects: objects > 1 && others === 0 };
}

import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { type ReadOptions, readTable, textRows } from "../../../lib/files/index.ts";
import { ExplorerError } from "../../../lib/support/errors.ts";
import { csvFile } from "../../helpers/csv.ts";

const read = async (content: string | Uint8Array, options?: ReadOptions) => {
  const table = await readTable(csvFile(content), options);
  return { ...table, rows: textRows(table) };
};
const cells = async (content: string | Uint8Array, options?: ReadOptions) => {
  const { header, rows } = await read(content, options);
  return [header, ...rows.map((row) => row.cells)];
};

const TABLE = [
  ["name", "city", "height"],
  ["Zoë", "São Paulo, SP", "170"],
  ["René", 'The "Cave"', "188"],
  ["Al", "", "150"],
];
const CLEAN = stringify(TABLE);

describe("a file as people save it reads as the clean one", () => {
  test.each<[string, string | Uint8Array]>([
    ["a byte order mark", `\uFEFF${CLEAN}`],
    ["UTF-16 LE", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
    ["UTF-16 BE", iconv.encode(CLEAN, "utf-16be", { addBOM: true })],
    ["UTF-16 without a mark", iconv.encode(CLEAN, "utf-16le")],
    ["Windows-1252", iconv.encode(CLEAN, "windows-1252")],
    ["Mac Roman", iconv.encode(CLEAN, "macintosh")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["semicolons", stringify(TABLE, { delimiter: ";" })],
    ["tabs", stringify(TABLE, { delimiter: "\t" })],
    ["a sep= line", `sep=^\n${stringify(TABLE, { delimiter: "^" })}`],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["bare CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line ends", CLEAN.replace("\n", "\r\n").replace("170\n", "170\r")],
    ["no last line end", CLEAN.trimEnd()],
    ["every cell quoted", stringify(TABLE, { quoted: true })],
    ["backslash escapes", stringify(TABLE, { escape: "\\" })],
    ["spaces around cells", stringify(TABLE, { delimiter: " , ", quoted_match: /,/ })],
    ["blank rows", `\n${CLEAN.replaceAll("\n", "\n\n,,\n")}`],
    ["a title", `People\n${CLEAN}`],
    ["a padded title", `People,,\n,,\n${CLEAN}`],
    ["a title with a comma", `People, 2024\n\n${stringify(TABLE, { delimiter: ";" })}`],
    ["a totals row", `${CLEAN}Total,,508\n`],
    ["a row of units", CLEAN.replace("\n", "\n,,cm\n")],
    ["a header in two rows", `,,Figures\n${CLEAN}`],
    ["a Markdown fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ["a footnote", `${CLEAN}\nSource: our own count\n`],
    ["a repeated header", CLEAN.replace("René", "name,city,height\nRené")],
    ["empty cells past the header", CLEAN.replace("170", "170,,")],
  ])("%s", async (_, content) => {
    expect(await cells(content)).toEqual(TABLE);
  });

  test.each([
    ["windows-1251", "имя,город\nИван Петров,Москва\nОльга Смирнова,Новосибирск\n"],
    ["windows-1250", "name,city\nMałgorzata,Łódź\nWałęsa,Gdańsk\n"],
    ["windows-1252", "name,city\nO’Neil — “Red”,Zürich\nŒuvre,5 €\n"],
    ["shift_jis", "名前,都市\nやまだ たろう,とうきょうのみなと\nすずきさん,おおさかのまち\n"],
  ])("%s is recognised, and the guess is reported", async (encoding, text) => {
    const table = await read(iconv.encode(text, encoding));
    expect(stringify([table.header, ...table.rows.map((row) => row.cells)])).toBe(text);
    expect(table.notes).toMatchObject([{ action: "assumed", reason: expect.stringContaining(encoding) }]);
  });
});

test("a row knows the line that it starts on", async () => {
  const { rows, headerRow } = await read('Title\r\n\r\na,b\r\nx,"two\r\nlines"\r\n\r\ny,z\r\n');
  expect([headerRow, ...rows.map(({ line }) => line)]).toEqual([3, 4, 7]);
});

test.each<[string, string, string[][]]>([
  ["inches", `a,b\nx,6'2"\n`, [["x", `6'2"`]]],
  ["a quoted nickname", 'a,b\n"Crusher" Creel,1\n', [['"Crusher" Creel', "1"]]],
  ["a backslash before a doubled quote", 'a,b\n"James \\""Logan\\"" H",C:\\\n', [['James \\"Logan\\" H', "C:\\"]]],
  ["a text formula", 'a,b\n="007",x\n', [["007", "x"]]],
  ["decimal commas", "a;b\n1,5;2,5\n", [["1,5", "2,5"]]],
  [
    "semicolons in a value",
    "a,b\n1,x;y\n2,x;z\n",
    [
      ["1", "x;y"],
      ["2", "x;z"],
    ],
  ],
  ["one column", "a\nx;y\nz\nw\n", [["x;y"], ["z"], ["w"]]],
  [
    "empty last cells left off",
    "a,b,c\n1,2\n3,4,5\n6\n",
    [
      ["1", "2", ""],
      ["3", "4", "5"],
      ["6", "", ""],
    ],
  ],
  [
    "a header with a gap",
    "a,\nx,1\ny,2\n",
    [
      ["x", "1"],
      ["y", "2"],
    ],
  ],
  [
    "a company called Total",
    "a,b\nShell,3\nEni,2\nTotal,4\n",
    [
      ["Shell", "3"],
      ["Eni", "2"],
      ["Total", "4"],
    ],
  ],
])("%s", async (_, content, rows) => {
  expect((await cells(content)).slice(1)).toEqual(rows);
});

test("what would be detected can be given instead", async () => {
  expect(await cells("x,y\na;b\n1;2\n", { separator: "semicolon", headerRow: 2 })).toEqual([
    ["a", "b"],
    ["1", "2"],
  ]);
  expect(await cells("1,2\n3,4\n", { headerRow: 0 })).toEqual([
    ["", ""],
    ["1", "2"],
    ["3", "4"],
  ]);
  expect(await cells(iconv.encode("a\nč\n", "windows-1250"), { encoding: "windows-1250" })).toEqual([["a"], ["č"]]);
});

test.each<[string, string | Uint8Array, string, ReadOptions?]>([
  ["an extra cell", "a,b\n1,2\n3,4,5\n", "table.csv, line 3: this row has 3 cells, but the header has 2."],
  ["a lost cell", "a,b,c\n1,2,\n3,4\n", "table.csv, line 3: this row has 2 cells, but the header has 3."],
  ["a cut file", "a,b,c\n1,2,3\n4,5", "table.csv, line 3: this row has 2 cells"],
  ["an unclosed quote", 'a,b\n1,2\n3,"x\n4,5\n', "table.csv, line 3: a quote opens in this row and is never closed."],
  ["a quote that swallows rows", 'a,b\n1,"x\n2,y\n3,"z"\n', "table.csv, line 2: a quote opens"],
  ["an empty file", "\n\n", "table.csv: the file is empty."],
  ["a broken workbook", Buffer.from("PK\x03\x04abc"), "table.csv: this workbook or zip archive is damaged"],
  ["binary data", Buffer.from("a,b\n\x00\x01,2\n"), "table.csv, line 2: this is binary data"],
  ["HTML", "<!DOCTYPE html>\n<p>", "this is HTML or XML, not a CSV file."],
  [
    "damaged UTF-8",
    Buffer.concat([Buffer.from("a\né\nü\n"), Buffer.from([0xe9])]),
    "line 4: the bytes here are not valid utf-8.",
  ],
  ["an unknown encoding", "a\n1\n", "there is no encoding called klingon.", { encoding: "klingon" }],
  [
    "a large cell",
    `a\n${"é".repeat(600)}\n`,
    "line 2: cell 1 is larger than the limit of 1 KB (MAX_CELL_KB).",
    { limits: { maxCellBytes: 1024, maxFileBytes: 2 ** 20 } },
  ],
  [
    "a large file",
    "a\n".repeat(2 ** 20),
    "limit of 1 MB (MAX_CSV_MB)",
    { limits: { maxCellBytes: 1024, maxFileBytes: 2 ** 20 } },
  ],
])("%s is refused", async (_, content, message, options) => {
  await expect(read(content, options)).rejects.toThrow(message);
});

test("other work runs while a large file is read", async () => {
  let turns = 0;
  const reading = read(`a,b\n${"some text,12345\n".repeat(50_000)}`);
  const spin = () => (turns++ < 5 ? setImmediate(spin) : undefined);
  spin();
  expect((await reading).rows).toHaveLength(50_000);
  expect(turns).toBeGreaterThan(5);
});

test("any cells that are written are read back", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;\t"\né'), maxLength: 6 }).map((text) => `<${text}>`);
  const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t"), async (body, delimiter) => {
    const table = [["x", "y", "z"], ...body];
    expect(await cells(stringify(table, { delimiter }), { separator: delimiter })).toEqual(table);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("any text gives a table or one of our own errors", async () => {
  const text = fc.string({ unit: fc.constantFrom(...'a1 ,;\t"\\\r\n='), maxLength: 30 });
  const property = fc.asyncProperty(text, async (content) => {
    const outcome = await read(content).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(ExplorerError);
    else for (const row of outcome.rows) expect(row.cells).toHaveLength(outcome.header.length);
  });
  await fc.assert(property, { seed: 2, numRuns: 1000 });
});

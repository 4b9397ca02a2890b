// fixtures/make.py writes the workbooks, with XlsxWriter, openpyxl and LibreOffice.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { cleanHeroFiles } from "../../../lib/features/heroes/load/index.ts";
import { writeWorkbook } from "../../../lib/files/xlsx/write.ts";
import { batches } from "../../../lib/http/formats/streams.ts";
import { writeFiles } from "../../helpers/csv.ts";
import { typed, zipOf } from "../../helpers/tables.ts";

const fixture = (name: string) => readFileSync(join(import.meta.dirname, "fixtures", `${name}.xlsx`));

describe.each(["epoch-1900", "epoch-1904", "resaved/epoch-1900"])("%s", (name) => {
  test("the first sheet with a table is read, each cell as what it is", async () => {
    const { rows, table, notes } = await typed(fixture(name));
    const [first, second] = [
      { id: 1, day: "2024-02-29", seen: "2024-01-15T14:05:10.000Z", at: "09:05", zip: "00123", code: "1.10" },
      { id: 2, day: "1999-12-31", seen: "2024-01-16", at: "23:59", zip: "90210", code: "12" },
    ];
    expect(rows).toEqual([
      { ...first, share: 12.5, price: 4.5, double: 2, paid: true, note: "a <b> & 🦉" },
      { ...second, share: 7, price: -20, double: 4, paid: false, note: "two\nlines_x0041_" },
    ]);
    expect(table.columns.flatMap(({ unit }) => unit ?? [])).toEqual(["%", "€"]);
    expect(table).toMatchObject({ format: "xlsx", sheet: "Orders", sheets: ["Cover", "Orders", "By region"] });
    expect(notes[0]).toContain("The option sheet can choose another");
  });

  test("merged cells name the columns, in a table with a title, a margin, a total and a note", async () => {
    const { rows, table } = await typed(fixture(name), { sheet: "by region" });
    expect(table.headerRow).toBe(4);
    expect(rows).toEqual([
      { row: 1, region: "North", shop: "Pier", "sales-q1": 10, "sales-q2": 11, staff: 2 },
      { row: 2, region: "North", shop: "Mill", "sales-q1": 20, "sales-q2": 21, staff: 3 },
      { row: 3, region: "South", shop: "Hill", "sales-q1": 30, "sales-q2": 31, staff: 4 },
    ]);
  });
});

test("a formula that was never computed is reported, and dates around the false leap day are right", async () => {
  const { rows, notes } = await typed(fixture("uncomputed"));
  expect(rows).toEqual([
    { name: "Zoë 🦉", born: "1900-01-15" },
    { name: "Al", sum: 3, born: "1900-03-01" },
  ]);
  expect(notes).toEqual([expect.stringMatching(/^2: A formula that has no stored value/)]);
});

test("numbers that are stored as text are pointed out, and can be given a type", async () => {
  const { notes } = (await typed(fixture("epoch-1900"))).table;
  expect(notes.filter(({ reason }) => reason.includes("stores these as text"))).toMatchObject([{ field: "code" }]);
  expect((await typed(fixture("epoch-1900"), { type: ["code:decimal"] })).column("code")).toEqual([1.1, 12]);
});

test("what cannot be read says why", async () => {
  const file = fixture("epoch-1900");
  const compound = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.alloc(1016)]);
  await expect(typed(file, { sheet: "Ordres" })).rejects.toMatchObject({
    code: "unknown-sheet",
    hint: expect.stringContaining("Did you mean Orders?"),
  });
  await expect(typed(file.subarray(0, -100))).rejects.toThrow("damaged or cut short");
  const at = file.indexOf("xl/worksheets/sheet2.xml") + 100;
  await expect(typed(Buffer.from(file).fill(1, at, at + 20))).rejects.toThrow("damaged or cut short");
  await expect(typed(compound)).rejects.toThrow("old .xls format");
  await expect(typed(Buffer.concat([compound, Buffer.from("EncryptedPackage", "utf16le")]))).rejects.toThrow(
    "protected by a password",
  );
  await expect(typed(await zipOf({ "META-INF/manifest.xml": "<a/>" }))).rejects.toThrow("not an .xlsx workbook");
});

const written = (columns: string[], rows: unknown[][]) => buffer(writeWorkbook("rows", columns, batches(rows)));

test("what is written is read back, and text stays text", async () => {
  const texts = ["=1+1", "007", "12", 'a\u0001<&>"b', "_x0041_", "🦉"];
  const at = new Date("2024-01-15T14:05:10.123Z");
  const file = await written(
    ["text", "n", "at", "day", "ok", "list"],
    texts.map((text, n) => [text, n + 0.5, at, new Date(0), n > 0, ["a", n]]),
  );
  expect((await typed(file, { key: "text" })).rows).toEqual(
    texts.map((text, n) => ({ text, n: n + 0.5, at: at.toISOString(), day: "1970-01-01", ok: n > 0, list: `a; ${n}` })),
  );
});

test("the limit is on a workbook's unpacked size", async () => {
  const file = await written(["a"], Array(100).fill(["x".repeat(20_000)]));
  const limits = { maxFileBytes: 2 ** 20, maxCellBytes: 2 ** 20 };
  await expect(typed(file, { limits })).rejects.toThrow("unpacked, the file is larger than the limit of 1 MB");
});

test("a hero file may be a workbook, JSON or an archive", async () => {
  const csv = "name,Height,Gender\nOwl,170.125,Male\n";
  const forms = [
    csv,
    await written(["name", "Height", "Gender"], [["Owl", 170.125, "Male"]]),
    '[{"name": "Owl", "Height": 170.125, "Gender": "Male"}]',
    await zipOf({ "heroes.csv": csv }),
  ];
  const [expected, ...others] = await Promise.all(
    writeFiles(...forms).map(async (path) => (await cleanHeroFiles([path])).heroes),
  );
  expect(expected).toMatchObject([{ name: "Owl" }]);
  expect(others).toEqual([expected, expected, expected]);
});

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { stringify } from "csv-stringify/sync";
import { describe, expect, test } from "vitest";
import { type ImportOptions, prepareImport, rowsOf } from "../../../lib/features/datasets/index.ts";
import { assignPositions } from "../../../lib/features/datasets/write/positions.ts";
import { csvFile } from "../../helpers/csv.ts";
import { hasPublicData, MARVEL_FILE, YODA_FILE } from "../../helpers/public-data.ts";
import { valueAt } from "../../../lib/datalog/host.ts";

const prepare = (text: string, options: ImportOptions = {}) => prepareImport(csvFile(text), options);

/** Types `cells` as the column `x`. Dates come back as text, without a time of midnight. */
async function column(cells: string[], options: ImportOptions = {}, delimiter = ",") {
  const { table } = await prepare(
    stringify([["id", "x"], ...cells.map((cell, row) => [`r${row}`, cell])], { delimiter }),
    options,
  );
  const { type, values, odd, question, unit } = table.columns[1];
  const plain = Array.from(cells, (_, row) => valueAt(values, row)).map((value) =>
    value instanceof Date ? value.toISOString().replace("T00:00:00.000Z", "") : value,
  );
  return { type, values: plain, odd, question, unit };
}

test.each<[string[], string, unknown[]?]>([
  [["1", "-20", "", "0"], "integer", [1, -20, undefined, 0]],
  [["1,234,567", "1,000"], "integer", [1_234_567, 1000]],
  [["１２．５", "3.5-"], "decimal", [12.5, -3.5]],
  [["1", "2.5", "1e3"], "decimal", [1, 2.5, 1000]],
  [["1.234,5", "1.000", "0,25"], "decimal", [1234.5, 1000, 0.25]],
  [["$1,200.50", "($3.00)", "4"], "decimal", [1200.5, -3, 4]],
  [["1", "2", "3", "4", "007"], "text"],
  [["1", "12345678901234567890"], "text"],
  [["1.0", "12345678901234567890.0"], "text"],
  [["$1", "€2", "£3"], "text"],
  [["1.2.10", "1.2.11"], "text"],
  [["TRUE", "no", "1"], "boolean", [true, false, true]],
  [["1", "0", "1"], "boolean", [true, false, true]],
  [["0", "1", "2"], "integer", [0, 1, 2]],
  [["F", "F", "F", "M"], "category"],
  [
    ["2024-02-29", "2024/3/1", "5 Aug 1962", "Monday, August 6th, 1962"],
    "date",
    ["2024-02-29", "2024-03-01", "1962-08-05", "1962-08-06"],
  ],
  [["01/02/2024", "25/12/2024"], "date", ["2024-02-01", "2024-12-25"]],
  [["1/2/2024", "12/25/2024"], "date", ["2024-01-02", "2024-12-25"]],
  [
    ["1939, May", "August 1962", "1963-09", "10/1970"],
    "month",
    ["1939-05-01", "1962-08-01", "1963-09-01", "1970-10-01"],
  ],
  [["May 1939", "Aug-62", "Jan 2013"], "month", ["1939-05-01", "1962-08-01", "2013-01-01"]],
  [
    ["2024-05-01T12:00:00+02:00", "2024-05-01 1:30 PM"],
    "instant",
    ["2024-05-01T10:00:00.000Z", "2024-05-01T13:30:00.000Z"],
  ],
  [["2024-05-01 00:00:00"], "date", ["2024-05-01"]],
])("%j is %s", async (cells, type, values = cells) => {
  expect(await column(cells)).toMatchObject({ type, values, odd: [], question: undefined });
});

test("the last row has a say in the type", async () => {
  const integers = Array.from({ length: 3000 }, (_, row) => String(row));
  expect((await column([...integers, "0.5"])).type).toBe("decimal");
  expect((await column([...integers, "007"])).type).toBe("text");
});

test("a few odd values are reported with their lines, and kept", async () => {
  const { table } = await prepare("id,when\n1,2024-01-31\n2,2023-02-29\n3,2024-03-01\n4,n/a\n5,2024-03-02\n");
  expect(table.columns[1]).toMatchObject({
    type: "date",
    odd: [
      { line: 3, text: "2023-02-29" },
      { line: 5, text: "n/a" },
    ],
  });
  expect([...rowsOf(table)][1]).toEqual({ id: 2, "when-as-written": "2023-02-29" });
});

describe("what a column cannot settle is asked", () => {
  test.each<[string[], string, string, unknown[]]>([
    [["01/02/2024", "03/04/2024"], "date-order", "mdy", ["2024-01-02", "2024-03-04"]],
    [["13/02/2024", "02/13/2024"], "date-order", "x:dmy", ["2024-02-13", undefined]],
    [["Aug-62", "Jan-05"], "century", "1930", ["1962-08-01", "2005-01-01"]],
    [["1,234", "5,678"], "decimal", "comma", [1.234, 5.678]],
    [["1.234", "5.678"], "decimal", "x:comma", [1234, 5678]],
  ])("%j needs %s", async (cells, option, answer, values) => {
    expect(await column(cells, {}, ";")).toMatchObject({ values: cells, question: { option, line: 2, field: "x" } });
    expect(await column(cells, { [option]: [answer] }, ";")).toMatchObject({ values, question: undefined });
  });

  test("unless a column of years beside it agrees", async () => {
    const { table, questions } = await prepare("id,seen,year\na,Aug-62,1962\nb,Jan-05,2005\nc,May-05,1905\n");
    expect(questions).toEqual([]);
    expect([0, 1, 2].map((row) => valueAt(table.columns[1].values, row))).toEqual([
      new Date("1962-08-01"),
      new Date("2005-01-01"),
      new Date("1905-05-01"),
    ]);
    expect((await prepare("id,seen,year\na,Aug-62,1999\nb,Jan-05,2011\n")).questions).toHaveLength(1);
  });

  test("unless another column shows the decimal mark", async () => {
    expect([...rowsOf((await prepare("id;a;b\nx;1,234;0,5\n")).table)]).toEqual([{ id: "x", a: 1.234, b: 0.5 }]);
  });
});

test("a type or a list can be declared", async () => {
  expect((await column(["1", "2"], { type: ["X:text"] })).values).toEqual(["1", "2"]);
  expect((await column(["007", "x"], { type: ["x:integer"] })).values).toEqual([7, undefined]);
  expect(await column(["2|3", "4"], { list: ["x"] })).toMatchObject({ type: "integer", values: [[2, 3], [4]] });
  await expect(column(["1"], { type: ["xx:text"] })).rejects.toMatchObject({ code: "unknown-column" });
  await expect(column(["1"], { type: ["x:money"] })).rejects.toMatchObject({ code: "invalid-option" });
});

test("blank and repeated headers get names", async () => {
  const { dataset } = await prepare("First Seen,,a,A,a 2,__proto__,constructor,\nq,r,s,t,u,v,w,\n");
  expect(dataset.columns.map(({ field }) => field)).toEqual([
    "first-seen",
    "column-2",
    "a",
    "a-3",
    "a-2",
    "proto",
    "constructor",
  ]);
});

test.each<[string, string, string?]>([
  ["name,page_id\nx,1\ny,2\n", "page-id"],
  ["city,people\nOslo,1\nBern,2\n", "city"],
  ["city,people\nOslo,1\nOslo,2\n", "row"],
  ["path,size\n.,1\nsrc,2\n", "row"],
  ["row,people\n1,1\n1,2\n", "row-2"],
  ["id,name\n1,x\n2,y\n", "name", "Name"],
  ["id,name\n1,x\n2,y\n", "row", "none"],
])("the key of %j is %s", async (text, expected, key) => {
  expect((await prepare(text, { key })).dataset.key).toBe(expected);
});

test("a key that repeats or is empty names its lines", async () => {
  await expect(prepare("id,a\n1,x\n2,y\n1,z\n", { key: "id" })).rejects.toThrow(
    "line 4: the key id is the same as on line 2.",
  );
  await expect(prepare("id,a\n1,x\n,y\n", { key: "id" })).rejects.toThrow("line 3: the key id is empty.");
});

test("rows that are still in order keep their positions", () => {
  const assign = (...stored: number[]) => [...assignPositions(Float64Array.from(stored))];
  expect(assign(NaN, 1024, NaN, 2048, NaN)).toEqual([0, 1024, 1536, 2048, 3072]);
  expect(assign(1024, NaN, 2048, 4096, 3072)).toEqual([1024, 1536, 2048, 2560, 3072]);
  expect(assign(5120, 1024, 2048, 3072)).toEqual([0, 1024, 2048, 3072]);
  expect(assign(1, NaN, 2, 5000)).toEqual([1, 1025, 2049, 5000]);
  expect(assignPositions(new Float64Array(2 ** 21).fill(NaN)).at(-1)).toBe(2 ** 29);
});

describe.skipIf(!hasPublicData)("real files", () => {
  const fileAt = (path: string) => csvFile(readFileSync(path), basename(path));

  test("Marvel's debuts run from 1939 to 2013, with 72 in June 1992", async () => {
    const { table, dataset, questions } = await prepareImport(fileAt(MARVEL_FILE), {});
    expect([table.rowCount, dataset.key, questions]).toEqual([16_376, "page-id", []]);
    const months = [...rowsOf(table)]
      .flatMap((row) => (row["first-appearance"] as Date | undefined)?.toISOString().slice(0, 7) ?? [])
      .sort();
    expect([months[0].slice(0, 4), months.at(-1)?.slice(0, 4)]).toEqual(["1939", "2013"]);
    expect(months.filter((month) => month === "1992-06")).toHaveLength(72);
    expect(table.columns.flatMap(({ odd }) => odd)).toEqual([]);
  });

  test("the Yoda corpus has no key, so its rows are numbered", async () => {
    const { table, dataset } = await prepareImport(fileAt(YODA_FILE), {});
    expect([table.rowCount, dataset.name, dataset.key]).toEqual([371, "yoda-corpus", "row"]);
  });
});

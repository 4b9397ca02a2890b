import { stringify } from "csv-stringify/sync";
import { describe, expect, test } from "vitest";
import { typed } from "../../helpers/tables.ts";

/** Types the cells, which have ` | ` between them, as a column beside an id and a decimal. */
async function column(field: string, cells: string) {
  const rows = cells.split(" | ").map((cell, row) => [`r${row}`, cell, "0.5"]);
  const read = await typed(stringify([["id", field, "other"], ...rows]));
  return { ...read, ...read.table.columns[1], values: read.column(field) };
}

test.each([
  ["version", "3.9 | 3.10 | 3.12"],
  ["version", "1.3 | 2.0 | 7"],
  ["python", "3.8 | 3.9 | 3.10"],
  ["x", "2.1 | 2.2 | 2.3 | 2.3.1 | 3"],
  ["release", "20.04 | 22.10"],
  ["x", "1E5 | 2E10 | 12"],
  ["seat", "3B | 12K | 4M"],
  ["x", "1,2 | 1,2,3 | 4"],
  ["x", "2,4 | 1,3"],
  ["x", "1999/00 | 2000/01 | 2001/02"],
  ["season", "2011-12 | 2011-12"],
  ["x", "yes | no | yes | no | yes | no | yes | no | yes | no | yes | maybe"],
  ["x", "ja | no | ja"],
  ["x", "5 m | 3 cm | 2 km"],
  ["x", "1990s | 2000s"],
  ["house", "12 b | 14 | 7 c"],
  ["x", "+44 207 946 001 | +1 202 555 010"],
  ["length", "3:45 | 12:10"],
  ["x", "2024-01-15 10:00 IST | 2024-01-16 10:00 IST"],
  ["x", "'tis | '90s | '-5"],
])("%s with %s stays as written", async (field, cells) => {
  expect((await column(field, cells)).values).toEqual(cells.split(" | "));
});

test.each<[string, string, string, unknown[], string?]>([
  ["price", "2.5 | 2.50 | 3.10", "decimal", [2.5, 2.5, 3.1]],
  ["x", "1.10 | 1.11 | 1.25", "decimal", [1.1, 1.11, 1.25]],
  ["x", "2E14 | 1.5E-3", "decimal", [2e14, 0.0015]],
  ["x", "12,50 | 7,25", "decimal", [12.5, 7.25]],
  ["x", "$56.7M | $1.2B | $950K | $12", "integer", [56_700_000, 1_200_000_000, 950_000, 12], "$"],
  ["x", "£1.5m | £2 billion", "integer", [1_500_000, 2e9], "£"],
  ["x", "1.2K | 15K | 980", "integer", [1200, 15_000, 980]],
  ["x", "12,50 EUR | -1.200,00 EUR", "decimal", [12.5, -1200], "EUR"],
  ["x", "R$ 10,50 | R$ -3,00", "decimal", [10.5, -3], "R$"],
  ["x", "1 200 kr | 35 kr", "integer", [1200, 35], "kr"],
  ["x", "21.5°C | -3 °C", "decimal", [21.5, -3], "°C"],
  ["x", "70kg | 82 kg", "integer", [70, 82], "kg"],
  ["x", "5 s | 7 s", "integer", [5, 7], "s"],
  ["x", ".. | .. | 3 | ... | : c", "integer", [undefined, undefined, 3, undefined, undefined]],
  ["user-id", "1.0 |  | 12.0", "integer", [1, undefined, 12]],
  ["rain", "1.0 | 12.0", "decimal", [1, 12]],
  ["x", "20240130 | 20240201", "date", ["2024-01-30", "2024-02-01"]],
  ["invoice", "20240130 | 20240201", "integer", [20_240_130, 20_240_201]],
  ["x", "20240101 | 20240102", "integer", [20_240_101, 20_240_102]],
  ["due-date", "45316 | 45351", "date", ["2024-01-25", "2024-02-29"]],
  ["x", "45316 | 45351", "integer", [45_316, 45_351]],
  ["period", "202401 | 202402", "month", ["2024-01-01", "2024-02-01"]],
  ["created", "20240130T140500Z", "instant", ["2024-01-30T14:05:00.000Z"]],
  ["x", "2007-08 | 2007-09", "month", ["2007-08-01", "2007-09-01"]],
  ["x", "2:05 PM | 9:30 am | 12:00 a.m.", "text", ["14:05", "09:30", "00:00"]],
  ["start-time", "9:05 | 14:30:15", "text", ["09:05", "14:30:15"]],
  ["x", "'=1+1 | ''=2 | '@a", "text", ["=1+1", "'=2", "@a"]],
])("%s with %s is %s", async (field, cells, type, values, unit) => {
  const read = await column(field, cells);
  expect([read.type, read.values, read.unit, read.questions]).toEqual([type, values, unit, []]);
});

test.each([
  "2024-01-15 09:05:10 EST",
  "15 Jan 2024 15:05:10 CET",
  "2024-01-15 19:35:10 UTC+05:30",
  "2024-01-15 15:05:10 Europe/Oslo",
  "2024-01-15T15:05:10+01:00[Europe/Oslo]",
  "2024-01-15 14:05:10 +0000 UTC",
  "Mon Jan 15 14:05:10 +0000 2024",
  "Mon Jan 15 2024 15:05:10 GMT+0100 (Central European Standard Time)",
  "15/Jan/2024:15:05:10 +0100",
  "January 15, 2024 at 6:05:10\u202fAM PST",
])("%s is 14:05:10 in UTC", async (cell) => {
  expect((await column("x", cell)).values).toEqual(["2024-01-15T14:05:10.000Z"]);
});

test("a zone's name follows its changes of the clocks", async () => {
  const { values } = await column("x", "2024-03-31 01:30 Europe/Oslo | 2024-03-31 03:30 Europe/Oslo");
  expect(values).toEqual(["2024-03-31T00:30:00.000Z", "2024-03-31T01:30:00.000Z"]);
});

test("a flag is kept in a field of its own", async () => {
  const read = await column("rate", "9.0 p | 1.5 | : | 2.5 be | 3.5* | 4.5 (r)");
  expect(read.values).toEqual([9, 1.5, undefined, 2.5, 3.5, 4.5]);
  expect(read.column("rate-flag")).toEqual(["p", undefined, undefined, "be", "*", "r"]);
  expect(read.notes).toEqual([expect.stringContaining("rate-flag")]);
});

describe("the order of a date", () => {
  const asked = async (cells: string) =>
    (await column("x", cells)).questions.map(({ option, choices }) => [option, ...choices].join(" "));

  test.each([
    ["24/03/15 | 24/03/16", "date-order dmy ymd"],
    ["05-03-04 | 05-04-06", "date-order dmy mdy ymd"],
    ["15-03-24 | 16-03-24", "century 1900 1930 1970 2000"],
    ["15/03/24", "century 1900 1930 1970 2000"],
  ])("%s asks for the %s", async (cells, question) => {
    expect(await asked(cells)).toEqual([question]);
  });

  test("can be answered with ymd", async () => {
    const read = await typed("id,x\n1,24-03-15\n", { "date-order": ["ymd"], century: ["2000"] });
    expect(read.column("x")).toEqual(["2024-03-15"]);
  });

  test("comes from the other columns, if they agree", async () => {
    const read = await typed("id,a,b\n1,01/02/2024 10:00,25/12/2024\n");
    expect([read.column("a"), read.notes[0]]).toEqual([
      ["2024-02-01T10:00:00.000Z"],
      expect.stringContaining("another column"),
    ]);
    expect((await typed("id,a,b,c\n1,01/02/2024,25/12/2024,12/25/2024\n")).questions).toHaveLength(1);
  });

  test("is month first in spite of dots, if the dates prove it", async () => {
    expect((await column("x", "01.02.2024 | 12.25.2024")).values).toEqual(["2024-01-02", "2024-12-25"]);
  });
});

test.each([
  ["month,n\n2024-01,1\n2024-02,1\n", "month"],
  ["time,n\n2024-01-01 10:00,1\n2024-01-01 11:00,1\n", "time"],
  ["year,n\n2020,1\n2021,1\n", "year"],
  ["customer,n\n90417,1\n10233,1\n55120,1\n", "customer"],
  ["id,n\n3.0,1\n1.0,1\n", "id"],
  ["Surname,n\nBerg,1\nPark,1\n", "row"],
  ["amount,n\n100,1\n250,1\n", "row"],
  ["x,n\n$100,1\n$250,1\n", "row"],
  ["x,n\n70,1\n5,1\n312,1\n", "row"],
  ["FirstName,email\nAnn,a@example.org\nBo,b@example.org\n", "email"],
])("the key of %j is %s", async (content, key) => {
  expect((await typed(content)).key).toBe(key);
});

import { describe, expect, test } from "vitest";
import { readTable, textRows } from "../../../lib/files/index.ts";
import { csvFile } from "../../helpers/csv.ts";
import { typed } from "../../helpers/tables.ts";

/** The header and the rows, with `|` between cells and ` / ` between rows. */
async function found(content: string) {
  const table = await readTable(csvFile(content));
  const text = [table.header, ...textRows(table).map(({ cells }) => cells)].map((cells) => cells.join("|")).join(" / ");
  return { text, isReported: table.notes.length > 0 };
}

describe("the table is found, and what is left out or assumed is reported", () => {
  test.each([
    ["no header, numbers", "5.1,3.5,setosa\n4.9,3.0,setosa\n", "|| / 5.1|3.5|setosa / 4.9|3.0|setosa"],
    ["no header, ids", "1;Ann;34\n2;Bo;51\n", "|| / 1|Ann|34 / 2|Bo|51"],
    ["no header, addresses", "Ann,ann@example.org\nBo,bo@example.org\n", "| / Ann|ann@example.org / Bo|bo@example.org"],
    [
      "no header, under a title",
      "May\n2024-05-01,Tea,$3\n2024-05-02,Jam,$4\n",
      "|| / 2024-05-01|Tea|$3 / 2024-05-02|Jam|$4",
    ],
    [
      "labels, then a blank line",
      "Name;Ann\nBalance;100,00\n\nDay;Sum\n01.02.2024;1,5\n02.02.2024;2,5\n",
      "Day|Sum / 01.02.2024|1,5 / 02.02.2024|2,5",
    ],
    [
      "labels that are wider",
      "From,1 May 2024,To,2 May 2024\n,,,\nitem,price\ntea,3\njam,4\n",
      "item|price / tea|3 / jam|4",
    ],
    ["labels with colons", "Station:,Pier\nHeight:,12\nday,rain\n1,0.5\n2,0.7\n", "day|rain / 1|0.5 / 2|0.7"],
    ["comments of the table's width", "# by Ann, Bo\nname,city\nCy,Oslo\n", "name|city / Cy|Oslo"],
    ["comments before a commented header", "# made by a script\n# x,y\n1,2.5\n3,4.5\n", "# x|y / 1|2.5 / 3|4.5"],
    ["a comment among the rows", "a,b,c\n1,2,3\n# moved, see log\n4,5,6\n", "a|b|c / 1|2|3 / 4|5|6"],
    [
      "three header lines",
      'Start,Age,Q1\nStart date,Your age,Why?\n"{""Id"":1}","{""Id"":2}",{}\n2024-01-01,3,a\n2024-01-02,4,b\n',
      "Start|Age|Q1 / 2024-01-01|3|a / 2024-01-02|4|b",
    ],
    ["a line of unusual units", "site,nitrate\n,mg/L\nPier,3\nMill,4\n", "site|nitrate / Pier|3 / Mill|4"],
    [
      "sub-questions",
      "id,Days,,Age\n,Mon,Fri,Response\n1,Mon,,3\n2,,Fri,4\n",
      "id|Days Mon|Days Fri|Age / 1|Mon||3 / 2||Fri|4",
    ],
    [
      "groups over repeated names",
      ",2023,,2024,\nshop,Q1,Q2,Q1,Q2\nPier,1,2,3,9\nMill,5,3,7,8\n",
      "shop|2023 Q1|2023 Q2|2024 Q1|2024 Q2 / Pier|1|2|3|9 / Mill|5|3|7|8",
    ],
    [
      "a closing balance",
      "day,sum\n2024-01-01,3\n2024-01-02,4\n\nClosing balance,7\n",
      "day|sum / 2024-01-01|3 / 2024-01-02|4",
    ],
    ["a legend", "land,rate\nAT,3\nBE,4\n,\nLegend,\np,provisional\n,\nFlags:,none\n", "land|rate / AT|3 / BE|4"],
    [
      "a sentence, after a total",
      "land,n\nAT,3\nBE,4\nTotal,7\n\nFigures are rounded to whole numbers,\n",
      "land|n / AT|3 / BE|4",
    ],
    ["R's row names with tabs", "a\tb\nBRCA1\t1\t2\nTP53\t3\t4\n", "row name|a|b / BRCA1|1|2 / TP53|3|4"],
    ["R's row names with spaces", '"a" "b"\n"1" "x y" 2\n"2" "z" 4\n', "row name|a|b / 1|x y|2 / 2|z|4"],
    ["R's row names over words", '"a","b"\n"1","x","y"\n"2","z","w"\n', "row name|a|b / 1|x|y / 2|z|w"],
    ["PostgreSQL's escapes", "id\tnote\n1\ta\\tb\\nc\\\\d\n2\t\\N\n", "id|note / 1|a\tb\nc\\d / 2|"],
    ["MySQL's escaped line end", 'id,note\n1,"a\\\nb\\"c"\n2,\\N\n', 'id|note / 1|a\nb"c / 2|'],
    ["an escaped separator alone", "id\tnote\n1\ta\\\tb\n2\tc\n", "id|note / 1|a\tb / 2|c"],
    ["\\N beside plain backslashes", "id\ttitle\n1\tAC\\DC\n2\t\\N\n", "id|title / 1|AC\\DC / 2|"],
  ])("%s", async (_, content, text) => {
    expect(await found(content)).toEqual({ text, isReported: true });
  });
});

test.each([
  ["years as names", "land,2020,2021\nAT,3,4\nBE,5,6\n"],
  ["one year as a name", "land,2020\nAT,3\nBE,5\n"],
  ["dates as names", "land,1/22/20,1/23/20\nAT,3,4\nBE,5,6\n"],
  ["sizes as names", "shoe,36,38,40\nA,3,1,4\nB,5,9,2\n"],
  ["a data frame's numbers as names", "0,1\n7,5\n9,3\n"],
  ["distances as names", "runner,5 km,10 km\nAnn,22,47\nBo,25,51\n"],
  ["a header that starts with #", "#,name\n1,Ann\n2,Bo\n"],
  ["rows that start with #", "#id,n\n#a1,1\n#a2,2\nb,3\n"],
  ["a first row with words for numbers", "name,a,b\nAnn,absent,absent\nBo,1,2\nCy,3,4\n"],
  ["a first row without its name", "name,a\n,5\nBo,1\n"],
  ["a last row after a blank line", "name,a\nAnn,1\nBo,2\n\nCy,n/a\n"],
  ["a blank line within the table", "name,a\nAnn,1\nBo,2\nCy,3\n\nDi,ask\nEd,4\nFay,5\n"],
  ["paths that end in a backslash", "path\tsize\nC:\\temp\\\t1\nC:\\new\\\t2\n"],
])("%s: every line is what it seems", async (_, content) => {
  expect((await found(content)).text).toBe(content.trim().replace(/[,\t]/g, "|").replace(/\n+/g, " / "));
});

test.each([
  ["decimal commas", "item,price\ntea,1,50\njam,2,75\n"],
  ["names", "name,age\nBerg, Ann,34\nPark, Cy,51\n"],
])("unquoted %s are not taken for row names", async (_, content) => {
  await expect(found(content)).rejects.toThrow("line 2: this row has 3 cells");
});

test("notes are found under a table that is longer than the rows held back", async () => {
  const rows = Array.from({ length: 500 }, (_, row) => `${row},1\n`).join("");
  const { table, notes } = await typed(`id,n\n${rows}Total,500\n\nNotes,\nn,A count\n`);
  expect([table.rowCount, notes.map((note) => parseInt(note))]).toEqual([500, [502, 504, 505]]);
});

test("bad rows can be skipped, and each is listed by its line", async () => {
  const lines = [
    "id,a,b",
    "1,é,",
    "2,x,y,z",
    "3,x",
    '4,"x,y',
    "5,BAD,é",
    "1,again,",
    ",none,",
    `6,${"x".repeat(2000)},`,
    "7,x,y",
  ];
  const content = Buffer.from(`${lines.join("\n")}\n`);
  content[content.indexOf("BAD")] = 0xff;
  const limits = { maxCellBytes: 1024, maxFileBytes: 2 ** 20 };
  const { column, notes } = await typed(content, { skipBadRows: true, key: "id", limits });
  expect(column("id")).toEqual([1, 7]);
  expect(notes).toEqual([
    "3: The row is skipped, as it has 4 cells, but the header has 3.",
    "4: The row is skipped, as it has 2 cells, but the header has 3.",
    "5: The row is skipped, as a quote opens in this row and is never closed.",
    "6: The row is skipped, as the bytes here are not valid utf-8.",
    "7: The row is skipped, as the key id is the same as on line 2.",
    "8: The row is skipped, as the key id is empty.",
    "9: The row is skipped, as cell 2 is larger than the limit of 1 KB (MAX_CELL_KB).",
  ]);
});

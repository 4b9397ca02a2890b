import { expect, test } from "vitest";
import { typed } from "../../helpers/tables.ts";

const RECORDS = [
  { id: 1, to: null, zip: "123", at: "2024-01-15T10:00:00Z", on: 1, tags: ["a; b", "c"], lines: [{ sku: 7 }] },
  { id: 2, to: { city: "Oslo", geo: { lat: 59.912 } }, zip: "456", on: 0, tags: [], ok: true, price: 1.1 },
];
const ROWS = [
  { id: 1, zip: "123", at: "2024-01-15T10:00:00.000Z", on: 1, tags: ["a; b", "c"], lines: '[{"sku":7}]' },
  { id: 2, "to-city": "Oslo", "to-geo-lat": 59.912, zip: "456", on: 0, ok: true, price: 1.1 },
];

test.each([
  ["an array", JSON.stringify(RECORDS)],
  ["an indented array in UTF-16", Buffer.from(`\uFEFF${JSON.stringify(RECORDS, null, 1)}`, "utf16le")],
  ["lines", `${RECORDS.map((record) => JSON.stringify(record)).join("\r\n\r\n")}\r\n`],
  ["an array within an object", JSON.stringify({ errors: [{ a: 1 }], result: { count: 2, data: RECORDS } })],
])("%s gives the same rows, whatever the file's name", async (_, content) => {
  const { rows, table } = await typed(content);
  expect([rows, table.format, table.key]).toEqual([ROWS, "json", "id"]);
  expect(table.columns.map(({ field }) => field)).not.toContain("to");
});

test.each([
  [
    '{"x": {"n": 5}, "y": {"n": 6}}',
    [
      { key: "x", n: 5 },
      { key: "y", n: 6 },
    ],
  ],
  ['{"id": 1, "tags": ["a"]}', [{ id: 1, tags: ["a"] }]],
  ['[["id", "zip"], [1, "007"], [2, null]]', [{ id: 1, zip: "007" }, { id: 2 }]],
  ['[{"id": 12345678901234567891}]', [{ id: "12345678901234567891" }]],
  ['{"id": 12345678901234567891}\n{"id": 2}', [{ id: "12345678901234567891" }, { id: "2" }]],
  ['[{"id": 1, "__proto__": {"a": 2}, "n": [1, 2.5]}]', [{ id: 1, "proto-a": 2, n: [1, 2.5] }]],
  ["[id],[name]\n1,Ann\n", [{ id: 1, name: "Ann" }]],
])("%s", async (content, rows) => {
  expect((await typed(content)).rows).toEqual(rows);
});

test("the option sheet chooses among an object's arrays", async () => {
  const content = '{"shops": [{"id": 1}], "sales": [{"id": 7}, {"id": 8}]}';
  expect((await typed(content)).notes).toEqual([expect.stringMatching(/from sales.*shops/)]);
  expect((await typed(content, { sheet: "shops" })).rows).toEqual([{ id: 1 }]);
});

test("an odd value has the line that its record starts on", async () => {
  const records = [1, 2, 3, "ask", 5].map((n, id) => ({ id, n }));
  expect((await typed(JSON.stringify(records, null, 1))).table.columns[1].odd).toEqual([{ line: 14, text: "ask" }]);
});

test.each([
  ['[{"a": 1},\n{"a": 2,,}]', "line 2: this is not valid JSON"],
  ['[{"a": 1},\n{"a": 2', "line 2: the JSON ends before it is complete"],
  ['[{"a": 1},\n7]', "line 2: this row is not a JSON object"],
  ['{"a": 1}\n{"a": }\n', "line 2: this line is not valid JSON."],
  [`[{"a": ${"[".repeat(9999)}`, "nested more than"],
  [`{"a": 1}\n{"a": ${"[".repeat(9999)}${"]".repeat(9999)}}`, "line 2: this line is not valid JSON."],
  ["[]", "there are no rows."],
])("bad JSON is refused (%#)", async (content, message) => {
  await expect(typed(content)).rejects.toThrow(message);
});

test("a bad line can be skipped", async () => {
  const { column, notes } = await typed('{"id": 1}\n{"id": \n{"id": 3}\n', { skipBadRows: true });
  expect([column("id"), notes]).toEqual([[1, 3], ["2: The row is skipped, as this line is not valid JSON."]]);
});

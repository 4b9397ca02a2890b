import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { spreadsheetCell } from "../../lib/files/csv/spreadsheet.ts";
import { tableResponse } from "../../lib/http/formats/tables.ts";

it("writes CSV and TSV as csv-stringify does", async () => {
  const cell = fc.oneof(
    fc.string({ unit: fc.constantFrom(..."a1_ ,;\"\t\r\n=-é＝'") }),
    fc.double(),
    fc.date({ noInvalidDate: true }),
    fc.constantFrom(null, true, ["a", "b"]),
  );
  const table = fc.nat(2).chain((more) => fc.array(fc.array(cell, { minLength: more + 1, maxLength: more + 1 })));
  const agrees = fc.asyncProperty(table, fc.constantFrom("csv", "tsv"), async (rows, format) => {
    const options = { delimiter: format === "csv" ? "," : "\t", quoted_match: /[\r\n;]/ };
    const expected = stringify([["a"], ...rows.map((row) => row.map(spreadsheetCell))], options);
    expect(await tableResponse({ columns: ["a"], rows }, format).text()).toBe(expected);
  });
  await fc.assert(agrees, { seed: 4180, numRuns: 300 });
});

import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { ImportOptions } from "../../lib/features/datasets/index.ts";
import { Zip } from "../../lib/files/input/zip.ts";
import { ExplorerError } from "../../lib/support/errors.ts";
import { csvFile } from "../helpers/csv.ts";
import { typed, zipOf } from "../helpers/tables.ts";

const RUNS = 300;

async function expectTableOrRefusal(content: string | Uint8Array, options?: ImportOptions) {
  const outcome = await typed(content, options).catch((error: unknown) => {
    if (!(error instanceof ExplorerError)) throw error;
  });
  if (outcome) expect(new Set(outcome.column(outcome.key).map(String)).size).toBe(outcome.table.rowCount);
}

const CELLS =
  `id|a|Total|Notes|x:|# c|#||||1|2|0|1.10|1.9|"2,4"|1,234|$5M|9 p|5 km|n/a|yes|no|2020|2008-09|20240130|45321
|01/02/24|24-03-15|13.02.2024|2024-01-15 10:00 CET|May 62|2 PM|\\N|a\\|"|"x|'=1|a;b|é`.split(/\n?\|/);

test("any mix of habits gives a table with a sound key, or one of our own errors", async () => {
  const line = fc.array(fc.constantFrom(...CELLS), { maxLength: 4 });
  const options = fc.constantFrom<ImportOptions>(
    {},
    { skipBadRows: true },
    { headerRow: 0 },
    { list: ["a"] },
    { type: ["a:date"] },
    { key: "a", skipBadRows: true },
  );
  const property = fc.asyncProperty(
    fc.array(line, { maxLength: 7 }),
    fc.constantFrom(",", ";", "\t"),
    fc.boolean(),
    options,
    (lines, separator, hasHeader, given) =>
      expectTableOrRefusal(
        [...(hasHeader ? [["id", "a", "b"]] : []), ...lines].map((cells) => cells.join(separator)).join("\n"),
        given,
      ),
  );
  await fc.assert(property, { seed: 4, numRuns: 3 * RUNS });
});

test("so does any JSON", async () => {
  const record = fc.dictionary(fc.constantFrom("id", "a", "a.b", "", "__proto__"), fc.jsonValue({ maxDepth: 2 }));
  const rows = fc.array(record, { maxLength: 4 });
  const property = fc.asyncProperty(fc.oneof(rows, record, fc.record({ data: rows })), (value) =>
    expectTableOrRefusal(JSON.stringify(value)),
  );
  await fc.assert(property, { seed: 5, numRuns: RUNS });
});

test("so does a workbook with a piece cut out of one of its parts", async () => {
  const zip = await Zip.open(csvFile(readFileSync(new URL("xlsx/fixtures/epoch-1900.xlsx", import.meta.url))));
  const parts = await Promise.all(
    zip.entries
      .filter(({ fileName }) => !/theme|docProps/.test(fileName))
      .map(async (entry) => [entry.fileName, String(await buffer(zip.read(entry)))]),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...parts),
    fc.nat(),
    fc.nat(40),
    async ([path, xml], at, length) => {
      const cut = xml.slice(0, at % xml.length) + xml.slice((at % xml.length) + length);
      await expectTableOrRefusal(await zipOf({ ...Object.fromEntries(parts), [path]: cut }));
    },
  );
  await fc.assert(property, { seed: 6, numRuns: RUNS / 10 });
});

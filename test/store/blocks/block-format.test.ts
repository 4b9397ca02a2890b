import fc from "fast-check";
import { expect, it } from "vitest";
import { filterRows, rowDocument, type Rows } from "../../../lib/datalog/bulk/index.ts";
import { vectorOf } from "../../../lib/datalog/host.ts";
import { type Edn, kw } from "../../../lib/edn/index.ts";
import { decodeBlock, encodeBlock } from "../../../lib/store/blocks/block-format.ts";
import { idsOf, runsOf } from "../../../lib/store/blocks/block-ops.ts";
import { byteWidth, decodeNumbers, encodeNumbers } from "../../../lib/store/blocks/number-encoding.ts";
import { brotliDecompressSync } from "node:zlib";

const SEEDED = { seed: 14, numRuns: 300 };

const numberColumns = fc
  .constantFrom<fc.Arbitrary<number>>(
    fc.double(),
    fc.integer(),
    fc.maxSafeInteger(),
    fc.integer({ min: -1e7, max: 1e7 }).map((cents) => cents / 100),
    fc.integer({ min: -30_000, max: 30_000 }).map((day) => day * 86_400_000),
  )
  .chain((number) => fc.array(fc.option(number, { nil: NaN }), { maxLength: 40 }));

it("gives every number back exactly, in any order", () => {
  fc.assert(
    fc.property(numberColumns, fc.boolean(), (given, sorted) => {
      const numbers = sorted ? Float64Array.from(given).sort() : Float64Array.from(given);
      // The engine holds 0 and -0 as one value.
      const withoutSignedZero = (column: Float64Array) => column.map((number) => number + 0);
      expect(withoutSignedZero(decodeNumbers(...encodeNumbers(numbers)))).toEqual(withoutSignedZero(numbers));
    }),
    SEEDED,
  );
});

it.each([
  ["prices", [19.5, 20, NaN, 21.25], 1],
  ["days", [3, 1, 200].map((day) => 1_704_067_200_000 + day * 86_400_000), 1],
  ["ascending ids", Array.from({ length: 1000 }, (_, row) => 1_000_001 + row * row), 2],
  ["thirds", [1 / 3, 2 / 3], 8],
])("stores %s in few bytes", (_, numbers, width) => {
  expect(byteWidth(encodeNumbers(Float64Array.from(numbers))[0])).toBe(width);
});

it("writes ids as runs", () => {
  expect(runsOf(Int32Array.of(1000, 1001, 1002, 1005))).toEqual([1000, 3, 2, 1]);
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(60)), (given) => {
      const ids = Int32Array.from(given).sort();
      expect(idsOf(runsOf(ids))).toEqual(ids);
    }),
    SEEDED,
  );
});

const rowsOf = (columns: Record<string, (Edn | undefined)[]>): Rows => ({
  entities: Int32Array.of(7, 8, 90),
  columns: new Map(Object.entries(columns).map(([name, values]) => [name, vectorOf(values)])),
});
const documentsOf = (rows: Rows) => Array.from(rows.entities, (_, row) => rowDocument(rows, row));

it("gives back every kind of value, on one line", async () => {
  const rows = rowsOf({
    "t/text": ["a\nb\0\ud800", undefined, '["not EDN"]'],
    "t/when": [new Date(-1), new Date(8.64e15), undefined],
    "t/mixed": [true, 9007199254740993n, new Set([kw("a"), "b", new Date(5)])],
    "t/none": [undefined, undefined, undefined],
    "t/ü": [NaN, Infinity, 1.5],
  });
  const text = await encodeBlock(rows);
  expect(text).toMatch(/^#block [\w+/=]+$/);
  expect(documentsOf(await decodeBlock(text))).toEqual(documentsOf(rows));
});

it("keeps nothing of a row that was left out", async () => {
  const rows = rowsOf({ "t/name": ["Ada", "secret", "Ada"], "t/only": [undefined, "private", undefined] });
  const text = await encodeBlock(filterRows(rows, (id) => id !== 8));
  const bytes = brotliDecompressSync(Buffer.from(text.slice("#block ".length), "base64")).toString();
  expect(bytes).toContain("Ada");
  expect(bytes).not.toMatch(/secret|private|only/);
});

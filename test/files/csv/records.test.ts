import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { cleanCell, parserOptions, RecordSplitter } from "../../../lib/files/csv/records.ts";
import { readTable, textRows } from "../../../lib/files/index.ts";
import { csvFile } from "../../helpers/csv.ts";

/** The records before the first unclosed quote, when the text arrives in chunks of `size`. */
function split(text: string, separator: string, size: number) {
  const records: { cells: string[]; lines: number }[] = [];
  const unclosed = new Error("unclosed");
  const splitter = new RecordSplitter(separator, {
    record: (cells, lines) => records.push({ cells, lines }),
    unclosedQuote() {
      throw unclosed;
    },
  });
  try {
    for (let at = 0; at < text.length; at += size) splitter.write(text.slice(at, at + size));
    splitter.end();
    return { records, isWhole: true };
  } catch (error) {
    if (error !== unclosed) throw error;
    return { records, isWhole: false };
  }
}

function byCsvParse(text: string, separator: string) {
  const raw: string[][] = [];
  let isWhole = true;
  try {
    parse(text, { ...parserOptions(separator), on_record: (record) => void raw.push(record) });
  } catch {
    isWhole = false;
  }
  return {
    raw,
    isWhole,
    records: raw.map((cells) => ({ cells: cells.map(cleanCell), lines: cells.join().split("\n").length })),
  };
}

test("any text, in any chunks, splits as csv-parse splits it", () => {
  const pieces = ["a", "é", "🦉", " ", "\u00a0", "\t", ",", ",", ";", "\n", "\n", '"', '""', '"x"', '"a,\nb"', "="];
  const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 25 }).map((body) => `${body}\n`);
  const property = fc.property(
    text,
    fc.constantFrom(",", ";", "\t", " "),
    fc.integer({ min: 1, max: 60 }),
    (text, separator, size) => {
      const [ours, theirs] = [split(text, separator, size), byCsvParse(text, separator)];
      expect(ours.records).toEqual(theirs.records.slice(0, ours.isWhole ? undefined : ours.records.length));
      // We stop earlier only where a stray quote has made csv-parse take several lines for one cell.
      const next = theirs.raw[ours.records.length];
      if (next) expect(next.some((cell) => cell.startsWith('"') && cell.includes("\n"))).toBe(true);
      else expect(ours.isWhole).toBe(theirs.isWhole);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 5000 });
});

test.each(["\n", "\r\n", "\r"])("rows and characters may lie across chunks, with the line end %j", async (end) => {
  const rows = Array.from({ length: 9000 }, (_, row) => [
    `n${row}`,
    `é🦉${"x".repeat(row % 7)}`,
    row % 3 ? "a" : 'b\n"c"',
  ]);
  const table = await readTable(csvFile(stringify([["a", "b", "c"], ...rows]).replaceAll("\n", end)));
  expect(
    textRows(table)
      .map(({ cells }) => cells)
      .join("|"),
  ).toBe(rows.join("|"));
  expect([table.encoding, table.lines.at(-1)]).toEqual(["utf-8", 12_001]);
});

test("an unclosed quote in a long file is found without holding the rest", async () => {
  const limits = { maxCellBytes: 1024, maxFileBytes: 2 ** 30 };
  const file = csvFile(`a,b\n1,"x\n${"2,y\n".repeat(40_000)}`);
  await expect(readTable(file, { limits })).rejects.toThrow("line 2: a quote opens");
  expect((await readTable(file, { limits, skipBadRows: true })).lines).toHaveLength(40_000);
  await expect(readTable(csvFile("x".repeat(200_000)), { limits })).rejects.toThrow("MAX_CELL_KB");
});

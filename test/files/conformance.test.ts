// Each case is a small table with one habit of real files. The inputs are model-written, and the answers model-labelled.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toJson } from "../../lib/edn/index.ts";
import { checkAnswered, prepareImport, rowsOf } from "../../lib/features/datasets/index.ts";
import { describeError } from "../../lib/cli/describe-error.ts";

const read = (name: string) => readFileSync(join(import.meta.dirname, "conformance", name));
const cases = String(read("cases.jsonl"))
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

async function outcomeOf(name: string, fields: string[]) {
  try {
    const { table, questions } = await prepareImport({ name, bytes: read(name) }, {});
    checkAnswered(name, questions);
    const rows = [...rowsOf(table)].map((row) => toJson(row) as Record<string, unknown>);
    const columns = fields.map((field) => [field, rows.map((row) => row[field] ?? null)]);
    return { rows: rows.length, columns: Object.fromEntries(columns) };
  } catch (error) {
    return { refused: describeError(error) };
  }
}

test.each(cases)("$file: $why", async ({ file, expect: wanted }) => {
  const outcome = await outcomeOf(file, Object.keys(wanted.columns ?? {}));
  expect(outcome).toEqual(wanted.refused ? { refused: expect.stringContaining(wanted.refused) } : wanted);
});

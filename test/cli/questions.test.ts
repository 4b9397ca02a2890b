import { PassThrough, Readable } from "node:stream";
import { expect, test } from "vitest";
import { askQuestions } from "../../lib/cli/questions.ts";
import { prepareImport } from "../../lib/features/datasets/index.ts";
import { csvFile } from "../helpers/csv.ts";
import { typed } from "../helpers/tables.ts";

const FILE = "id,a,b\n1,01/02/2024,03/04/2024\n";

async function answering(keys: string) {
  const output = new PassThrough();
  const options = await askQuestions(
    [await prepareImport(csvFile(FILE), {})],
    {},
    { input: Readable.from([keys]), output },
  );
  return { options, shown: String(output.read()) };
}

test("each question is asked until it gets one of its answers", async () => {
  const { options, shown } = await answering("what?\nMDY\ntext\n");
  expect(shown).toContain('table.csv, line 2, column a: "01/02/2024" may have the day or the month first');
  expect(shown.match(/Answer dmy, mdy, or text/g)).toHaveLength(3);
  expect((await typed(FILE, options)).rows).toEqual([{ id: 1, a: "2024-01-02", b: "03/04/2024" }]);
});

test("the end of the input leaves the questions open", async () => {
  expect((await answering("dmy\n")).options).toBeUndefined();
});

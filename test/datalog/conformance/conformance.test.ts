import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hostQuery } from "../../../lib/datalog/host.ts";
import { type Db, dbWith, type Edn, emptyDb, parseEdn, pull } from "../../../lib/datalog/index.ts";
import { canonicalEdn, isMap, isSet, mapEntries, mapOf, sequenceItems } from "../../../lib/edn/index.ts";
import { ExplorerError } from "../../../lib/support/errors.ts";

/** One line of a file of cases; all data inside is EDN text. */
interface Fixture {
  fixture: string;
  schema: string;
  tx: string[];
}

/** Runs `tx` on the fixture `db`, then the query `q` (where the argument `$` is the database) or the pull. */
interface Case {
  id: string;
  topic: string;
  db: string;
  tx?: string[];
  q?: string;
  args?: string[];
  pull?: string;
  entity?: string;
  /** Absent if the case must be refused. */
  expect?: string;
  /** The code of the error that refuses the case. */
  error?: string;
}

const lines = ["cases.jsonl", "dialect-cases.jsonl"]
  .flatMap((file) =>
    readFileSync(new URL(file, import.meta.url), "utf8")
      .trim()
      .split("\n"),
  )
  .map((line) => JSON.parse(line) as Fixture | Case);

const after = (db: Db, txs: string[] = []): Db => txs.reduce((before, tx) => dbWith(before, parseEdn(tx)), db);
const fixtures = new Map(
  lines.flatMap((line) => ("fixture" in line ? [[line.fixture, after(emptyDb(parseEdn(line.schema)), line.tx)]] : [])),
);
const cases = lines.filter((line) => "id" in line);

function rounded(value: Edn): Edn {
  if (typeof value === "number") return Number(value.toFixed(9));
  if (isSet(value)) return new Set(Array.from(value, rounded));
  if (isMap(value)) return mapOf(mapEntries(value).map(([key, item]) => [key, rounded(item)]));
  return sequenceItems(value)?.map(rounded) ?? value;
}

const ordered = (value: Edn): string => canonicalEdn(rounded(value));
const unordered = (value: Edn): string[] => Array.from(value as Iterable<Edn>, ordered).sort();

/** The answer, and the form in which to compare it. */
function perform(testCase: Case, read: (text: string) => Edn): [Edn, (value: Edn) => unknown] {
  const db = after(fixtures.get(testCase.db) as Db, testCase.tx);
  if (testCase.pull) return [pull(db, read(testCase.pull), parseEdn(testCase.entity ?? "nil")), ordered];
  if (!testCase.q) return [null, ordered];
  const inputs = (testCase.args ?? ["$"]).map((arg) => (arg === "$" ? db : parseEdn(arg)));
  const { result, shape } = hostQuery<Edn>(read(testCase.q), inputs);
  const isUnordered = shape === "relation" || shape === "collection";
  return [result, isUnordered ? (value) => unordered(sequenceItems(value) ?? value) : ordered];
}

describe.each([...new Set(cases.map(({ topic }) => topic))])("%s", (topic) => {
  test.each(cases.filter((testCase) => testCase.topic === topic))("$id", (testCase) => {
    for (const read of [parseEdn, String]) {
      if (testCase.expect === undefined) {
        expect(() => perform(testCase, read)).toThrow(ExplorerError);
        expect(() => perform(testCase, read)).toThrow(expect.objectContaining({ code: testCase.error }));
      } else {
        const [actual, comparable] = perform(testCase, read);
        expect(comparable(actual)).toEqual(comparable(parseEdn(testCase.expect)));
      }
    }
  });
});

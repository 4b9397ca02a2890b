// The tables that the benchmark imports, each with the questions that it is asked, in our terms and in SQL.
// Every table has the key `id`, and a `note` among its texts.
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { stringify } from "csv-stringify/sync";
import { batches } from "../../lib/store/batching.ts";
import { Random } from "../../test/helpers/random.ts";
import { NOTE_WORDS, ORDER_COLUMNS, orders } from "./orders.ts";

type Item = Record<string, unknown>;

/** The parts of our answers that are compared. */
export interface Answer {
  readonly total: number;
  readonly items: readonly Item[];
  readonly bins: readonly Item[];
  readonly facets: Record<string, { readonly values: readonly Item[] }>;
}

export interface Question {
  readonly name: string;
  readonly path: string;
  /** Their rows, one statement after another, must equal `rowsOf` our answer. */
  readonly sql: readonly string[];
  readonly rowsOf: (answer: Answer) => unknown[][];
}

export interface Shape {
  readonly header: readonly string[];
  readonly rows: (count: number) => Iterable<string[]>;
  readonly questions: readonly Question[];
}

const PAGE = 40;

function listQuestion(name: string, parameters: string, where: string, order: string): Question {
  return {
    name,
    path: `/api/t?${parameters}&limit=${PAGE}`,
    sql: [`SELECT count(*) FROM t WHERE ${where}`, `SELECT * FROM t WHERE ${where} ORDER BY ${order} LIMIT ${PAGE}`],
    rowsOf: ({ total, items }) => [[total], ...items.map(({ id }) => [id])],
  };
}

function search(word: string, columns: readonly string[]): Question {
  const where = columns.map((column) => `contains(lower(${column}), '${word}')`).join(" OR ");
  return listQuestion("search", `q=${word}`, where, "id");
}

const FACETS = ["region", "channel", "status"];

const ORDER_QUESTIONS: readonly Question[] = [
  listQuestion(
    "filtered, sorted page",
    "region=north&price=ge:100&order-by=placed:desc",
    "region = 'north' AND price >= 100",
    "placed DESC, id",
  ),
  {
    name: "three facets",
    path: `/api/t?facets=${FACETS.join()}&limit=1`,
    sql: FACETS.map((field) => `SELECT ${field}, count(*) FROM t GROUP BY 1 ORDER BY 2 DESC, 1`),
    rowsOf: ({ facets }) => FACETS.flatMap((field) => facets[field].values.map(({ value, count }) => [value, count])),
  },
  search("fragile", [...FACETS, "product", "email", "note"]),
  {
    name: "month histogram",
    path: "/api/stats/histogram?attribute=t/placed&interval=month",
    sql: ["SELECT count(*) FROM t GROUP BY date_trunc('month', placed) ORDER BY date_trunc('month', placed)"],
    rowsOf: ({ bins }) => bins.map(({ count }) => [count]),
  },
  {
    name: "sum by month and region",
    path: "/api/stats/aggregate?resource=t&group-by=placed:month,region&measure=sum:price&limit=1000",
    sql: [
      "SELECT region, round(sum(price), 2) FROM t GROUP BY date_trunc('month', placed), 1 ORDER BY date_trunc('month', placed), 1",
    ],
    rowsOf: ({ items }) =>
      items.filter((item) => item["sum:price"] !== 0).map((item) => [item.region, item["sum:price"]]),
  },
];

function* generated(count: number, cells: (random: Random) => string[]): Generator<string[]> {
  const random = new Random(1);
  for (let id = 1; id <= count; id++) yield [String(id), ...cells(random)];
}

const prose = (random: Random, least: number, most: number): string =>
  random.some(least, most, () => random.pick(NOTE_WORDS)).join(" ");

const MEASURES = Array.from({ length: 498 }, (_, at) => `m${at + 1}`);

export const SHAPES: Readonly<Record<string, Shape>> = {
  orders: { header: ORDER_COLUMNS, rows: orders, questions: ORDER_QUESTIONS },
  wide: {
    header: ["id", ...MEASURES, "note"],
    rows: (count) =>
      generated(count, (random) => [...MEASURES.map(() => String(random.int(0, 9999) / 10)), prose(random, 2, 4)]),
    questions: [
      listQuestion("filtered, sorted page", "m7=ge:500&order-by=m400:desc", "m7 >= 500", "m400 DESC, id"),
      search("fragile", ["note"]),
    ],
  },
  long: {
    header: ["id", "score", "note"],
    rows: (count) =>
      generated(count, (random) => [
        String(random.int(0, 999)),
        `${prose(random, 500, 2000)} case${random.int(100, 999)}`,
      ]),
    questions: [
      listQuestion("filtered, sorted page", "score=ge:500&order-by=score:desc", "score >= 500", "score DESC, id"),
      search("case123", ["note"]),
    ],
  },
};

/** With `changed`, every hundredth row has another note. */
export async function writeTable(
  path: string,
  { header, rows }: Shape,
  count: number,
  changed: boolean,
): Promise<void> {
  const note = header.indexOf("note");
  const edit = (cells: string[]): string[] =>
    changed && Number(cells[0]) % 100 === 0 ? cells.with(note, `${cells[note]} again`) : cells;
  function* text(): Generator<string> {
    yield stringify([header]);
    for (const batch of batches(rows(count), 1000)) yield stringify(batch.map(edit));
  }
  await pipeline(text, createWriteStream(path));
}

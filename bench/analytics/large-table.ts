// The queries that lists, facets, histograms and aggregates compile to, on one large table.

import { Random } from "../../test/helpers/random.ts";
import { question } from "./question.ts";
import { columnOf } from "./warehouse.ts";
import type { Suite } from "./workload.ts";

const DAY = 86_400_000;
const MEMBER = "[?e :sale/number]";
const FILTER = `${MEMBER} [?e :sale/region "region 3"] [?e :sale/quantity ?quantity] [(>= ?quantity 3)]`;
const FILTER_SQL = "from sale where region = 'region 3' and quantity >= 3";
const FACETS = ["region", "category", "status"];
const MONTH = "[?e :sale/placed ?placed] [(date-trunc :month ?placed) ?month]";

export const largeTable = (rows: number): Suite => ({
  name: "table",
  data() {
    const random = new Random(6);
    const category = (name: string, count: number): ReturnType<typeof columnOf> =>
      columnOf(rows, "text", () => `${name} ${Math.floor(count * random.next() ** 1.5)}`);
    const start = Date.UTC(2021, 0, 1);
    const columns = {
      number: columnOf(rows, "integer", (row) => row + 1),
      placed: columnOf(rows, "instant", () => new Date(start + random.int(0, 1460 * 86_400) * 1000)),
      due: columnOf(rows, "instant", () => new Date(start + random.int(0, 1460) * DAY)),
      region: category("region", 8),
      category: category("category", 20),
      status: category("status", 5),
      channel: category("channel", 3),
      email: columnOf(rows, "text", () => `buyer${random.int(1, rows / 5)}@example.org`),
      quantity: columnOf(rows, "integer", () => random.int(1, 12)),
      amount: columnOf(rows, "double", () => random.int(100, 200_000) / 100),
      discount: columnOf(rows, "double", () => random.int(0, 30) / 100),
      note: columnOf(rows, "text", (row) => `note ${random.int(1, 9999)} on sale ${row}`),
    };
    return { tables: [{ name: "sale", firstId: 1, columns }] };
  },
  workloads: [
    question("a filtered, sorted page and its total", {
      query: [
        `[:find (count ?e) :where ${FILTER}]`,
        `[:find ?e ?amount ?number :where ${FILTER} [?e :sale/amount ?amount] [?e :sale/number ?number]
          :order-by [?amount :desc] ?number :limit 50]`,
      ],
      sql: [
        `select count(*) ${FILTER_SQL}`,
        `select id, amount, number ${FILTER_SQL} order by amount desc, number limit 50`,
      ],
    }),
    question("a page sorted by a text", {
      query: `[:find ?e ?note :where ${MEMBER} [?e :sale/note ?note] :order-by ?note :limit 50]`,
      sql: "select id, note from sale order by note limit 50",
    }),
    question("three facets", {
      query: FACETS.map((field) => `[:find ?value (count ?e) :where ${MEMBER} [?e :sale/${field} ?value]]`),
      sql: FACETS.map((field) => `select ${field}, count(*) from sale group by 1`),
    }),
    question("a month histogram", {
      query: `[:find ?month (count ?e) :where ${MEMBER} ${MONTH}]`,
      sql: "select date_trunc('month', placed), count(*) from sale group by 1",
    }),
    question("a sum by month and category", {
      query: `[:find ?month ?category (decimal-sum ?amount) :with ?e
               :where ${MEMBER} ${MONTH} [?e :sale/category ?category] [?e :sale/amount ?amount]]`,
      sql: "select date_trunc('month', placed), category, sum(amount) from sale group by 1, 2",
    }),
    question("a median by category", {
      query: `[:find ?category (median ?amount) :with ?e :where ${MEMBER} [?e :sale/category ?category] [?e :sale/amount ?amount]]`,
      sql: "select category, median(amount) from sale group by 1",
    }),
  ],
});

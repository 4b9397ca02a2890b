// Questions in the manner of TPC-H, on generated data of the same shape.

import { Random } from "../../test/helpers/random.ts";
import { question } from "./question.ts";
import type { Cell, Column, Suite } from "./workload.ts";

const DAY = 86_400_000;
const COUNTS = { nation: 25, supplier: 500, customer: 7500, orders: 75_000, item: 300_000 };
const FIRST = { nation: 1, supplier: 101, customer: 1001, orders: 10_001, item: 100_001 };
const WORDS =
  "bold busy calm deposits final furious ideas ironic packages pending quick regular requests slyly special".split(" ");

export const columnOf = (count: number, type: Column["type"], cell: (row: number) => Cell, indexed?: true): Column => ({
  type,
  cells: Array.from({ length: count }, (_, row) => cell(row)),
  indexed,
});

const between = (name: string, from: string, to: string): string =>
  `[(>= ${name} #inst "${from}")] [(< ${name} #inst "${to}")]`;
const REVENUE =
  "[?l :item/price ?price] [?l :item/discount ?discount] [(- 1 ?discount) ?share] [(* ?price ?share) ?revenue]";

export const WAREHOUSE: Suite = {
  name: "warehouse",
  data() {
    const random = new Random(3);
    const refTo = (table: keyof typeof COUNTS) => (): number => FIRST[table] + random.int(0, COUNTS[table] - 1);
    const placed = columnOf(
      COUNTS.orders,
      "instant",
      () => new Date(Date.UTC(1992, 0, 1) + random.int(0, 2400) * DAY),
      true,
    );
    const item = (type: Column["type"], cell: (row: number) => Cell, indexed?: true): Column =>
      columnOf(COUNTS.item, type, cell, indexed);
    const columns = {
      nation: {
        name: columnOf(COUNTS.nation, "text", (row) => `nation ${row}`),
        region: columnOf(COUNTS.nation, "text", (row) => ["Africa", "America", "Asia", "Europe", "Oceania"][row % 5]),
      },
      supplier: { nation: columnOf(COUNTS.supplier, "ref", refTo("nation")) },
      customer: {
        nation: columnOf(COUNTS.customer, "ref", refTo("nation")),
        segment: columnOf(
          COUNTS.customer,
          "text",
          () => random.pick(["cars", "building", "furniture", "home", "tools"]),
          true,
        ),
      },
      orders: { customer: columnOf(COUNTS.orders, "ref", refTo("customer")), placed },
      item: {
        orders: item("ref", (row) => FIRST.orders + (row >> 2)),
        supplier: item("ref", refTo("supplier")),
        quantity: item("integer", () => random.int(1, 50)),
        price: item("double", () => random.int(90_000, 10_000_000) / 100, true),
        discount: item("double", () => random.int(0, 10) / 100),
        tax: item("double", () => random.int(0, 8) / 100),
        flag: item("text", () => random.pick(["A", "N", "R"])),
        status: item("text", () => random.pick(["F", "O"])),
        shipped: item("instant", (row) => new Date(Number(placed.cells[row >> 2]) + random.int(1, 120) * DAY), true),
        note: item("text", () => random.some(4, 7, () => random.pick(WORDS)).join(" ")),
      },
    };
    const names = Object.keys(columns) as (keyof typeof columns)[];
    return { tables: names.map((name) => ({ name, firstId: FIRST[name], columns: columns[name] })) };
  },
  workloads: [
    question("TPC-H Q1", {
      query: `[:find ?flag ?status (sum ?quantity) (sum ?price) (sum ?revenue) (sum ?charge) (avg ?quantity) (avg ?price)
                     (avg ?discount) (count ?l)
               :where [?l :item/shipped ?day] [(< ?day #inst "1998-09-03")] [?l :item/flag ?flag] [?l :item/status ?status]
                      [?l :item/quantity ?quantity] ${REVENUE} [?l :item/tax ?tax] [(+ 1 ?tax) ?taxed] [(* ?revenue ?taxed) ?charge]
               :order-by ?flag ?status]`,
      sql: `select flag, status, sum(quantity), sum(price), sum(price * (1 - discount)), sum(price * (1 - discount) * (1 + tax)),
                   avg(quantity), avg(price), avg(discount), count(*)
            from item where shipped < '1998-09-03' group by flag, status order by flag, status`,
    }),
    question("TPC-H Q3", {
      query: `[:find ?o (sum ?revenue) ?placed :with ?l
               :where [?c :customer/segment "building"] [?o :orders/customer ?c] [?l :item/orders ?o]
                      [?o :orders/placed ?placed] [(< ?placed #inst "1995-03-15")]
                      [?l :item/shipped ?day] [(>= ?day #inst "1995-03-16")] ${REVENUE}
               :order-by [(sum ?revenue) :desc] ?placed :limit 10]`,
      sql: `select o.id, sum(price * (1 - discount)) as revenue, placed
            from customer c join orders o on o.customer = c.id join item l on l.orders = o.id
            where segment = 'building' and placed < '1995-03-15' and shipped >= '1995-03-16'
            group by o.id, placed order by revenue desc, placed limit 10`,
    }),
    question("TPC-H Q5", {
      query: `[:find ?name (sum ?revenue) :with ?l
               :where [?n :nation/region "Asia"] [?n :nation/name ?name] [?c :customer/nation ?n] [?s :supplier/nation ?n]
                      [?o :orders/customer ?c] [?o :orders/placed ?placed] ${between("?placed", "1994-01-01", "1995-01-01")}
                      [?l :item/orders ?o] [?l :item/supplier ?s] ${REVENUE}
               :order-by [(sum ?revenue) :desc]]`,
      sql: `select name, sum(price * (1 - discount)) as revenue
            from customer c join orders o on o.customer = c.id join item l on l.orders = o.id
            join supplier s on s.id = l.supplier and s.nation = c.nation join nation n on n.id = s.nation
            where region = 'Asia' and placed >= '1994-01-01' and placed < '1995-01-01' group by name order by revenue desc`,
    }),
    question("TPC-H Q6", {
      query: `[:find (sum ?saved) :with ?l
               :where [?l :item/shipped ?day] ${between("?day", "1994-01-01", "1995-01-01")}
                      [?l :item/discount ?discount] [(<= 0.05 ?discount 0.07)] [?l :item/quantity ?quantity] [(< ?quantity 24)]
                      [?l :item/price ?price] [(* ?price ?discount) ?saved]]`,
      sql: `select sum(price * discount) from item
            where shipped >= '1994-01-01' and shipped < '1995-01-01' and discount between 0.05 and 0.07 and quantity < 24`,
    }),
    question("top 10 of 300,000", {
      query: "[:find ?l ?price :where [?l :item/price ?price] :order-by [?price :desc] ?l :limit 10]",
      sql: "select id, price from item order by price desc, id limit 10",
    }),
    question("top 10 by a computed value", {
      query: `[:find ?l ?revenue :where ${REVENUE} :order-by [?revenue :desc] ?l :limit 10]`,
      sql: "select id, price * (1 - discount) as revenue from item order by revenue desc, id limit 10",
    }),
    question("count-distinct by group", {
      query: "[:find ?flag (count-distinct ?o) :where [?l :item/flag ?flag] [?l :item/orders ?o]]",
      sql: "select flag, count(distinct orders) from item group by flag",
    }),
    question("top 10 of 75,000 groups", {
      query: `[:find ?o (sum ?quantity) :with ?l :where [?l :item/orders ?o] [?l :item/quantity ?quantity]
               :order-by [(sum ?quantity) :desc] ?o :limit 10]`,
      sql: "select orders, sum(quantity) as total from item group by orders order by total desc, orders limit 10",
    }),
    question("substring filter", {
      query: '[:find (count ?l) :where [?l :item/note ?note] [(clojure.string/includes? ?note "special requests")]]',
      sql: "select count(*) from item where instr(note, 'special requests') > 0",
    }),
  ],
};

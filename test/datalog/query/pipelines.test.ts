import { describe, expect, test } from "vitest";
import { hostQuery } from "../../../lib/datalog/host.ts";
import { type Db, dbWith, type Edn, emptyDb, explain, type PlanStep, q, query } from "../../../lib/datalog/index.ts";
import { Random } from "../../helpers/random.ts";
import { crowd, errorOf } from "./support.ts";

const people = crowd(5000);
const SMALL = { maxMemoryBytes: 2 * 1024 * 1024 };
const rowsTouched = (steps: readonly PlanStep[]): number =>
  steps.reduce((total, step) => total + step.actualRows + rowsTouched(step.steps), 0);

function graph(edges: readonly number[][]): Db {
  const schema = "{:to {:db/valueType :db.type/ref :db/cardinality :db.cardinality/many}}";
  return dbWith(
    emptyDb(schema),
    edges.map(([a, b]) => ["db/add", a, "to", b]),
  );
}

describe("memory follows the answer", () => {
  test("half a million rows are counted without being held", () => {
    const text = "[:find (count ?a) . :with ?b :where [?a :age ?x] [?b :age ?x]]";
    expect(query(text, [people], SMALL).result).toBe(500_000);
  });

  test("computed numbers and texts are not kept", () => {
    const text = `[:find (sum ?part) . :with ?a ?b
                   :where [?a :age ?x] [?b :age ?x] [(< ?x 10)] [(/ ?a ?b) ?part] [(str ?a "-" ?b) ?s] [(seq ?s)]]`;
    expect(query(text, [people], { maxMemoryBytes: 6 * 1024 * 1024 }).result).toBeGreaterThan(100_000);
  });

  test("a limit without an order stops the query", () => {
    expect(rowsTouched(explain("[:find ?a ?b :where [?a :name] [?b :name] :limit 3]", [people]))).toBeLessThan(5000);
  });

  test("a closure that calls itself twice takes a step at a time", () => {
    const ring = graph(Array.from({ length: 200 }, (_, at) => [at + 1, ((at + 1) % 200) + 1]));
    const text = "[:find ?a ?b :where (r ?a ?b) :rules [(r ?a ?b) [?a :to ?b]] [(r ?a ?b) (r ?x ?b) (r ?a ?x)]]";
    const steps = explain(text, [ring]);
    expect(steps[0].actualRows).toBe(200 * 200);
    expect(rowsTouched(steps)).toBeLessThan(5 * 200 * 200);
  });
});

test("a graph search keeps apart the nodes that one start reaches", () => {
  const tree = graph([
    [1, 2],
    [1, 3],
    [2, 4],
    [2, 5],
    [3, 6],
    [3, 7],
    [4, 8],
    [5, 9],
    [6, 10],
    [7, 11],
  ]);
  const rules = "[(r ?a ?b) [?a _ ?any] [(some? ?any)] (or [?a :to ?b] [?b :to ?a])] [(r ?a ?b) [?a :to ?x] (r ?x ?b)]";
  expect(q(`[:find (count ?b) . :where (r 1 ?b) :rules ${rules}]`, tree)).toBe(11);
});

describe("cyclic joins", () => {
  const TRIANGLES = "[:find ?a ?b ?c :where [?a :to ?b] [?b :to ?c] [?a :to ?c]]";

  test("do not list the paths through a hub", () => {
    const spokes = Array.from({ length: 2000 }, (_, at) => [
      [1, at + 2],
      [at + 2, 1],
    ]);
    const steps = explain(TRIANGLES, [graph([...spokes.flat(), [2, 3]])]);
    expect(steps.map(({ operation, actualRows }) => [operation, actualRows])).toEqual([
      ["scan", 4001],
      ["intersect", 3],
      ["result", 3],
    ]);
  });

  test.each([1, 40_009])("find every triangle among ids that are %i apart, before and after a write", (stride) => {
    const random = new Random(stride);
    const node = (): number => stride * (1 + Math.floor(400 * random.next() ** 3));
    const edges = random.some(3000, 3000, () => [node(), node()]);
    const added = random.some(40, 40, () => [node(), node()]);
    const before = graph(edges);
    const after = dbWith(
      before,
      added.map(([a, b]) => ["db/add", a, "to", b]),
    );
    for (const [db, all] of [
      [before, edges],
      [after, [...edges, ...added]],
    ] as const) {
      const next = new Map<number, Set<number>>();
      for (const [a, b] of all) next.set(a, (next.get(a) ?? new Set<number>()).add(b));
      const expected = [...next].flatMap(([a, bs]) =>
        [...bs].flatMap((b) => [...(next.get(b) ?? [])].filter((c) => bs.has(c)).map((c) => [a, b, c].join())),
      );
      expect(q(TRIANGLES, db).map(String).sort().join(" ")).toBe(expected.sort().join(" "));
    }
  });

  test("an estimate sees that a few keys hold most rows", () => {
    const fans = graph(Array.from({ length: 2000 }, (_, at) => [at + 1, at < 500 ? 9000 : 9000 + at]));
    const [, join] = explain("[:find (count ?a) :with ?b ?s :where [?a :to ?s] [?b :to ?s]]", [fans]);
    expect(join.estimatedRows / join.actualRows).toBeCloseTo(1, 1);
  });
});

describe("the top rows", () => {
  const random = new Random(2);
  const prices = random.some(5000, 5000, () => random.int(-4000, 4000) / 8);
  const packed = dbWith(
    emptyDb(),
    prices.map((price, at) => ({ "db/id": at + 1, price, kind: at % 3 })),
  );
  const changes = [
    ["db/add", 7, "price", 9000],
    ["db/add", 10, "price", -9000],
    ["db/retractEntity", 1 + prices.indexOf(Math.max(...prices))],
  ];
  const patched = dbWith(packed, changes);
  const WHERE = "[?e :price ?p] [?e :kind 0]";

  test.each([":asc", ":desc"])("come from one end of the index, with its patches: %s", (direction) => {
    for (const db of [packed, patched]) {
      const text = (page: string): string => `[:find ?e ?p :where ${WHERE} :order-by [?p ${direction}] ${page}]`;
      const sign = direction === ":asc" ? 1 : -1;
      const all = q<number[][]>(`[:find ?e ?p :where ${WHERE}]`, db).sort(
        (a, b) => sign * (a[1] - b[1]) || a[0] - b[0],
      );
      expect(q(text(":offset 15 :limit 10"), db)).toEqual(all.slice(15, 25));
      expect(q(text(":offset 1000 :limit 100"), db)).toEqual(all.slice(1000, 1100));
      expect(rowsTouched(explain(text(":limit 10"), [db]))).toBeLessThan(200);
    }
  });

  test("so does a lone max", () => {
    const [scan] = explain("[:find (max ?p) . :where [_ :price ?p]]", [patched]);
    expect([scan.operation, scan.actualRows < 100]).toEqual(["ordered scan", true]);
    expect(q("[:find (max ?p) . :where [_ :price ?p]]", patched)).toBe(9000);
  });

  test("pages of tied rows neither overlap nor leave gaps", () => {
    const page = (offset: number): Edn[][] =>
      q(`[:find (pull ?e [:db/id]) ?k :where [?e :kind ?k] :order-by ?k :offset ${offset} :limit 1000]`, packed);
    expect(new Set([0, 1000, 2000, 3000, 4000].flatMap(page).map((row) => JSON.stringify(row))).size).toBe(5000);
  });

  test("computed bounds narrow a scan", () => {
    const text = "[:find ?e :in $ ?low :where [(+ ?low 2) ?high] [?e :price ?p] [(<= ?low ?p)] [(< ?p ?high)]]";
    expect(q(text, packed, 10)).toHaveLength(prices.filter((price) => price >= 10 && price < 12).length);
    expect(rowsTouched(explain(text, [packed, 10]))).toBeLessThan(100);
  });
});

describe("a batch gives what the function gives for each row", () => {
  const valuesOf = (call: string, rows: readonly Edn[][], options = {}): Edn[][] =>
    hostQuery(
      `[:find ?n ?x :in [[?n ?a ?b]] :where [${call} ?x] :order-by ?n]`,
      [rows.map((row, at) => [at, ...row])],
      options,
    ).rows;
  /** `apply` keeps the executor from recognising the function. */
  const oneByOne = (name: string, args: string, rows: readonly Edn[][]): Edn[][] =>
    valuesOf(`(vector ${args}) ?args] [(apply ${name} ?args)`, rows);

  test.each(["+", "-", "*", "/", "quot", "rem", "mod", "min", "max", "inc", "dec", "abs", "floor", "round"])(
    "%s",
    (name) => {
      const numbers = [0, 1, -1, 7, -2.5, 0.1, 2 ** 31, 2 ** 53 - 1, -(2 ** 53) + 1, 1e300, Infinity, NaN, 2n ** 70n];
      const rows = numbers.flatMap((a) => numbers.filter((b) => b !== 0).map((b) => [a, b]));
      const args = ["inc", "dec", "abs", "floor", "round"].includes(name) ? "?a" : "?a ?b";
      for (const batchRows of [1, 5])
        expect(valuesOf(`(${name} ${args})`, rows, { batchRows })).toEqual(oneByOne(name, args, rows));
    },
  );

  test.each([
    ["date-trunc", ":month ?a"],
    ["date-trunc", ':hour ?a "Australia/Lord_Howe"'],
    ["date-trunc", ':day ?a "America/St_Johns"'],
    ["year", "?a"],
    ["floor-to", "?b 0.05"],
  ])("%s %s", (name, args) => {
    const random = new Random(3);
    // Clocks in St John's went back across midnight at this moment.
    const near = (ms: number): Date => new Date(Date.parse("2006-10-29T02:31Z") + random.int(-ms, ms));
    const rows = random.some(1500, 1500, () => [near(random.pick([1e5, 1e7, 1e11])), random.int(-300, 300) / 100]);
    expect(valuesOf(`(${name} ${args})`, rows, { batchRows: 100 })).toEqual(oneByOne(name, args, rows));
  });

  test("a row that fails is reported, unless another clause removes it", () => {
    const text = (guard: string): string =>
      `[:find (count ?e) . :where [?e :age ?a] [(/ 1 ?a) ?x] [(< ?x 0.5)] ${guard}]`;
    expect(errorOf(() => q(text(""), people)).message).toContain("divides by zero");
    expect(q(text("(not [?e :age 0])"), people)).toBe(4700);
  });
});

test.each([
  ["sum", [2 ** 53 - 1, 2, 2], 2n ** 53n + 3n],
  ["decimal-sum", [1, 0.1, 0.2, 0.004], 1.304],
  ["decimal-sum", [0.1, 0.2, 1e-12], 0.300000000001],
  ["max", [1, 9.5, "a", 12], "a"],
  ["min", [3, "a", -2.5, 12n ** 20n], -2.5],
])("%s of %s is the same however the rows are batched", (aggregate, values, expected) => {
  for (const batchRows of [1, 2, 100]) {
    const text = `[:find (${aggregate} ?x) . :with ?n :in [[?n ?x]]]`;
    expect(hostQuery(text, [[...values.entries()]], { batchRows }).result).toBe(expected);
  }
});

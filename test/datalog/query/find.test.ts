import { describe, expect, test } from "vitest";
import { hostQuery } from "../../../lib/datalog/host.ts";
import { type Edn, kw, printEdn, q, query } from "../../../lib/datalog/index.ts";
import { Random } from "../../helpers/random.ts";
import { ask, crowd, db, rowsOf } from "./support.ts";

const aggregate = (form: string, values: Edn[]): Edn =>
  q<Edn>(`[:find ${form} . :with ?i :in [[?i ?x]]]`, [...values.entries()]);

describe("aggregates", () => {
  test.each<[string, Edn[], Edn]>([
    ["(percentile 0 ?x)", [3, 1, 2], 1],
    ["(percentile 100 ?x)", [3, 1, 2], 3],
    ["(percentile 90 ?x)", [40, 10, 30, 20, 50], 46],
    ["(median ?x)", [5, 5, 1, 5], 5],
    ["(median ?x)", ["b", "c", "a"], "b"],
    ["(sum ?x)", [9007199254740993n, 1], 9007199254740994n],
    ["(avg ?x)", [-1.5, 2.5], 0.5],
    ["(max ?x)", ["a", 7, "b"], "b"],
    ["(min 0 ?x)", [1], []],
    ["(distinct ?x)", [[1], [1], [2]], new Set([[1], [2]])],
    ["(rand ?x)", [4, 4], 4],
    ["(rand 3 ?x)", [4], [4, 4, 4]],
  ])("%s of %s", (form, values, expected) => {
    expect(aggregate(form, values)).toEqual(expected);
  });

  test("the greatest and least few of many", () => {
    const values = Array.from({ length: 2000 }, (_, at) => (at * 7) % 1000);
    expect([aggregate("(max 3 ?x)", values), aggregate("(min 3 ?x)", values)]).toEqual([
      [998, 999, 999],
      [0, 0, 1],
    ]);
  });

  test("sample draws no value twice", () => {
    expect((aggregate("(sample 9 ?x)", [1, 2, 3]) as number[]).sort()).toEqual([1, 2, 3]);
  });

  test("a percentile is what sorting would give", () => {
    const random = new Random(3);
    for (let trial = 0; trial < 50; trial++) {
      const values = Array.from({ length: 101 }, () => random.int(-20, 20));
      const percent = 25 * random.int(0, 4);
      expect(aggregate(`(percentile ${percent} ?x)`, values)).toBe(values.toSorted((a, b) => a - b)[percent]);
    }
  });

  test("the host adds its own, by name or as an input", () => {
    const range = (values: number[]): number => Math.max(...values) - Math.min(...values);
    expect(query("[:find (spread ?a) . :where [_ :age ?a]]", [db], { aggregates: { spread: range } }).result).toBe(44);
    expect(q("[:find (aggregate ?f ?a) . :in $ ?f :where [_ :age ?a]]", db, range)).toBe(44);
  });
});

describe("order and pages", () => {
  const WHERE = ":where [?e :name ?n] [?e :age ?a]";

  test.each([
    ["[?a :desc] [?n :desc]", ["Xavier", "Storm", "Rogue", "Kitty"]],
    ["[[?a :desc] ?n]", ["Xavier", "Rogue", "Storm", "Kitty"]],
    ["?a :desc ?n :asc :limit 2 :offset 1", ["Rogue", "Storm"]],
    ["?a", ["Kitty", "Rogue", "Storm", "Xavier"]],
    ["?n :limit 0", []],
    ["?n :offset 9", []],
    ["?n :limit nil :offset 3", ["Xavier"]],
  ])(":order-by %s", (order, names) => {
    expect(q(`[:find ?n ?a ${WHERE} :order-by ${order}]`, db).map(([name]) => name)).toEqual(names);
  });

  test("orders by an aggregate or a key, in the map form too", () => {
    const text = "{:find [?p (count ?e)] :keys [power n] :where [[?e :powers ?p]] :order-by [[n :desc]] :limit 1}";
    expect(q(text, db)).toEqual([{ power: kw("flight"), n: 3 }]);
    const top = "[:find [?p (count ?e)] :where [?e :powers ?p] :order-by [(count ?e) :desc]]";
    expect(q(top, db)).toEqual([kw("flight"), 3]);
  });

  test("pages of a large answer follow on from each other, ties included", () => {
    const people = crowd(12_000);
    const text = "[:find ?a ?e :in $ ?skip :where [?e :age ?a] :order-by ?a :desc :limit 100 :offset ?skip]";
    const all = q<number[][]>("[:find ?a ?e :where [?e :age ?a]]", people).sort((x, y) => y[0] - x[0] || x[1] - y[1]);
    for (const skip of [0, 100, 5950, 11_950]) expect(q(text, people, skip)).toEqual(all.slice(skip, skip + 100));
  });

  test("pulls only the rows of the page", () => {
    let pulled = 0;
    const text = "[:find ?a (pull ?e [[:name :xform seen]]) :where [?e :age ?a] :order-by ?a :limit 1]";
    query(text, [db], { functions: { seen: () => ++pulled } });
    expect(pulled).toBe(1);
  });
});

describe("pull", () => {
  test("takes its pattern as text, as plain data or by a bare name", () => {
    const text = '[:find (pull ?e pattern) . :in $ pattern :where [?e :name "Kitty"]]';
    for (const pattern of ["[{:mentor [:name]}]", [{ mentor: ["name"] }]]) {
      expect(q(text, db, pattern)).toEqual({ mentor: { name: "Storm" } });
    }
  });

  test("applies a built-in with :xform, and follows a lookup ref", () => {
    const text = "[:find (pull ?e [[:name :xform clojure.string/upper-case]]) :in $ [?e ...]]";
    expect(
      ask(text, [
        [kw("name"), "Storm"],
        [kw("name"), "Nobody"],
      ]),
    ).toEqual(rowsOf('[[{:name "STORM"}] [nil]]'));
  });
});

test("a result names its columns and has rows whatever its shape", () => {
  const { result, rows, columns, shape } = hostQuery("[:find (max ?a) . :where [_ :age ?a]]", [db]);
  expect({ result, rows, columns, shape }).toEqual({
    result: 60,
    rows: [[60]],
    columns: ["(max ?a)"],
    shape: "scalar",
  });
});

test("__proto__ is an ordinary key", () => {
  const [row] = q<object[]>("[:find ?n :keys __proto__ :where [1 :name ?n]]", db);
  expect(printEdn(row)).toBe('{:__proto__ "Xavier"}');
});

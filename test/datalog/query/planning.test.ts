import { describe, expect, test } from "vitest";
import { dbWith, emptyDb, explain, type PlanStep, q, query } from "../../../lib/datalog/index.ts";
import { ask, crowd, db, errorOf, permutations, rows, rowsOf } from "./support.ts";

const people = crowd(2000);
const outline = (steps: readonly PlanStep[]): string[] => steps.map((step) => `${step.operation} ${step.clause}`);
const rowsTouched = (steps: readonly PlanStep[]): number =>
  steps.reduce((total, step) => total + step.actualRows + rowsTouched(step.steps), 0);

describe("clause order", () => {
  test("does not change the plan", () => {
    const clauses = ["[?e :age ?a]", "[?e :mentor ?m]", '[?m :name "person 9"]', "[(< ?a 40)]"];
    for (const order of permutations(clauses)) {
      expect(outline(explain(`[:find ?a :where ${order.join(" ")}]`, [people]))).toEqual([
        'lookup [?m :name "person 9"]',
        "join [?e :mentor ?m]",
        "join [?e :age ?a]",
        "filter [(< ?a 40)]",
        "result ?a",
      ]);
    }
  });

  test.each([
    [["[?e _ ?v]", "[(number? ?v)]", "[(> ?v 50)]", "[(inc ?v) ?x]"], "[[61]]"],
    [["[?e _ ?v]", "[(int? ?v)]", "[(zero? ?v)]", "[(str ?v) ?x]"], '[["0"]]'],
    [["[?e _ ?x]", '[(clojure.string/starts-with? ?x "X")]', "[?e :name ?x]"], '[["Xavier"]]'],
    [["[?e _ ?v]", "(or [(/ 60 ?v) ?x] [(- ?v) ?x])", "[?e :age ?v]", "[(> ?v 30)]"], "[[1] [-60]]"],
    [["[?e :rank ?v]", "[(/ 1 ?v) ?x]", "[_ :age 999]"], "[]"],
  ])("a guard protects a call wherever it stands: %s", (clauses, expected) => {
    for (const order of permutations(clauses))
      expect(ask(`[:find ?x :where ${order.join(" ")}]`)).toEqual(rowsOf(expected));
  });

  test("a call that no clause guards fails in every order", () => {
    for (const order of permutations(["[?e :name ?n]", "[?e :age 16]", "[(inc ?n) ?x]"])) {
      const { message } = errorOf(() => ask(`[:find ?x :where ${order.join(" ")}]`));
      expect(message).toMatch(/in \[\(inc \?n\) \?x\], "Kitty" is not a number/);
    }
  });
});

describe("explain", () => {
  test("gives estimated and actual rows, and pushes a range into the scan", () => {
    const [scan, ...rest] = explain("[:find ?e ?a :in $ ?top :where [?e :age ?a] [(< 10 ?a ?top)]]", [people, 13]);
    expect(scan).toMatchObject({ operation: "range scan", estimatedRows: 80, actualRows: 80, steps: [] });
    expect(scan.timeMs).toBeGreaterThan(0);
    expect(outline(rest)).toEqual(["result ?e ?a"]);
  });

  test("shows the steps inside a not, and the grouping and sorting", () => {
    const steps = explain("[:find ?a (count ?e) :where [?e :age ?a] (not [?e :mentor _]) :order-by ?a]", [people]);
    expect(steps.map(({ operation, actualRows }) => [operation, actualRows])).toEqual([
      ["scan", 2000],
      ["not", 1],
      ["aggregate", 1],
      ["sort", 1],
      ["result", 1],
    ]);
    expect(outline(steps[1].steps)).toEqual(["check [?e :mentor _]"]);
  });

  test("removes repeats only where there can be some", () => {
    expect(outline(explain("[:find ?n :where [?e :name ?n] [?e :age ?a]]", [people]))).not.toContain("distinct ?n");
    expect(outline(explain("[:find ?a :where [?e :age ?a]]", [people]))).toContain("distinct ?a");
  });

  test("an equality joins instead of filtering a cross product", () => {
    const text = "[:find ?e :where [?e :mentor ?x] [?f :mentor ?y] [(= ?x ?y)]]";
    expect(rowsTouched(explain(text, [people]))).toBeLessThan(20_000);
  });
});

test("a call that binds a relation joins on the variables that are bound already", () => {
  const functions = { pairs: () => Array.from({ length: 2000 }, (_, at) => [at + 1, at]) };
  for (const call of ["(pairs)", "(pairs ?even)"]) {
    const text = `[:find (count ?x) . :where [?e :age ?a] [(even? ?a) ?even] [${call} [[?e ?x]]]]`;
    expect(query(text, [people], { functions, maxMemoryBytes: 4_000_000 }).result).toBe(2000);
  }
});

test("a plan is not reused once an attribute stops being single-valued", () => {
  const text = "[:find ?e :where [?e :tag ?t] [(string? ?t)]]";
  const single = dbWith(emptyDb("{:tag {:db/cardinality :db.cardinality/many}}"), '[[:db/add 1 :tag "a"]]');
  expect(q(text, single)).toEqual([[1]]);
  expect(q(text, dbWith(single, '[[:db/add 1 :tag "b"]]'))).toEqual([[1]]);
});

test("computed strings that are equal count once", () => {
  const where = '[_ :name ?n] [(subs ?n 0 0) ?s] [(str ?s "x") ?x]';
  expect(ask(`[:find ?x :where ${where}]`)).toEqual(['["x"]']);
});

describe("recursion", () => {
  const BASE = "[(above ?a ?b) [?a :mentor ?b]]";
  const SHAPES = {
    right: "[(above ?a ?b) [?a :mentor ?x] (above ?x ?b)]",
    left: "[(above ?a ?b) (above ?a ?x) [?x :mentor ?b]]",
    "non-linear": "[(above ?a ?b) (above ?a ?x) (above ?x ?b)]",
    "or-join": "[(above ?a ?b) (or-join [?a ?b] (and [?a :mentor ?x] (above ?x ?b)))]",
  };

  test.each(Object.entries(SHAPES))("%s: a bound argument bounds the work", (_, step) => {
    const work = (call: string, source: typeof db): number =>
      rowsTouched(explain(`[:find ?x :where ${call} :rules ${BASE} ${step}]`, [source]));
    const small = crowd(20);
    expect(work("(above 1995 ?x)", people)).toBe(work("(above 15 ?x)", small));
    expect(work("(above ?x 6)", people)).toBe(work("(above ?x 6)", small));
    expect(rows(q(`[:find ?x :where (above ?x 4) :rules ${BASE} ${step}]`, people))).toEqual(["[1]", "[2]", "[3]"]);
  });

  test.each([SHAPES.right, SHAPES.left])("a long chain takes linear work in both directions: %s", (step) => {
    for (const call of ["(above 1 ?x)", "(above ?x 2000)"]) {
      const steps = explain(`[:find ?x :where ${call} :rules ${BASE} ${step}]`, [people]);
      expect(steps[0].actualRows).toBe(1999);
      expect(rowsTouched(steps)).toBeLessThan(20_000);
    }
  });

  test("a guard runs before the call that it stops, even across rules", () => {
    const rules = `[(up ?n ?top) [?e :age ?most] [?e :mentor 2] [(< ?n ?most)] (next ?n ?top)]
                   [(up ?n ?top) [(identity ?n) ?top]]
                   [(next ?n ?top) [(inc ?n) ?m] (up ?m ?top)]`;
    expect(q(`[:find (max ?top) . :where (up 0 ?top) :rules ${rules}]`, db)).toBe(16);
  });

  test("counting hops across rules does not scan the whole graph", () => {
    const rules = `[(near ?a ?b ?n) [(identity ?a) ?b] [(ground 0) ?n]]
                   [(near ?a ?b ?n) (onward ?a ?x ?n) [?x :mentor ?b]]
                   [(onward ?a ?x ?n) (near ?a ?x ?m) [(< ?m 3)] [(inc ?m) ?n]]`;
    const steps = explain(`[:find ?b ?n :where (near 1 ?b ?n) :rules ${rules}]`, [people]);
    expect(steps[0].actualRows).toBe(4);
    expect(rowsTouched(steps)).toBeLessThan(100);
  });

  test("a recursive call can be the guard of a function", () => {
    const rules = "[(r ?n) [_ :age ?n]] [(r ?n) (r ?m) [2 _ ?m] [(dec ?m) ?n]]";
    expect(ask(`[:find ?n :in $ [?n ...] :where (r ?n) :rules ${rules}]`, [28, 29])).toEqual(["[29]"]);
  });

  test("a head may repeat a variable", () => {
    const rules = "[(self ?a ?a) [?a :age 30]]";
    expect(ask(`[:find ?a ?b :where (self ?a ?b) :rules ${rules}]`)).toEqual(["[2 2]", "[4 4]"]);
    expect(ask(`[:find ?a :where [?a :name] (self ?a 4) :rules ${rules}]`)).toEqual(["[4]"]);
  });
});

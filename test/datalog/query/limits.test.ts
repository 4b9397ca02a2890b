import { describe, expect, test } from "vitest";
import { dbWith, q, query, queryAsync, type QueryOptions } from "../../../lib/datalog/index.ts";
import { crowd, db, errorOf } from "./support.ts";

const people = crowd(3000);
const SMALL: QueryOptions = { maxMemoryBytes: 8 * 1024 * 1024, timeoutMs: 50_000 };
const endless = (seed: string, next: string): string =>
  `[:find ?n :where (r ?n) :rules [(r ?n) [(ground ${seed}) ?n]] [(r ?n) (r ?m) [${next} ?n]]]`;
const COUNTING = endless("0", "(inc ?m)");

describe("memory", () => {
  test("limits the pull of one entity, which cannot pause, as a single value", () => {
    const pupils = Array.from({ length: 300 }, (_, at) => ({ "db/id": at + 1, mentor: 1 }));
    const text = "[:find (pull ?e [{:_mentor [{:mentor [[:_mentor :limit 1]]}]}]) :in $ ?e]";
    const error = errorOf(() => query(text, [dbWith(db, pupils), 1], SMALL));
    expect(error.message).toContain("A value in the query would take more than 0.25 MB");
  });

  test.each([
    ["a cross product", "[:find ?a ?b :where [?a :name] [?b :name]]"],
    ["a join that multiplies", "[:find ?a ?b ?c :where [?a :age ?x] [?b :age ?x] [?c :age ?x]]"],
    ["a huge range", "[:find ?x :where [(range 1e15) [?x ...]]]"],
    ["a range that never ends", "[:find ?x :where [(range 0 1 0) [?x ...]]]"],
    ["a range for each row", "[:find (sum ?x) :where [?e :name] [(range ?e) [?x ...]]]"],
    ["a string that doubles", endless('"ab"', "(str ?m ?m)")],
    ["a string that grows", endless('"ab"', '(str ?m "x")')],
    ["a replacement that squares", endless('"ab"', '(clojure.string/replace ?m "" ?m)')],
    ["a vector that doubles", endless("1", "(vector ?m ?m)")],
    ["a huge pull", "[:find (pull ?e [* {:mentor 100}]) :where [?e :name]]"],
    ["a huge set", "[:find (distinct ?y) :where [?e :name] [(range 7) [?x ...]] [(* ?e 7) ?z] [(+ ?z ?x) ?y]]"],
    ["a huge sort", "[:find (max 9000 ?e) :with ?x :where [?e :name] [(range 4) [?x ...]]]"],
    ["a huge aggregate", "[:find (rand 1000000000 ?e) :where [?e :name]]"],
    ["a large value in every row", "[:find ?e ?s :where [?e :name] [(range 2000) ?r] [(str ?r) ?s]]"],
  ])("refuses %s", (_, text) => {
    const error = errorOf(() => query(text, [people], SMALL));
    expect([error.kind, error.code]).toEqual(["limit", "memory-limit"]);
    expect(error.message).toContain("QUERY_MEMORY_MB");
  });

  test("rows that are done with no longer count", () => {
    const chain = Array.from({ length: 200 }, (_, at) => `[?e${at} :mentor ?e${at + 1}]`).join(" ");
    expect(query(`[:find (count ?e0) . :where ${chain}]`, [people], { maxMemoryBytes: 500_000 }).result).toBe(2800);
  });
});

test("an endless rule runs out of time", () => {
  expect(errorOf(() => query(COUNTING, [db], { timeoutMs: 20 }))).toMatchObject({
    kind: "limit",
    code: "time-limit",
    message: "The query ran longer than its limit of 20 ms (the setting QUERY_TIMEOUT_MS, or the option timeoutMs).",
  });
});

test("the row limit counts the answer, not the rows behind it", () => {
  expect(errorOf(() => query("[:find ?e :where [?e :name]]", [people], { maxRows: 2999 })).message).toBe(
    "The answer has 3,000 rows, more than the limit of 2,999 (the setting QUERY_MAX_ROWS, or the option maxRows).",
  );
  expect(query("[:find ?e :where [?e :name] :limit 2]", [people], { maxRows: 2 }).result).toHaveLength(2);
});

describe("nesting", () => {
  const cyclic: unknown[] = [];
  cyclic.push(cyclic);

  test.each<[string, () => unknown]>([
    ["text", () => q(`[:find ?e :where [?e :name] ${"(not ".repeat(5000)}`, db)],
    ["plain data", () => q({ find: ["?e"], where: cyclic }, db)],
    ["an input", () => q("[:find ?e :in $ ?v :where [?e :name ?v]]", db, cyclic)],
    ["a value that a rule makes", () => q(endless("1", "(vector ?m)"), db)],
    ["a pull", () => q("[:find (pull ?e [{:mentor ...}]) :where [?e :age 1]]", people)],
  ])("refuses too much in %s", (_, work) => {
    expect(work).toThrow(/MAX_NESTING/);
  });
});

test.each([
  ["clauses", `[:find ?e :where ${"[?e :name] ".repeat(3000)}]`],
  [
    "a chain of rules",
    `[:find ?e :where (r0 ?e) :rules [(r300 ?e) [?e :name]] ${Array.from({ length: 300 }, (_, at) => `[(r${at} ?e) (r${at + 1} ?e)]`).join(" ")}]`,
  ],
  ["text", `[:find ?e :where [?e :name "${"a".repeat(1_000_000)}"]]`],
])("a query with too much of %s is refused", (_, text) => {
  expect(errorOf(() => q(text, db)).code).toBe("query-too-complex");
});

test("a regular expression that would backtrack for ever just fails to match", () => {
  expect(q('[:find ?m :in ?s :where [(re-matches #"(a+)+" ?s) ?m]]', `${"a".repeat(20_000)}!`)).toEqual([]);
  const text = '[:find ?m :in ?s :where [(re-find #"(a?){900}b" ?s) ?m]]';
  expect(errorOf(() => q(text, "a".repeat(100_000))).code).toBe("regex-limit");
});

describe("queryAsync", () => {
  test("answers other queries meanwhile, and stops at a signal", async () => {
    const controller = new AbortController();
    const running = queryAsync(COUNTING, [db], { signal: controller.signal, timeoutMs: 50_000 });
    await new Promise((resolve) => setTimeout(resolve));
    expect((await queryAsync("[:find ?n . :where [1 :name ?n]]", [db])).result).toBe("Xavier");
    controller.abort();
    await expect(running).rejects.toMatchObject({ kind: "cancelled", code: "query-cancelled" });
  });

  test("does not start once the signal has fired, and rejects rather than throws", async () => {
    const signal = AbortSignal.abort();
    await expect(queryAsync("[:find ?e :where [?e :name]]", [db], { signal })).rejects.toThrow("cancelled");
    await expect(queryAsync("[:find", [db])).rejects.toThrow("Line 1");
  });

  test("runs that take turns give what they give alone", async () => {
    const text =
      "[:find ?a ?b :in $ ?most :where [?a :age ?x] [?b :age ?x] [(< ?x ?most)] :order-by ?b ?a :limit 50000]";
    const alone = [20, 30, 40].map((most) => JSON.stringify(q(text, people, most)));
    const together = await Promise.all([20, 30, 40].map((most) => queryAsync(text, [people, most])));
    expect(together.map(({ result }, at) => JSON.stringify(result) === alone[at])).toEqual([true, true, true]);
  });
});

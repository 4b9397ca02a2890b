import { describe, expect, test } from "vitest";
import { dbWith, emptyDb, q, query } from "../../../lib/datalog/index.ts";
import { Random } from "../../helpers/random.ts";
import { ask, db, errorOf, rowsOf } from "./support.ts";

const TRIPS = `[(trip [?from] ?to (min ?km)) [(identity ?from) ?to] [(ground 0) ?km]]
               [(trip [?from] ?to (min ?km)) (trip ?from ?via ?so-far) [?via ?to ?more] [(+ ?so-far ?more) ?km]]`;
const ROADS = [
  ["a", "b", 7],
  ["a", "c", 2],
  ["c", "b", 1.5],
  ["b", "a", 1],
];

describe("min and max in a rule's head", () => {
  test("give Dijkstra's distances on a graph with cycles", () => {
    const random = new Random(1);
    const roads = random.some(9000, 9000, (at) => [1 + (at % 3000), random.int(1, 3000), random.int(1, 40) / 4]);
    const distances = new Map<number, number>();
    for (const open = new Map([[1, 0]]); open.size > 0;) {
      const [town, km] = [...open].reduce((a, b) => (b[1] < a[1] ? b : a));
      distances.set(town, km);
      open.delete(town);
      for (const [from, to, more] of roads) {
        if (from === town && !distances.has(to)) open.set(to, Math.min(open.get(to) ?? Infinity, km + more));
      }
    }
    expect(distances.size).toBeGreaterThan(2500);
    expect(new Map(q<[number, number][]>(`[:find ?to ?km :where (trip 1 ?to ?km) :rules ${TRIPS}]`, roads))).toEqual(
      distances,
    );
  });

  test("a bound value is compared with the best one, and does not select a worse path", () => {
    const towns = (km: string, ...inputs: number[]): unknown =>
      q(
        `[:find [?to ...] :in $ ${inputs.length ? km : ""} :where (trip "a" ?to ${km}) :rules ${TRIPS}]`,
        ROADS,
        ...inputs,
      );
    expect([towns("3.5"), towns("7"), towns("?km", 2), towns("?km", 7)]).toEqual([["b"], [], ["c"], []]);
  });

  test("work without recursion, and on any kind of value", () => {
    const rules = "[(last-name ?side (max ?n)) [?e :side ?side] [?e :name ?n]]";
    expect(ask(`[:find ?s ?n :where (last-name ?s ?n) :rules ${rules}]`)).toEqual(
      rowsOf('[[:good "Xavier"] [:evil "Magneto"]]'),
    );
    expect(ask("[:find ?d :where (first ?d) :rules [(first (min ?d)) [_ :debut ?d]]]")).toEqual(
      rowsOf('[[#inst "1963-09-01"]]'),
    );
  });

  test("label the components of a graph", () => {
    const links = dbWith(
      emptyDb(),
      [2, 3, 1, 5, 4].map((to, at) => ["db/add", at + 1, "to", to]),
    );
    const rules = "[(label ?n (min ?l)) [?n :to] [(identity ?n) ?l]] [(label ?n (min ?l)) (label ?m ?l) [?m :to ?n]]";
    expect(q(`[:find ?l (count ?n) :where (label ?n ?l) :rules ${rules} :order-by ?l]`, links)).toEqual([
      [1, 3],
      [4, 2],
    ]);
  });

  test("a cycle of negative length runs into the time limit", () => {
    const text = `[:find ?km :where (trip 1 1 ?km) :rules ${TRIPS}]`;
    expect(errorOf(() => query(text, [[[1, 1, -1]]], { timeoutMs: 20 })).code).toBe("time-limit");
  });

  test.each([
    ["[(r ?e (sum ?n)) [?e :age ?n]]", "query-syntax", "(min ?x) or (max ?x)"],
    ["[(r ?e (min 2 ?n)) [?e :age ?n]]", "query-syntax", "(min ?x) or (max ?x)"],
    ["[(r (max ?e) (min ?n)) [?e :age ?n]]", "rule-aggregate", "only one min or max"],
    ["[(r ?e (min ?n)) [?e :age ?n]] [(r ?e ?n) [?e :rank ?n]]", "rule-aggregate", "do not aggregate alike"],
    ["[(r ?e (min ?n)) [?e :age ?n]] [(r ?e (max ?n)) [?e :rank ?n]]", "rule-aggregate", "do not aggregate alike"],
    ["[(r ?e (min ?n)) (s ?e ?n)] [(s ?e ?n) (r ?e ?n)]", "unstratified-aggregate", "recurs through the rule s"],
    ["[(r ?e (min ?n)) [?e :age]]", "unbound-variable", "never binds ?n"],
  ])("refuses %s", (rules, code, words) => {
    const error = errorOf(() => ask(`[:find ?e :where (r ?e 30) :rules ${rules}]`));
    expect(error.code).toBe(code);
    expect(error.message).toContain(words);
  });
});

describe.each([
  ["[(odd ?e) [?e :name ?n] [(rhymes? ?n)]]", "unknown-function"],
  ["[(odd ?e) [?e :name ?n] [(inc ?n 2) ?m]]", "wrong-arity"],
  ["[(odd ?e) (not)]", "query-syntax"],
  ["[(odd ?e) [?e :age]] [(odd ?e ?n) [?e :age ?n]]", "rule-arity"],
])("the unusable rule %s", (odd, code) => {
  const rules = `[[(young ?e) [?e :age 16]] ${odd}]`;

  test("only warns a query that does not call it", () => {
    const { result, warnings } = query("[:find ?e :in $ % :where (young ?e)]", [db, rules]);
    expect(result).toEqual([[3]]);
    expect(warnings).toMatchObject([
      { code: "unusable-rule", message: expect.stringContaining("odd cannot be called") },
    ]);
  });

  test("refuses a query that calls it", () => {
    expect(errorOf(() => q("[:find ?e :in $ % :where (young ?e) (odd ?e)]", db, rules)).code).toBe(code);
  });
});

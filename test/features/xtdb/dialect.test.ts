import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { idHash } from "../../../lib/store/index.ts";
import { kw } from "../../../lib/edn/index.ts";
import { startTestSystem, type TestSystem } from "../../helpers/system.ts";
import { type XtdbClient, xtdbClient } from "./client.ts";

let system: TestSystem;
let xtdb: XtdbClient;

beforeAll(async () => {
  xtdb = xtdbClient((system = await startTestSystem()));
  await xtdb.put(
    '{:xt/id :ann :name "Ann" :age 30 :tags ["x" "y"] :knows :bob :mixed 5 :steps [3 1 3]}',
    '{:xt/id :bob :name "Bob" :age 30 :tags ["x"] :knows :cy :mixed "five"}',
    '{:xt/id :cy :name "Cy" :age 0 :knows :ann :mixed 2.5}',
  );
});
afterAll(() => system.stop());

const hashOf = (name: string) => `#xtdb/id "${idHash(kw(name))}"`;

describe("XTDB's dialect", () => {
  it.each([
    ["counts the value that a short clause leaves out", "{:find [e] :where [[e :tags]]}", "[:ann] [:ann] [:bob]"],
    [
      "counts the variables of a rule with one body",
      "{:find [e] :where [(tagged e)] :rules [[(tagged p) [p :tags t]]]}",
      "[:ann] [:ann] [:bob]",
    ],
    [
      "keeps two uses of such a rule apart",
      "{:find [a b] :where [(aged a 30) (aged b 0) [a :knows b]] :rules [[(aged p n) [p :age x] [(== x n)]]]}",
      "[:bob :cy]",
    ],
    ["does not count those of or-join", "{:find [e] :where [(or-join [e] [e :tags t])]}", "[:ann] [:bob]"],
    ["or of not-join", '{:find [e] :where [[e :name] (not-join [e] [e :tags t] [(= t "y")])]}', "[:bob] [:cy]"],
    [
      "ends a rule that recurs through or",
      "{:find [b] :where [(reach :ann b)] :rules [[(reach a b) (or-join [a b] [a :knows b] (and [a :knows c] (reach c b)))]]}",
      "[:ann] [:bob] [:cy]",
    ],
    [
      "takes sets in the branches of an or",
      '{:find [e] :where [(or [e :age #{0 1}] [e :name #{"Ann"}])]}',
      "[:ann] [:cy]",
    ],
    [
      "takes predicates as the branches of an or",
      "{:find [e] :where [[e :mixed v] (or [(string? v)] [(> v 4)])]}",
      "[:ann] [:bob]",
    ],
    ["passes over other types in a range", "{:find [e] :where [[e :mixed v] [(> v 2)]]}", "[:ann] [:cy]"],
    ["unifies in either direction", "{:find [a b] :where [[(== a n)] [:cy :age n] [(== n b)]]}", "[0 0]"],
    ["reads a clause of one term", "{:find [(count e)] :where [[e]]}", "[3]"],
    [
      "takes a relation and a tuple as inputs",
      "{:find [e y] :in [[[n a]] [_ y]] :where [[e :name n] [e :age a]]}",
      "[:ann 2]",
      '[["Ann" 30] ["Bob" 1]] [1 2]',
    ],
    ["evaluates one branch of an if", "{:find [(if (zero? a) nil (/ 60 a))] :where [[_ :age a]]}", "[2] [2] [nil]"],
    ["tells max of two values from the aggregate", "{:find [(max a m)] :where [[:cy :age a] [:cy :mixed m]]}", "[2.5]"],
    ["has clojure.core's functions on maps", "{:find [m] :where [[:cy :age a] [(assoc {} :a a) m]]}", "[{:a 0}]"],
    [
      "pulls a vector as it was put",
      "{:find [(pull e [(:steps {:limit 2})])] :where [[e :steps 1]]}",
      "[{:steps [3 1]}]",
    ],
    [
      "ends a recursive pull at a cycle, with the id alone",
      "{:find [(pull e [:age {:knows ...}])] :where [[e :age 0]]}",
      "[{:age 0, :knows {:age 30, :knows {:age 30, :knows {:xt/id :cy}}}}]",
    ],
    [
      "pulls a union",
      "{:find [(pull e [{:knows {:tags [:name] :steps [:age]}}])] :where [[e :age 0]]}",
      '[{:knows {:name "Ann", :age 30}}]',
    ],
    [
      "pulls in a subquery",
      "{:find [p] :where [[(q (quote {:find [(pull e [:name])] :where [[e :age 0]]})) [[p]]]]}",
      '[{:name "Cy"}]',
    ],
    [
      "pulls into named columns",
      "{:find [(pull e [:name]) a] :keys [who age] :where [[e :age a] [(zero? a)]]}",
      '{:who {:name "Cy"}, :age 0}',
    ],
    [
      "takes an id's hash for the id",
      `{:find [a b] :in [e] :where [[${hashOf("cy")} :name a] [e :name b]]}`,
      '["Cy" "Bob"]',
      hashOf("bob"),
    ],
    ["ignores a section that it does not know", "{:find [e] :where [[e :age 0]] :batch-size 5 :hint true}", "[:cy]"],
  ])("%s", async (_, query, expected, args = "") => {
    expect(await xtdb.bag(query, args)).toBe(expected);
  });

  it.each([
    ["{:find [x] :where [[e :name]]}", "find-unknown-vars"],
    ["{:find [e] :where [(absent e)]}", "unknown-rule"],
    ["{:find e}", "query-spec-failed"],
    ["{:find [e] :where [[e :name n] [(slurp n)]]}", "unknown-function"],
    ["{:find [e] :where [[e :name n] [(:a n) x]]}", "query-spec-failed"],
    ["{:find [e] :in [n] :where [[e :name n]]}", "query-inputs"],
    ["{:find [x] :where [[e :name n] [(inc n) x]]}", "bad-argument"],
    ["{:find [e] :where [[e :name]] :full-results? true}", "full-results-removed"],
    ["{:find [e] :where [[e :name n]] :args [{n 1} {m 2}]}", "query-spec-failed"],
    [
      "{:find [n] :where [(up 0 n)] :rules [[(up a b) [(inc a) b]] [(up a b) (up a c) [(inc c) b]]] :timeout 30}",
      "time-limit",
    ],
  ])("refuses %s", async (query, key) => {
    const { status, text } = await xtdb.post("query", `{:query ${query}}`);
    expect([status, /error-key :([\w-]+)/.exec(text)?.[1]]).toEqual([400, key]);
  });
});

import { expect, test } from "vitest";
import { builtIns } from "../../../lib/datalog/host.ts";
import { type Edn, printEdn, q } from "../../../lib/datalog/index.ts";
import { CALLS, CLOSURES } from "./function-cases.ts";
import { db, errorOf } from "./support.ts";

const evaluate = (call: string): string => printEdn(q<Edn>(`[:find ?x . :where [${call} ?x]]`, db));

const RESULTS = [
  ...CALLS.map(([call, result]) => [call.replaceAll("'", ""), result]),
  ["(:a {:a 1})", "1"],
  ['(get-else $ [:name "Magneto"] :age -1)', "-1"],
  ["(get-else $ 2 :powers :none)", ":flight"],
  ["(get-some $ 5 :age :code)", '[:code "M"]'],
  ["(missing? $ 1 :_mentor)", "false"],
  ["(entid $ :founder)", "1"],
  ["(entid $ :good)", "nil"],
  ['(entid $ [:name "Nobody"])', "nil"],
];

test.each(RESULTS)("%s gives %s", (call, result) => {
  expect(evaluate(call)).toBe(result);
});

test("complement turns a predicate that was given as an input", () => {
  const text = "[:find [?n ...] :in ?f [?n ...] :where [(complement ?f) ?g] [(?g ?n)]]";
  expect(q(text, (n: number) => n > 1, [1, 2])).toEqual([1]);
});

test("every built-in function has a case", () => {
  const tested = new Set([...RESULTS, ...CLOSURES].map(([call]) => /^\(([^ )]+)/.exec(call)?.[1]));
  expect(builtIns.filter(({ kind, name }) => kind === "function" && !tested.has(name))).toEqual([]);
});

test.each([
  ['(+ 1 "2")', '"2" is not a number.'],
  ["(mod 1 0)", "it divides by zero."],
  ["(even? 1.5)", "1.5 is not a whole number."],
  ['(subs "ab" 1 5)', "1 to 5 is not within a string of length 2."],
  ["(count 5)", "5 is not a collection."],
  ["(hash-map :a)", "a key has no value."],
  ["(nth [1] 3)", "there is no item at index 3."],
  ['(year "1963")', '"1963" is not an instant.'],
  ['(clojure.string/replace "a" #"a" "$1")', "there is no group $1."],
  ['(re-find "(a" "a")', "error parsing regexp: missing closing ): `(a`."],
  ["(missing? 1 1 :age)", "1 is not a database such as $."],
])("%s is refused", (call, problem) => {
  const error = errorOf(() => evaluate(call));
  expect([error.code, error.message]).toEqual(["bad-argument", `Line 1, column 20: in [${call} ?x], ${problem}`]);
});

test("no built-in crashes on arguments of the wrong type", () => {
  const samples = ["nil", "-1", "2.5", "##NaN", '"a"', ":a", "[1 2]", "{:a 1}", "#{1}", '#inst "2000"', '#"a"', "$"];
  const triples = samples.flatMap((a, at) => samples.map((b, other) => [a, b, samples[(at + other) % 12], a]));
  const crashes = builtIns.flatMap(({ kind, name, arity: [least, most] }) => {
    if (kind !== "function") return [];
    const calls = triples.map((args, at) => `(${name} ${args.slice(0, Math.min(most, least + (at % 3))).join(" ")})`);
    return [...new Set(calls)].filter((call) => {
      try {
        q(`[:find (count ?x) :where [${call} ?x]]`, db);
        return false;
      } catch (error) {
        return !["bad-argument", "wrong-arity", "bad-lookup-ref", "not-edn", "memory-limit"].includes(
          (error as { code: string }).code,
        );
      }
    });
  });
  expect(crashes).toEqual([]);
});

test.each([
  ["(map range [1000000 1000000 1000000])", "memory-limit"],
  ["(mapcat repeat [500000 500000 500000 500000] [1 1 1 1])", "memory-limit"],
  ["(reduce conj [] ?many)", "memory-limit"],
  ["(partition 10000 1 ?many)", "memory-limit"],
  [`(concat ${"?many ".repeat(200)})`, "memory-limit"],
  [`(interleave ${"?many ".repeat(200)})`, "memory-limit"],
  [`(conj #{} ${"?many ".repeat(200)})`, "memory-limit"],
  [`(clojure.string/join "${"a".repeat(200)}" ?many) ?text] [(take 1 ?text)`, "memory-limit"],
  ["(reduce vector ?many)", "nesting-limit"],
  ["(reduce comp ?incs) ?f] [(?f 1)", "nesting-limit"],
  ["(map absent [1])", "unknown-function"],
  ["(map inc [1] [2])", "wrong-arity"],
])("case %#, which builds too much or calls amiss, is stopped", (call, code) => {
  const text = `[:find ?x :where [(range 20000) ?many] [(repeat 5000 inc) ?incs] [${call} ?x]]`;
  expect(errorOf(() => q(text, db)).code).toBe(code);
});

test("a higher-order function takes a function given as an input", () => {
  expect(q("[:find ?x . :in ?f :where [(mapv ?f [1 2]) ?x]]", (n: number) => n * 10)).toEqual([10, 20]);
});

test("each row keeps the function that was made for it", () => {
  const text = "[:find [?x ...] :in [?n ...] :where [(partial + ?n) ?f] [(?f 10) ?x] :order-by ?x]";
  expect(q(text, [1, 2])).toEqual([11, 12]);
});

test("a vector made from a list can be read by index, though the two are equal", () => {
  expect(q("[:find ?x . :where [(list 7 8) ?l] [(get ?l 0) ?x]]", db)).toBeNull();
  expect(q("[:find ?x . :where [(list 7 8) ?l] [(vec ?l) ?v] [(get ?v 0) ?x]]", db)).toBe(7);
});

test("a sum of integers stays exact beyond 2^53", () => {
  expect(q("[:find (sum ?n) . :in [?n ...]]", [Number.MAX_SAFE_INTEGER, 2])).toBe(9007199254740993n);
});

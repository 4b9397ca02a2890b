import { expect, test } from "vitest";
import { builtIns } from "../../../lib/datalog/host.ts";
import { type Edn, printEdn, q } from "../../../lib/datalog/index.ts";
import { db, errorOf } from "./support.ts";

const evaluate = (call: string): string => printEdn(q<Edn>(`[:find ?x . :where [${call} ?x]]`, db));

const RESULTS = String.raw`
(= [1 #{:a}] [1 #{:a}] [1 #{:a}]) true
(== 1 1.0) true
(not= 1 1 2) true
(!= "a" "a") false
(< 1 2 2) false
(<= 1 2 2) true
(> "b" "a" 99) true
(>= #inst "2001" #inst "2000") true
(compare :a/z :b/a) -1
(min "b" "a") "a"
(max 1 9007199254740993) 9007199254740993N
(identical? :a :a) true
(-differ? 1 2 1 3) true
(true? 1) false
(false? false) true
(some? false) true
(not nil) true
(boolean 0) true
(and 1 false 2) false
(or nil false 3) 3
(if false 1 2) 2
(identity :a) :a
(ground {:a 1}) {:a 1}
(nil? nil) true
(boolean? false) true
(number? 1.5) true
(string? :a) false
(keyword? :a) true
(symbol? a) true
(char? \a) true
(inst? #inst "2000") true
(uuid? "x") false
(vector? [1]) true
(list? (1)) true
(set? #{}) true
(map? {}) true
(int? 1.5) false
(integer? 2) true
(coll? "ab") false
(type "a") :string
(meta [1]) nil
(+) 0
(+ 9007199254740993 2) 9007199254740995N
(- 5) -5
(- 0) 0
(* 2 3 4) 24
(/ 1 4 2) 0.125
(quot -7 2) -3
(rem 7.5 2) 1.5
(mod -1 5) 4
(inc 1) 2
(dec 0) -1
(abs -2.5) 2.5
(floor -1.5) -2
(ceil 1.2) 2
(round 2.5) 3
(int -1.9) -1
(long 1.9) 1
(long 9007199254740993) 9007199254740993N
(double 2) 2
(sqrt 16) 4
(exp 0) 1
(log 1) 0
(pow 2 10) 1024
(zero? 0.0) true
(pos? 0) false
(neg? -1) true
(even? -2) true
(odd? 9007199254740993) true
(parse-long "-12") -12
(parse-long "+1234567890123456") 1234567890123456
(parse-long "9223372036854775807") 9223372036854775807N
(parse-long "1.5") nil
(parse-double "1.5e2") 150
(rand 0) 0
(rand-int 1) 0
(str "a" nil 1 :k #inst "2000") "a1:k2000-01-01T00:00:00.000Z"
(pr-str "a" 1) "\"a\" 1"
(prn-str 1) "1\n"
(print-str {:a ["b"]} #{"c"}) "{:a [b]} #{c}"
(println-str "a" nil) "a nil\n"
(subs "storm" 1 3) "to"
(keyword nil "a") :a
(symbol "a" "b") a/b
(name :a/b) "b"
(namespace :a/b) "a"
(clojure.string/blank? " ") true
(clojure.string/includes? "storm" "or") true
(clojure.string/starts-with? "storm" "or") false
(clojure.string/ends-with? "storm" "rm") true
(clojure.string/lower-case "ÅB") "åb"
(clojure.string/upper-case "ab") "AB"
(clojure.string/capitalize "sTORM") "Storm"
(clojure.string/trim " a ") "a"
(clojure.string/triml " a ") "a "
(clojure.string/trimr " a ") " a"
(clojure.string/reverse "a⚡b") "b⚡a"
(clojure.string/index-of "abab" "b" 2) 3
(clojure.string/last-index-of "abab" "x") nil
(clojure.string/replace "a.b.c" "." "$1") "a$1b$1c"
(clojure.string/replace "ab" "" "-") "-a-b-"
(clojure.string/replace "Grey, Jean" #"(\w+), (\w+)" "$2 $1") "Jean Grey"
(clojure.string/replace-first "aaa" #"a" "b") "baa"
(clojure.string/split "a, b,c,," #", ?") ["a" "b" "c"]
(clojure.string/split "a-b-c" "-" 2) ["a" "b-c"]
(clojure.string/split "abc" #"") ["a" "b" "c"]
(clojure.string/split-lines "a\r\nb\n") ["a" "b"]
(clojure.string/join ", " [1 nil :a]) "1, , :a"
(re-pattern "a+") #regex "a+"
(re-find #"(a)|(b)" "b") ["b" nil "b"]
(re-matches "a|ab" "ab") "ab"
(re-seq #"\d" "a1b2") ("1" "2")
(vector 1 nil) [1 nil]
(tuple 1) [1]
(untuple [1 2]) [1 2]
(list 1) (1)
(vec {:a 1}) [[:a 1]]
(set [[1] [1]]) #{[1]}
(hash-set 1 1) #{1}
(hash-map "a" 1) {"a" 1}
(array-map :__proto__ 1) {:__proto__ 1}
(range 10 0 -4) (10 6 2)
(range 0 0 0) ()
(count {:a 1}) 1
(empty? #{}) true
(not-empty []) nil
(contains? #{[1 2]} [1 2]) true
(contains? #{{:text "a"}} {:text "a"}) true
(contains? #{nil} nil) true
(get {nil 1 [2] 3} nil) 1
(contains? {:a nil} :a) true
(contains? {} :constructor) false
(get [1 2] 5 :none) :none
(get-in {:a [1 {:b 2}]} [:a 1 :b]) 2
(:a {:a 1}) 1
(nth (1 2) 1) 2
(first "ab") "a"
(second [1 2]) 2
(second #inst "2000-01-01T00:00:07Z") 7
(last []) nil
(keys {:a 1}) (:a)
(vals {:a 1}) (1)
(sort #{"a" 2 1}) (1 2 "a")
(inst "1963-09") #inst "1963-09-01T00:00:00.000-00:00"
(inst-ms #inst "1970-01-01T00:00:01Z") 1000
(year #inst "1999-12-31T23:30:00-02:00") 2000
(month #inst "1963-09-01") 9
(day #inst "1963-09-10") 10
(day-of-week #inst "1963-09-01") 7
(hour #inst "1963-09-01T13:45:00Z") 13
(minute #inst "1963-09-01T13:45:00Z") 45
(date-trunc :month #inst "1963-09-10T13:45:00Z") #inst "1963-09-01T00:00:00.000-00:00"
(uuid "0A1B2C3D-0000-4000-8000-00000000000A") #uuid "0a1b2c3d-0000-4000-8000-00000000000a"
(parse-uuid "x") nil
(get-else $ [:name "Magneto"] :age -1) -1
(get-else $ 2 :powers :none) :flight
(get-some $ 5 :age :code) [:code "M"]
(missing? $ 1 :_mentor) false
(entid $ :founder) 1
(entid $ :good) nil
(entid $ [:name "Nobody"]) nil
(clojure.core/inc 1) 2`
  .trim()
  .split("\n")
  .map((line) => line.split(/(?<=\)) (?!.*\) )/));

test.each(RESULTS)("%s gives %s", (call, result) => {
  expect(evaluate(call)).toBe(result);
});

test("complement turns a predicate that was given as an input", () => {
  const text = "[:find [?n ...] :in ?f [?n ...] :where [(complement ?f) ?g] [(?g ?n)]]";
  expect(q(text, (n: number) => n > 1, [1, 2])).toEqual([1]);
});

test("every built-in function has a case", () => {
  const tested = new Set(["complement", ...RESULTS.map(([call]) => /^\(([^ )]+)/.exec(call)?.[1])]);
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
        return !["bad-argument", "bad-lookup-ref", "not-edn", "memory-limit"].includes(
          (error as { code: string }).code,
        );
      }
    });
  });
  expect(crashes).toEqual([]);
});

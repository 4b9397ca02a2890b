import { describe, expect, it } from "vitest";
import { canonicalEdn, parseEdn } from "../../../lib/edn/index.ts";
import { FunctionBudget } from "../../../lib/features/xtdb/clojure/budget.ts";
import { Compiler } from "../../../lib/features/xtdb/clojure/compile.ts";
import { CORE_FUNCTIONS } from "../../../lib/features/xtdb/clojure/library.ts";
import { Runtime } from "../../../lib/features/xtdb/clojure/runtime.ts";

async function evaluate(source: string) {
  const code = new Compiler(CORE_FUNCTIONS).compile(parseEdn(source), undefined);
  return code(undefined, new Runtime(new FunctionBudget({ timeoutMs: 120_000, maxDepth: 200 })));
}

describe("Clojure's forms and functions", () => {
  it.each([
    ["(let [a 1 b (inc a)] [a b])", "[1 2]"],
    ["[(if nil 1 2) (if 0 1 2) (if false 1) (when true 1 2) (when-not true 1) (if-not nil 1 2)]", "[2 1 nil 2 nil 1]"],
    ["[(cond false 1 :else 2) (cond nil 1) (and) (or) (and 1 false 2) (or nil false 3)]", "[2 nil true nil false 3]"],
    ["(or 1 (/ 1 0))", "1"],
    [
      "[(if-let [a nil] a 2) (when-let [[a] [3]] a) (if-some [a false] [a] 0) (when-some [a nil] 1)]",
      "[2 3 [false] nil]",
    ],
    ["[(case :b :a 1 (:b :c) 2) (case 9 1 :one :other)]", "[2 :other]"],
    ["(-> {:a {:b 1}} :a (assoc :c 2) (dissoc :b))", "{:c 2}"],
    ["(->> (range 6) (filter odd?) (map (fn [n] (* n n))) (reduce +))", "35"],
    [
      "[(some-> {} :a inc) (cond-> 1 true inc false (* 9)) (cond->> [1] true (map inc)) (as-> 1 n (+ n 1) [n])]",
      "[nil 2 [2] [2]]",
    ],
    ["(for [x [1 2 3] :when (odd? x) :let [y (* x 10)] z [0 1]] (+ y z))", "[10 11 30 31]"],
    ["(loop [n 5 total 0] (if (zero? n) total (recur (dec n) (+ total n))))", "15"],
    ["((fn f ([n] (f n 1)) ([n total] (if (< n 2) total (f (dec n) (* n total))))) 5)", "120"],
    ["[((fn [a & more] more) 1) ((fn [& {:keys [x]}] x) :x 7)]", "[nil 7]"],
    ["(let [[a [b] & more :as all] [1 [2] 3 4]] [a b more (count all)])", "[1 2 [3 4] 4]"],
    [
      "(let [{:keys [a b hero/age] :or {b 2 a 9} {c :c} :d :as m} {:a nil :hero/age 3 :d {:c 4}}] [a b age c (count m)])",
      "[nil 2 3 4 3]",
    ],
    ['(let [{:hero/keys [age] :strs [s]} {:hero/age 1 "s" 2}] [age s])', "[1 2]"],
    ["(let [x 1 f (fn [] x) x 2 when inc] [(f) x (when 1)])", "[1 2 2]"],
    ["[(:a {:a 1}) (:z {} 5) ({:a 1} :a) (#{[1]} [1]) ([7 8] 1) (quote (a b))]", "[1 5 1 [1] 8 (a b)]"],
    ["(update-in {} [:a :n] (fnil + 0) 2)", "{:a {:n 2}}"],
    [
      "[(assoc-in {:a [1 2]} [:a 1] 9) (merge {:a 1} nil {:b 2}) (merge-with + {:a 1} {:a 2})]",
      "[{:a [1 9]} {:a 1 :b 2} {:a 3}]",
    ],
    [
      "[(conj [1] 2) (conj (list 1) 2) (conj #{1} 1) (conj nil 1) (into {} [[:a 1]]) (disj #{1 2} 1)]",
      "[[1 2] [2 1] #{1} [1] {:a 1} #{2}]",
    ],
    [
      "[(sort-by :n > [{:n 1} {:n 3} {:n 2}]) (sort [3 1 2]) (max-key count [1] [1 2])]",
      "[[{:n 3} {:n 2} {:n 1}] [1 2 3] [1 2]]",
    ],
    ["[(group-by odd? [1 2 3]) (frequencies [:a :a]) (zipmap [:a :b] [1])]", "[{true [1 3] false [2]} {:a 2} {:a 1}]"],
    [
      "[(some #{2} [1 2]) (every? pos? []) (keep :a [{} {:a 1}]) (mapcat reverse [[1 2]]) (map + [1 2] [10])]",
      "[2 true [1] [2 1] [11]]",
    ],
    ["[((comp inc *) 2 3) ((partial - 9) 1) ((juxt :a :b) {:a 1}) (apply max 1 [5 2])]", "[7 8 [1 nil] 5]"],
    [
      '[(str "a" 1 nil :k) (clojure.string/upper-case "a") (format "%s is %d" "x" 2) (clojure.core/inc 1)]',
      '["a1:k" "A" "x is 2" 2]',
    ],
    [
      "[(clojure.set/union #{1} #{2}) (clojure.set/difference #{1 2} #{1}) (clojure.set/rename-keys {:a 1} {:a :b})]",
      "[#{1 2} #{2} {:b 1}]",
    ],
    ["[(:constructor {}) (get (assoc {} :__proto__ 1) :__proto__)]", "[nil 1]"],
  ])("%s", async (source, expected) => {
    expect(canonicalEdn(await evaluate(source))).toBe(canonicalEdn(parseEdn(expected)));
  });
});

describe("what is refused", () => {
  it.each(["slurp", "eval", "System/exit", ".getClass", "def", "try", "constructor", "js/process", "get-else"])(
    "%s, by name, even in a branch that never runs",
    async (name) => {
      await expect(evaluate(`(if true 1 (${name} 1))`)).rejects.toThrow(`cannot use ${name}.`);
    },
  );

  it.each(
    [
      ["(loop [] (recur))", "step-limit"],
      ["((fn f [] (inc (f))))", "call-depth-limit"],
      ['(loop [s "ab"] (recur (str s s)))', "memory-limit"],
      ["(loop [v [1]] (recur [v v]))", "memory-limit"],
      ["(range 1e12)", "memory-limit"],
      ["(repeat 1000000 (range 1000))", "memory-limit"],
      ["(loop [v 1] (recur [v]))", "nesting-limit"],
      ["(loop [v []] (recur (conj v 1)))", "step-limit"],
      [`(-> 1 ${"inc ".repeat(5000)})`, "function-too-large"],
      ['(< "old" 18)', "bad-argument"],
      ["(+ nil 1)", "bad-argument"],
      ["(1 2)", "bad-argument"],
      ["((fn [a] a))", "wrong-arity"],
      ["(let [a] a)", "function-syntax"],
      ['(throw (ex-info "No." {}))', "function-threw"],
      ["(assert (= 1 2))", "function-threw"],
    ].map(([source, code]) => ({ source, code })),
  )("$source is a $code", async ({ source, code }) => {
    await expect(evaluate(source)).rejects.toMatchObject({ code });
  });
});

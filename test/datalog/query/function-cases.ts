import { parseForm } from "../../../lib/edn/index.ts";

/** Each line is a call and its result. A quoted symbol, such as `'inc`, stands for that function. */
export const CALLS = String.raw`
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
(sorted-set 2 1 2) #{1 2}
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
(date-trunc :week #inst "2024-03-31T22:30:00Z" "Europe/Oslo") #inst "2024-03-31T22:00:00.000-00:00"
(floor-to 0.57 0.05) 0.55
(uuid "0A1B2C3D-0000-4000-8000-00000000000A") #uuid "0a1b2c3d-0000-4000-8000-00000000000a"
(parse-uuid "x") nil
(get (7 8) 0) nil
(get (7 8) 0 :none) :none
(contains? (7 8) 0) false
(get-in {:a (7)} [:a 0]) nil
(vec "ab") [\a \b]
(+ 9007199254740991 2) 9007199254740993N
(- -9007199254740991 2) -9007199254740993N
(* 4294967297 4294967297) 18446744082299486209N
(* 1e300 1e-300) 1
(/ 18014398509481986 2) 9007199254740993N
(pos-int? 9007199254740993) true
(nat-int? 0) true
(any? nil) true
(seq? [1]) false
(sequential? [1]) true
(format "%s is %d%%" "x" 2) "x is 2%"
(format "%05d|%-3s|%3s|%+,.2f|%x|%.1s" -42 :a nil 1234.5 255 "ab") "-0042|:a |null|+1,234.50|ff|a"
(seq []) nil
(seq {:a 1}) ([:a 1])
(rest [1]) ()
(next [1]) nil
(butlast [1 2]) (1)
(ffirst [[1 2]]) 1
(peek (1 2)) 1
(pop [1 2]) [1]
(pop nil) nil
(take 2 [1 2 3]) (1 2)
(take -1 [1]) ()
(take 1 "ab") (\a)
(take-last 2 [1 2 3]) (2 3)
(drop 1 [1 2]) (2)
(drop-last [1 2 3]) (1 2)
(drop-last 5 [1 2 3]) ()
(subvec [1 2 3] 1) [2 3]
(reverse [1 2]) (2 1)
(distinct [[1] 2 [1]]) ([1] 2)
(distinct? 1 2 1) false
(cons 0 [1]) (0 1)
(concat [1] nil #{2}) (1 2)
(flatten [1 [2 [#{3}]]]) (1 2 #{3})
(repeat 2 :a) (:a :a)
(interleave [1 2 3] [:a :b]) (1 :a 2 :b)
(interpose 0 [1 [2]]) (1 0 [2])
(partition 2 1 [1 2 3]) ((1 2) (2 3))
(partition-all 2 [1 2 3]) ((1 2) (3))
(key [:a 1]) :a
(val [:a 1]) 1
(assoc nil :a 1 :a 2) {:a 2}
(assoc [1] 1 2 0 3) [3 2]
(assoc-in {:a [1]} [:a 0] 2) {:a [2]}
(dissoc {:a 1 "b" 2} "b") {:a 1}
(select-keys {:a 1 :b 2} [:b :c]) {:b 2}
(merge {:a 1} nil {:a 2}) {:a 2}
(zipmap [:a :b] [1]) {:a 1}
(frequencies [[1] [1] 2]) {[1] 2, 2 1}
(conj (1) 2 3) (3 2 1)
(conj nil) nil
(into {} [[:a 1]]) {:a 1}
(empty #{1}) #{}
(disj #{[1] 2} [1]) #{2}
(clojure.set/union #{1} #{2}) #{1 2}
(clojure.set/difference #{1 2} #{1}) #{2}
(clojure.set/intersection #{1 2} #{2 3}) #{2}
(clojure.set/subset? #{1} #{1 2}) true
(clojure.set/superset? #{1} #{1 2}) false
(clojure.set/rename-keys {:a 1 :b 2} {:a :b}) {:b 1}
(clojure.set/map-invert {:a 1}) {1 :a}
(map '+ [1 2] [10]) (11)
(mapv :a [{:a 1} {}]) [1 nil]
(map-indexed 'vector [:a]) ([0 :a])
(mapcat 'reverse [[1 2] [3]]) (2 1 3)
(keep {1 :one} [1 2]) (:one)
(filter 'odd? [1 2 3]) (1 3)
(filterv #{2} [1 2]) [2]
(remove 'clojure.string/blank? ["" "a"]) ("a")
(group-by 'odd? [1 2 3]) {true [1 3], false [2]}
(some :a [{} {:a 5}]) 5
(not-any? 'odd? [2]) true
(every? 'odd? [1 2]) false
(not-every? 'odd? [1 2]) true
(take-while 'odd? [1 2 3]) (1)
(drop-while 'odd? [1 2 3]) (2 3)
(reduce '+ []) 0
(reduce 'conj [0] [1 2]) [0 1 2]
(reduce-kv 'assoc {} [:a]) {0 :a}
(apply 'str "a" [1 2]) "a12"
(update {:n 1} :n '+ 2) {:n 3}
(update-in {} [:a :b] 'conj 1) {:a {:b (1)}}
(update-keys {:a 1} 'name) {"a" 1}
(update-vals {:a 1} 'inc) {:a 2}
(merge-with '+ {:a 1} {:a 2 :b 3}) {:a 3, :b 3}
(merge-with '+ nil) nil
(sort '> [1 3 2]) (3 2 1)
(sort-by :n [{:n 2} {:n 1}]) ({:n 1} {:n 2})
(sort-by 'count '> ["a" "bc" "d"]) ("bc" "a" "d")
(max-key 'count "ab" "c" "de") "de"
(min-key 'count "ab" "c") "c"
(re-find #"cr\u00e8me" "crème") "crème"
(clojure.core/inc 1) 2`
  .trim()
  .split("\n")
  .map((line) => {
    const { end } = parseForm(`[${line.replaceAll("'", " ")}]`).children[0];
    return [line.slice(0, end - 1), line.slice(end)];
  });

/** A call that makes a function, the arguments to call that with, and the result. */
export const CLOSURES = [
  ["(constantly 5)", "1 2", "5"],
  ["(partial '- 9)", "1", "8"],
  ["(complement 'odd?)", "1", "false"],
  ["(fnil '+ 10)", "nil 1", "11"],
  ["(juxt :a 'count)", "{:a 7}", "[7 1]"],
  ["(comp 'inc '*)", "2 3", "7"],
];

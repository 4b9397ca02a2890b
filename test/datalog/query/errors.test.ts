import { describe, expect, test } from "vitest";
import { checkQuery } from "../../../lib/datalog/host.ts";
import { parseEdn, q, query } from "../../../lib/datalog/index.ts";
import { db, errorOf } from "./support.ts";

/** A paragraph is a query, then the code and message that it gets, then any hint. */
const table = (text: string): [string, string[]][] =>
  text
    .trim()
    .split("\n\n")
    .map((paragraph) => paragraph.split("\n"))
    .map(([first, ...rest]) => [first, rest]);

const lines = ({ code, message, hint }: { code: string; message: string; hint?: string }): string[] => [
  `${code}: ${message}`,
  ...(hint ? [hint] : []),
];

const ERRORS = table(`
42
query-syntax: Line 1, column 1: expected a query such as [:find ?n :where [_ :name ?n]], but found 42.

[:where [?e :name]]
query-syntax: Line 1, column 1: the query finds nothing.
Start with :find and a variable.

[?e :where [?e :name]]
query-syntax: Line 1, column 2: expected a section such as :find, but found ?e.

[:find ?e :were [?e :name]]
unknown-section: Line 1, column 11: a query has no section :were.
Did you mean :where?

[:find e :where [e :name]]
query-syntax: Line 1, column 8: expected a variable, but found e.
A variable starts with a question mark: ?e.

[:find ?e :where [e :name "Storm"]]
query-syntax: Line 1, column 19: expected a variable, but found e.
A variable starts with a question mark: ?e.

[:find ?e :where ?e :name "Storm"]
query-syntax: Line 1, column 18: expected a clause, but found ?e.
Put each clause in square brackets: [?e :name ?n].

[:find ?e ?n . :where [?e :name ?n]]
query-syntax: Line 1, column 14: "." goes with a single element of :find.
Write :find ?x . for one value, :find [?x ...] for a list, or :find [?x ?y] for one row.

[:find ?nmae :where [_ :name ?name]]
unbound-variable: Line 1, column 8: nothing binds ?nmae.
Did you mean ?name?

[:find ?e :with ?x :where [?e :name]]
unbound-variable: Line 1, column 17: nothing binds ?x.
Bind it in a pattern or list it in :in.

[:find ?e :where [?e :age ?years] [(> ?yaers 20)]]
unbound-variable: Line 1, column 39: nothing binds ?yaers in [(> ?yaers 20)].
Did you mean ?years?

[:find ?x :where [(inc ?y) ?x] [(dec ?x) ?y]]
unbound-variable: Line 1, column 32: [(dec ?x) ?y] waits for clauses that wait for it.
Bind one of their variables in a pattern, or list it in :in.

[:find ?e :where [?e :age ?a] (> ?a 20)]
unknown-rule: Line 1, column 31: there is no rule >.
A function is called in both kinds of bracket: [(> ?a 20)].

[:find ?e :where [?e :age ?a] [> ?a 20]]
unknown-rule: Line 1, column 31: there is no rule >.
A function is called in both kinds of bracket: [(> ?a 20)].

[:find ?e :where [?e :age ?a] [(evne? ?a)]]
unknown-function: Line 1, column 33: there is no function evne?.
Did you mean even??

[:find ?e :where [?e :name ?n] [(starts-with? ?n "S")]]
unknown-function: Line 1, column 34: there is no function starts-with?.
Did you mean clojure.string/starts-with??

[:find ?s :where [_ :age ?a] [(sum ?a) ?s]]
unknown-function: Line 1, column 32: there is no function sum.
sum is an aggregate, which belongs in :find.

[:find (summ ?a) :where [_ :age ?a]]
unknown-aggregate: Line 1, column 9: there is no aggregate summ.
Did you mean sum?

[:find (inc ?a) :where [_ :age ?a]]
unknown-aggregate: Line 1, column 9: there is no aggregate inc.
inc is a function: call it in :where and find its result.

[:find (percentile ?a) :where [_ :age ?a]]
wrong-arity: Line 1, column 8: percentile takes 2 arguments, but (percentile ?a) gives it 1.

[:find ?x :where [_ :age ?a] [(inc ?a 1) ?x]]
wrong-arity: Line 1, column 31: inc takes 1 argument, but (inc ?a 1) gives it 2.

[:find ?e :where [?e :age ?a] [(> (inc ?a) 20)]]
query-syntax: Line 1, column 35: expected a variable or a value, but found (inc ?a).
Calls do not nest: bind the inner result in a clause of its own.

[:find ?e :where [?e :age _] [(> _ 20)]]
query-syntax: Line 1, column 34: expected a variable or a value, but found _.
A function needs all of its arguments.

[:find ?e :where [?e :name] (not [?x :age 30])]
unbound-variable: Line 1, column 29: nothing binds any variable of (not [?x :age 30]).
A not only removes rows: bind one of its variables outside it.

[:find ?e :where (or [?e :age ?a] [?e :name ?n])]
or-variables: Line 1, column 18: a branch of (or [?e :age ?a] [?e :name ?n]) does not bind ?n.
Every branch must bind the same variables. With or-join, list only those that the branches share.

[:find ?e :where (and [?e :age 30])]
query-syntax: Line 1, column 18: (and …) belongs inside or and or-join.
Clauses in a row all hold.

[:find ?e :where [?e :name] (not-join ?e [?e :age 30])]
query-syntax: Line 1, column 39: expected the variables to join on, but found ?e.
Write (not-join [?e] clause …).

[:find ?e :where (fliers ?e) :rules [(flier ?e) [?e :powers :flight]]]
unknown-rule: Line 1, column 18: there is no rule fliers.
Did you mean flier?

[:find ?e :where (flier ?e 1) :rules [(flier ?e) [?e :powers :flight]]]
rule-arity: Line 1, column 18: the rule flier takes 1 argument, but (flier ?e 1) gives it 2.
Its head is (flier ?e).

[:find ?e :where (r ?e ?x) :rules [(r ?e ?p) [?e :name]]]
unbound-variable: Line 1, column 36: the rule (r ?e ?p) never binds ?p, and (r ?e ?x) does not pass it.
Use it in a pattern of the rule's body.

[:find ?e :where (old ?e ?n) :rules [(old ?e ?n) [?e :age ?a] [(> ?a ?n)]]]
unbound-variable: Line 1, column 70: nothing binds ?n in [(> ?a ?n)].
Bind it in a pattern or list it in :in.

[:find ?p :where (has _ ?p) :rules [(has [?e] ?p) [?e :powers ?p]]]
unbound-variable: Line 1, column 23: (has _ ?p) leaves out an argument that the rule requires.
Pass a value or a bound variable in place of _.

[:find ?e :where (odd ?e) :rules [(odd ?e) [?e :name] (not (odd ?e))]]
unstratified-negation: Line 1, column 55: the rule odd depends on its own negation, in (not (odd ?e)).
A rule under not must not lead back to its caller.

[:find ?e :in $heroes :where [$heros ?e :name]]
unknown-source: Line 1, column 31: the query has no source $heros.
Did you mean $heroes?

[:find ?e :in $ ?n :where [?e :name ?n]]
input-count: Line 1, column 17: the query takes 2 inputs ($ ?n), but was given 1.
Pass one value for each item of :in.

[:find (sum ?a) :with ?a :where [_ :age ?a]]
query-syntax: Line 1, column 23: ?a is in both :find and :with.
:with is for a variable that tells rows apart but is not returned, such as the entity.

[:find ?e :where [?e :mentor :fuonder]]
unknown-entity: Line 1, column 30: no entity has the ident :fuonder.
Did you mean :founder?

[:find ?e :keys a b :where [?e :name]]
query-syntax: Line 1, column 11: :keys has 2 names for 1 column.

[:find ?e :where [?e :age ?a] :order-by ?a]
bad-order: Line 1, column 41: :order-by names ?a, which is not in :find.
Add it to :find.

[:find ?e :where [?e :age ?a] :limit -1]
bad-limit: Line 1, column 38: :limit and :offset take a whole number from 0, not -1.

[:find ?x :where [(ground 5) [?x ...]]]
bad-binding: Line 1, column 30: [?x ...] needs a collection, but got 5.

[:find ?x :where [(ground [1]) [?x ?y]]]
bad-binding: Line 1, column 32: [?x ?y] needs a vector of 2 values, but got [1].
For each item of a collection, write [?x ...].

[:find ?a :where [[:name "Hulk"] :age ?a]]
unknown-entity: Line 1, column 19: no entity has [:name "Hulk"].
To find nothing instead, match the attribute in a pattern of its own.

[:find (sum ?n) :where [1 :name ?n]]
bad-argument: Line 1, column 8: in (sum ?n), "Xavier" is not a number.
Keep other values out with a clause such as [(number? ?x)].`);

const WARNINGS = table(`
[:find ?e :where [?e :name n]]
type-mismatch: Line 1, column 28: :name holds strings, and n is a symbol.
A variable starts with a question mark: ?n.

[:find ?e :where [?e :naem]]
unknown-attribute: Line 1, column 22: the database has no attribute :naem.
Did you mean :name?

[:find ?e :where [?e "naem"]]
unknown-attribute: Line 1, column 22: the database has no attribute "naem".
Did you mean :name?

[:find ?e :where [?e 7]]
unknown-attribute: Line 1, column 22: 7 is not a keyword, as every attribute is.

[:find ?e :where [?e :side ?s] [(contains? #{"good"} ?s)]]
type-mismatch: Line 1, column 32: :side holds keywords, and "good" is a string.
Did you mean :good?

[:find ?e :where [?e :side ?s] [(ground ["good" "evil"]) [?s ...]]]
type-mismatch: Line 1, column 32: :side holds keywords, and "good" is a string.
Did you mean :good?

[:find ?e :where [1 :_mentor ?e]]
unknown-attribute: Line 1, column 21: the database has no attribute :_mentor.
A pattern reads backwards by swapping its ends: [?other :mentor ?e].

[:find ?e :where [?e :name] [(missing? $ ?e :agee)]]
unknown-attribute: Line 1, column 45: the database has no attribute :agee.
Did you mean :age?

[:find ?e :where [?e :side "Evil"]]
type-mismatch: Line 1, column 28: :side holds keywords, and "Evil" is a string.
Did you mean :evil?

[:find ?e :where [?e :side ?s] [(= ?s "good")]]
type-mismatch: Line 1, column 39: :side holds keywords, and "good" is a string.
Did you mean :good?

[:find ?e :where [?e :age ?a] [(> ?a "30")]]
type-mismatch: Line 1, column 38: :age holds numbers, and "30" is a string.

[:find ?e :where [?e :debut ?d] [(> ?d 1970)]]
type-mismatch: Line 1, column 40: :debut holds instants, and 1970 is a number.

[:find ?e :where [?e :powers :flihgt]]
unknown-value: Line 1, column 30: no entity has :powers :flihgt.
Did you mean :flight?

[:find (sum ?a) :where [?e :age ?a]]
missing-with: Line 1, column 8: (sum ?a) sees equal values of ?a only once.
Add :with ?e to count each entity.

[:find (sum ?a) :where [?e :name] [(get-else $ ?e :age 0) ?a]]
missing-with: Line 1, column 8: (sum ?a) sees equal values of ?a only once.
Add :with ?e to count each entity.

[:find (sum ?a) :where (or [?e :age ?a] [?e :rank ?a])]
missing-with: Line 1, column 8: (sum ?a) sees equal values of ?a only once.
Add :with ?e to count each entity.

[:find (sum ?a) :where (aged ?h ?a) :rules [(aged ?e ?n) [?e :age ?n]]]
missing-with: Line 1, column 8: (sum ?a) sees equal values of ?a only once.
Add :with ?h to count each entity.

[:find (pull ?e [:db/id [:height :default 0] {:_mentor [:naem]}]) :where [?e :age]]
unknown-attribute: Line 1, column 17: the database has no attribute :naem.
Did you mean :name?

[:find ?s (avg ?a) :where [?e :age ?a] [?e :side ?s]]
missing-with: Line 1, column 11: (avg ?a) sees equal values of ?a only once.
Add :with ?e to count each entity.

[:find ?s (count ?s) :where [_ :side ?s]]
missing-with: Line 1, column 11: (count ?s) sees equal values of ?s only once.
Name the entity ?e instead of _, and add :with ?e.

[:find ?e :where [?e :mentor "Storm"]]
type-mismatch: Line 1, column 30: :mentor holds references, and "Storm" is a string.
Match a variable here, and look the value up on that entity in another pattern.

[:find ?e :where [?e :name :storm]]
type-mismatch: Line 1, column 28: :name holds strings, and :storm is a keyword.

[:find ?n ?a :where [?hero :name ?n] [?heor :age ?a]]
cross-product: Line 1, column 21: [?hero :name ?n] shares no variable with [?heor :age ?a], so their rows multiply.
Should ?hero and ?heor be the same variable?`);

test.each(ERRORS)("refuses %s", (text, expected) => {
  expect(lines(errorOf(() => q(text, db)))).toEqual(expected);
});

test.each(WARNINGS)("warns of %s", (text, expected) => {
  expect(query(text, [db]).warnings.flatMap(lines)).toEqual(expected);
  expect(checkQuery(text, db).flatMap(lines)).toEqual(expected);
});

test.each([
  "[:find (sum ?a) :with ?e :where [?e :age ?a]]",
  "[:find ?n (avg ?a) :where [?e :age ?a] [?e :name ?n]]",
  "[:find (count ?p) :where [_ :powers ?p]]",
  '[:find ?e :where [?e :name "Nobody"]]',
  "[:find ?e :where [?e :mentor :founder] [(missing? $ ?e :_mentor)]]",
  "[:find ?e :where [1 :age ?x] [?e :age ?y] [(< ?y ?x)]]",
])("has nothing to say of %s", (text) => {
  expect(query(text, [db]).warnings).toEqual([]);
});

test("an error in the rules is placed in their text", () => {
  const error = errorOf(() =>
    q("[:find ?e :in $ % :where (old ?e)]", db, "[[(old ?e)\n  [?e :age ?age] [(> ?aeg 50)]]]"),
  );
  expect(error).toMatchObject({ line: 2, column: 22, hint: "Did you mean ?age?" });
});

test("a parsed query is placed in its printed form", () => {
  expect(errorOf(() => q(parseEdn("[:find\n\n?x :where [?e :name]]"), db))).toMatchObject({ line: 1, column: 8 });
});

describe("checkQuery", () => {
  const marked = (text: string): string[] =>
    checkQuery(text, db).map(({ severity, start, end }) => `${severity} ${text.slice(start, end)}`);

  test.each([
    ["[:find ?e\r\n :where [?e :age ?age]\n        [(> ?aeg 1)]]", ["error ?aeg"]],
    ["[:find ?e\r\n :where [?e :name }]", ["error }"]],
    ["[:find ?e :in $ ?n ?n :where [?e :name ?n]]", ["error ?n"]],
    ["[:find (pull ?e [:name {:age [:x]}]) :where [?e :name]]", ["error :age"]],
    ["[:find ?e :where [?e :name] :limit 1.5]", ["error 1.5"]],
    ['[:find ?e :where [?e :naem] [?e :side "good"]]', ["warning :naem", 'warning "good"']],
    ["[:find ?e :in $ % ?a ?most :where (older ?e ?a) (not (banned ?e)) :limit ?most]", []],
  ])("marks %j", (text, expected) => {
    expect(marked(text)).toEqual(expected);
  });

  test("needs no database", () => {
    expect(checkQuery("[:find (pull ?e [*]) :where [?e :anything]]")).toEqual([]);
  });
});

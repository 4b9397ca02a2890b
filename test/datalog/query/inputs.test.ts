import { describe, expect, test } from "vitest";
import { hostQuery, type QueryFunction } from "../../../lib/datalog/host.ts";
import { datoms, dbWith, emptyDb, kw, parseEdn, q, query, transact } from "../../../lib/datalog/index.ts";
import { ask, db, errorOf, rows, rowsOf } from "./support.ts";

describe("sources", () => {
  const other = dbWith(emptyDb(), '[{:db/id 7 :alias "Storm" :city "Cairo"} {:db/id 8 :alias "Blade" :city "London"}]');

  test("joins databases that have nothing in common", () => {
    const text = "[:find ?a ?c :in $ $b :where [?e :name ?n] [?e :age ?a] [$b ?x :alias ?n] [$b ?x :city ?c]]";
    expect(ask(text, other)).toEqual(rowsOf('[[30 "Cairo"]]'));
    expect(ask("[:find ?k ?v :in $ $b :where [$b 7 ?k ?v]]", other)).toEqual(
      rowsOf('[[:alias "Storm"] [:city "Cairo"]]'),
    );
  });

  test("compares two values of one database", () => {
    const later = dbWith(db, "[[:db/add 3 :age 17]]");
    expect(ask("[:find ?e ?v :in $ $new :where [$new ?e ?a ?v] (not [?e ?a ?v])]", later)).toEqual(["[3 17]"]);
  });

  test("a rule, a not and an or can be given another source", () => {
    const rules = "[[(known ?n) [_ :alias ?n]]]";
    expect(ask("[:find ?n :in $ $b % :where [_ :name ?n] ($b known ?n)]", other, rules)).toEqual(['["Storm"]']);
    expect(ask("[:find ?n :in $ $b :where [$b _ :alias ?n] ($ not [_ :name ?n])]", other)).toEqual(['["Blade"]']);
    expect(ask('[:find ?e :in $ $b :where ($b or [?e :city "Cairo"] [$ ?e :age 16])]', other)).toEqual(["[3]", "[7]"]);
  });

  test("a pattern may name the transaction, and :xt/id pairs an entity with itself", () => {
    expect(ask("[:find ?added :where [1 :name _ ?tx ?added] [2 :age 30 ?tx]]")).toEqual(["[true]"]);
    expect(ask("[:find ?v :where [1 :name ?v 536870913] [1 :age _ 5]]")).toEqual([]);
    expect(ask("[:find (count ?e) :where [?e]]")).toEqual(["[5]"]);
    expect(ask("[:find ?id :where [?e :age 16] [?e :xt/id ?id]]")).toEqual(["[3]"]);
  });

  test("a query that reads no database needs none", () => {
    expect(q("[:find ?x . :where [(+ 1 2) ?x]]")).toBe(3);
  });
});

describe("lookup refs and idents", () => {
  test("an input keeps the value as it was given", () => {
    const refs = parseEdn('[[:name "Kitty"] :founder 1 [:name "Nobody"]]');
    const expected = rowsOf('[[[:name "Kitty"] 16] [:founder 60] [1 60]]');
    expect(ask("[:find ?e ?a :in $ [?e ...] :where [?e :age ?a]]", refs)).toEqual(expected);
  });

  test("a function can make one", () => {
    expect(ask('[:find ?e :where [?e :mentor ?m] [(vector :name "Storm") ?m]]')).toEqual(["[3]"]);
  });
});

describe("plain JavaScript data", () => {
  test("strings stand for variables, keywords and names", () => {
    const data = {
      find: ["?n", ["count", "?p"]],
      in: ["$", "%", "?least"],
      where: [
        ["?e", "name", "?n"],
        ["has", "?e", "?p"],
        ["?e", ":age", "?a"],
        [[">=", "?a", "?least"]],
        ["not", ["?e", ":name", "Rogue"]],
      ],
      orderBy: [[["count", "?p"], "desc"]],
      limit: 5,
    };
    const rules = [
      [
        ["has", "?e", "?p"],
        ["?e", ":powers", "?p"],
      ],
    ];
    expect(q(data, db, rules, 30)).toEqual([
      ["Storm", 2],
      ["Xavier", 1],
    ]);
  });

  test("the vector form, with or-join, a pull and a regular expression", () => {
    const either = ["or-join", ["?e"], ["?e", ":age", 16], ["and", ["?e", ":name", "?n"], [["re-find", /^x/i, "?n"]]]];
    const found = q([":find", [["pull", "?e", ["name"]], "..."], ":where", either], db);
    expect(rows(found)).toEqual(rowsOf('[{:name "Kitty"} {:name "Xavier"}]'));
  });

  test("a string stays a string when quoted, parsed or given as an input", () => {
    expect(q({ find: ["?x", "."], where: [[["ground", ["quote", "?y"]], "?x"]] })).toBe("?y");
    expect(q(parseEdn('[:find ?x . :where [(ground ":a") ?x]]'))).toBe(":a");
    expect(ask("[:find ?e :in $ ?s :where [?e :side ?s]]", ":evil")).toEqual([]);
  });
});

describe("options", () => {
  test("db stands for $ wherever it is listed", () => {
    expect(hostQuery("[:find ?e . :in ?n $ :where [?e :name ?n]]", ["Storm"], { db }).result).toBe(2);
    expect(hostQuery("[:find ?n . :in ?n]", ["alone"], { db }).result).toBe("alone");
  });

  test.each([
    ["?s :where [?e :side ?s]", ["evil"], [5]],
    ["[?p ...] :where [?e :powers ?p]", [[":phasing", "weather"]], [2, 3]],
    ["?a ?v :where [?e ?a ?v]", ["side", "evil"], [5]],
    ["?d :where [?e :debut ?x] [(> ?x ?d)]", ["1976-01-01"], [3]],
    ["?m :where [?e :mentor ?m]", [["name", "Storm"]], [3]],
    ["?n :where [?e :name ?n]", ["Storm"], [2]],
    ["% ?p :where (has ?e ?p)", ["[[(has ?e ?p) [?e :powers ?p]]]", "telepathy"], [1]],
  ])("jsonInputs reads %s by its use", (rest, inputs, expected) => {
    const { result } = hostQuery<number[]>(`[:find [?e ...] :in $ ${rest}]`, inputs, { db, jsonInputs: true });
    expect(result.sort()).toEqual(expected);
  });
});

describe("the host's functions", () => {
  const text = "[:find ?n :where [?e :name ?n] [(wanted? ?n)]]";

  test("the same text follows the functions that it is given", () => {
    for (const name of ["Storm", "Rogue"]) {
      expect(query(text, [db], { functions: { "wanted?": (n: string) => n === name } }).result).toEqual([[name]]);
    }
    expect(errorOf(() => q(text, db)).code).toBe("unknown-function");
  });

  test("one may read the database and return a relation", () => {
    const aged: QueryFunction = {
      arity: [1, 1],
      call: ([age], context) => q("[:find ?e ?n :in $ ?a :where [?e :age ?a] [?e :name ?n]]", context.db, age),
    };
    const found = hostQuery("[:find ?n :where [(aged 30) [[?e ?n]]] [?e :powers :weather]]", [db], {
      functions: { aged },
    });
    expect(found.rows).toEqual([["Storm"]]);
  });

  test("what one throws is placed, and kept as the cause", () => {
    const cause = new TypeError("no");
    const error = errorOf(() =>
      query(text, [db], {
        functions: {
          "wanted?": () => {
            throw cause;
          },
        },
      }),
    );
    expect(error).toMatchObject({
      code: "function-failed",
      message: "Line 1, column 32: [(wanted? ?n)] failed: no",
      cause,
    });
  });

  test("rules call the functions of their own run, not of an earlier one with the same text", () => {
    const answer = (rule: string, f: () => string) =>
      query("[:find ?y . :in % :where (r ?y)]", [`[[(r ?y) ${rule}]]`], { functions: { f } }).result;
    expect(answer("[(ground 1) ?y]", () => "first")).toBe(1);
    expect(answer("[(f) ?y]", () => "second")).toBe("second");
    expect(answer("[(f) ?y]", () => "third")).toBe("third");
  });

  test("a promise is not taken for a true result", () => {
    const error = errorOf(() => query(text, [db], { functions: { "wanted?": () => Promise.resolve(false) } }));
    expect(error).toMatchObject({ code: "function-failed", message: expect.stringContaining("promise") });
  });

  test("nothing inherited is a function", () => {
    expect(errorOf(() => query("[:find ?x :where [(constructor) ?x]]", [], { functions: {} })).code).toBe(
      "unknown-function",
    );
  });
});

test("a subquery runs for each of its arguments", () => {
  const oldest = "[(q [:find (max ?a) . :in $ ?p :where [?e :powers ?p] [?e :age ?a]] $ ?p) ?top]";
  expect(q(`[:find ?p ?top :where [5 :powers ?p] ${oldest}]`, db)).toEqual([[kw("flight"), 30]]);
});

describe("habits from DataScript", () => {
  test("a string names an attribute in a pattern, a scalar input and a function", () => {
    expect(ask('[:find ?a :where [?e "name" "Kitty"] [?e ":age" ?a]]')).toEqual(["[16]"]);
    expect(ask("[:find ?v :in $ ?a :where [3 ?a ?v]]", "age")).toEqual(["[16]"]);
    expect(ask('[:find ?n :where [?e :name ?n] [(missing? $ ?e "age")]]')).toEqual(['["Magneto"]']);
    expect(query('[:find ?e :where [?e "name"]]', [db]).warnings).toEqual([]);
  });

  test.each([
    ["[?e :name] (not [?e ?a])", "[[5]]"],
    ["[?e :name] (not-join [?e ?a] (or [?e ?a 30] [?e ?a 60]))", "[[3] [5]]"],
    ["(or [?e ?a 16] [?e ?a 60])", "[[1] [3]]"],
    ["[?e :name] (not-join [?e] [?e ?a 0])", "[[1] [2] [3] [4]]"],
  ])("an input names an attribute in %s", (clauses, expected) => {
    for (const attribute of ["age", kw("age")]) {
      expect(ask(`[:find ?e :in $ ?a :where ${clauses}]`, attribute)).toEqual(rowsOf(expected));
    }
  });

  test("a plain lookup ref starts a pattern in plain data", () => {
    const kitty = ["name", "Kitty"];
    expect(q({ find: ["?v"], where: [[kitty, "age", "?v"]] }, db)).toEqual([[16]]);
    expect(q({ find: ["?a"], where: [[kitty, "?a", 16]] }, db)).toEqual([[kw("age")]]);
    expect(q({ find: ["?v"], where: [[kitty, "?v"]] }, db)).toEqual([["Kitty"]]);
  });

  test("a plain lookup ref works inside a collection", () => {
    expect(ask("[:find ?a :in $ [?e ...] :where [?e :age ?a]]", [["xt/id", 3]])).toEqual(["[16]"]);
    expect(ask("[:find ?a :in $ [?e ...] :where [?e :age ?a]]", [["name", "Kitty"], 1])).toEqual(["[16]", "[60]"]);
    expect(ask('[:find ?e :where [?e :mentor ?m] [(ground ["name" "Storm"]) ?m]]')).toEqual(["[3]"]);
  });

  test("datoms are a source", () => {
    const { txData } = transact(db, [{ name: "Kitty", age: 17 }]);
    expect(rows(q("[:find ?v ?added :where [3 :age ?v _ ?added]]", txData))).toEqual(["[16 false]", "[17 true]"]);
    expect(q("[:find ?e :where [?e :age 16]]", datoms(db, "eavt"))).toEqual([[3]]);
  });

  test("collections inside a binding combine", () => {
    const given = [
      ["a", [1, 2], [3, 4]],
      ["b", [], [5]],
      ["c", [6], [7]],
    ];
    expect(rows(q("[:find ?k ?x ?y :in [[?k [?x ...] [?y ...]] ...]]", given))).toEqual(
      rowsOf('[["a" 1 3] ["a" 1 4] ["a" 2 3] ["a" 2 4] ["c" 6 7]]'),
    );
  });

  test("a set or a map can be called", () => {
    expect(ask("[:find ?e :where [?e :age ?a] [(#{16 60} ?a)]]")).toEqual(["[1]", "[3]"]);
    expect(ask("[:find ?n :where [5 :side ?s] [({:evil -1} ?s) ?n]]")).toEqual(["[-1]"]);
  });

  test("a collection of strings for a keyword attribute gets a warning", () => {
    const { warnings } = query("[:find ?e :in $ [?s ...] :where [?e :side ?s]]", [db, ["good"]]);
    expect(warnings).toMatchObject([{ code: "type-mismatch", hint: "Did you mean :good?" }]);
  });

  test("a subquery gets warnings too", () => {
    const { warnings } = query("[:find ?n :where [(q [:find ?n . :where [_ :naem ?n]] $) ?n]]", [db]);
    expect(warnings).toMatchObject([{ code: "unknown-attribute", column: 44, hint: "Did you mean :name?" }]);
  });

  test("what has no EDN form is refused with the engine's own error", () => {
    const urls = [new URL("a:b"), new URL("a:c")];
    expect(errorOf(() => q("[:find ?x :in [?x ...] :order-by ?x]", urls)).code).toBe("not-edn");
    expect(errorOf(() => q({ find: ["?x"], where: [[[Math.random], "?x"]] })).code).toBe("not-edn");
  });

  test("arguments in the wrong form are explained", () => {
    const text = "[:find ?e :where [?e :name]]";
    expect(errorOf(() => q(db as never, text)).hint).toContain("q(query, db)");
    expect(errorOf(() => query(text, db as never)).hint).toContain("query(text, [db])");
  });
});

import { describe, expect, test } from "vitest";
import { hostQuery, transactWith } from "../../../lib/datalog/host.ts";
import { datoms, dbWith, emptyDb, kw, pull, q, query, transact } from "../../../lib/datalog/index.ts";
import { errorOf } from "./support.ts";

const SCHEMA = `[
  {:db/id #db/id[:db.part/db] :db/ident :harbour :db.install/_partition :db.part/db}
  {:db/id #db/id[:db.part/db] :db/ident :boat/name :db/valueType :db.type/string :db/cardinality :db.cardinality/one
   :db/unique :db.unique/identity :db/fulltext true :db/doc "Its name." :db.install/_attribute :db.part/db}
  {:db/id #db/id[:db.part/db] :db/ident :boat/rig :db/valueType :db.type/ref :db/cardinality :db.cardinality/one
   :db.install/_attribute :db.part/db}
  {:db/id #db/id[:db.part/db -1] :db/ident :boat/tows :db/valueType :db.type/ref :db/cardinality :db.cardinality/many}
  [:db/add :db.part/db :db.install/attribute #db/id[:db.part/db -1]]
  {:db/id #db/id[:db.part/db] :db/ident :boat/flag :db/valueType :db.type/string :db.install/_attribute :db.part/db}
  [:db/add #db/id[:db.part/user] :db/ident :rig/sloop]
  [:db/add #db/id[:db.part/user] :db/ident :rig/ketch]]`;

const DATA = `[
  {:db/id #db/id [:harbour -100] :boat/name "Wren" :boat/rig :rig/sloop
   :boat/tows [#db/id [:harbour -101] #db/id [:harbour -102]]}
  {:db/id #db/id [:harbour -101] :boat/name "Tern" :boat/rig :rig/ketch}
  [:db/add -102 :boat/name "Auk"]
  {:db/id #db/id [:harbour] :boat/name "Skua"}]`;

const harbour = dbWith(dbWith(emptyDb(), SCHEMA), DATA);

describe("Datomic's older spelling", () => {
  test.each([
    ["a transaction", harbour],
    ["a schema", dbWith(emptyDb(SCHEMA), DATA)],
    ["a strict transaction", dbWith(transactWith(emptyDb(), SCHEMA, { declaredOnly: true }).dbAfter, DATA)],
  ])("loads as %s", (_, db) => {
    expect(pull(db, "[{:boat/rig [:db/ident]} {:boat/tows [:boat/name]}]", ["boat/name", "Wren"])).toEqual({
      "boat/rig": { "db/ident": kw("rig/sloop") },
      "boat/tows": [{ "boat/name": "Tern" }, { "boat/name": "Auk" }],
    });
    expect(q("[:find (count ?b) . :where [?b :boat/name]]", db)).toBe(4);
    expect(datoms(db, "eavt").filter(({ a }) => a.namespace === "db.install")).toEqual([]);
  });

  test("upserts, alters an attribute and names the transaction", () => {
    const { dbAfter, tempids } = transact(
      harbour,
      `[[:db/add #db/id [:harbour -1] :boat/flag "red"] {:db/id #db/id [:harbour -1] :boat/name "Wren"}
        {:db/id :boat/flag :db/cardinality :db.cardinality/many :db.alter/_attribute :db.part/db}
        {:db/id #db/id [:harbour] :boat/name "Wren" :boat/flag "blue"}
        {:db/id #db/id [:db.part/tx] :note "repainted"}]`,
    );
    expect(pull(dbAfter, "[:boat/name :boat/flag]", tempids["-1"])).toEqual({
      "boat/name": "Wren",
      "boat/flag": ["blue", "red"],
    });
    expect(pull(dbAfter, "[:note]", tempids["db/current-tx"])).toEqual({ note: "repainted" });
    expect(Object.keys(tempids)).toEqual(["-1", "db/current-tx"]);
  });
});

test.each(["datomic.tx", "datascript.tx"])("tempids has %s once the transaction uses it", (name) => {
  for (const item of [{ "db/id": name, note: "x" }, ["db/add", name, "note", "x"], { "boat/rig": name }]) {
    const { tempids } = transact(harbour, [item]);
    expect(tempids).toEqual({ [name]: tempids["db/current-tx"], "db/current-tx": expect.any(Number) });
  }
});

test("an addition may give its datom's transaction", () => {
  const { dbAfter, txData } = transact(emptyDb(), "[[:db/add 1 :depth 4 536870920] [:db/add 1 :width 2]]");
  expect(txData.map(({ tx }) => tx)).toEqual([536870920, 536870913]);
  expect(datoms(dbWith(dbAfter, "[[:db/retract 1 :width 2 536870913]]"), "eavt")).toEqual([txData[0]]);
  expect(errorOf(() => dbWith(dbAfter, '[[:db/add 1 :depth 4 "five"]]')).code).toBe("bad-operation");
});

test("a schema map is read by its values, as DataScript reads it", () => {
  const db = emptyDb("{:crew {:db/type :db.type/ref :count :db.cardinality/many}}");
  const crewed = dbWith(db, [{ crew: [{ name: "Ada" }] }]);
  expect(pull(crewed, "[{:crew [:name]}]", 1)).toEqual({ crew: [{ name: "Ada" }] });
});

describe("an attribute joins with its entity", () => {
  const RULES = `[[(named ?a ?i) [?a :db/ident ?i]] [(used ?a) [_ ?a]]
                  [(about ?e ?i) [?e ?a] (named ?a ?i)]]`;
  const WREN = '[?e :boat/name "Wren"]';
  const ALL = ["boat/name", "boat/rig", "boat/tows"];

  test.each([
    [`${WREN} [?e ?a] [?a :db/ident ?i]`, ALL],
    [`[?a :db/ident ?i] [?e ?a] ${WREN}`, ALL],
    [`${WREN} [?e ?i] [?i :db/valueType :db.type/ref]`, ["boat/rig", "boat/tows"]],
    [`${WREN} [?e ?i] (not [?i :db/doc])`, ["boat/rig", "boat/tows"]],
    [`${WREN} [?e ?i] (or [?i :db/doc] [?i :db/cardinality :db.cardinality/many])`, ["boat/name", "boat/tows"]],
    ["[?a :db/valueType] [?a :db/ident ?i] (not [_ ?a])", ["boat/flag"]],
    ["[?a :db/valueType] [?a :db/ident ?i] (not (used ?a))", ["boat/flag"]],
    ['[?a :db/ident ?i] (or-join [?a] [_ ?a "Wren"] [_ ?a "Tern"])', ["boat/name"]],
    [`${WREN} [?e ?a] (named ?a ?i)`, ALL],
    [`${WREN} (about ?e ?i)`, ALL],
    [`[(q [:find [?j ...] :where ${WREN} [?e ?a] [?a :db/ident ?j]] $) [?i ...]]`, ALL],
  ])("in %s", (where, names) => {
    const { result, warnings } = query<unknown[]>(`[:find [?i ...] :in $ % :where ${where}]`, [harbour, RULES]);
    expect(new Set(result)).toEqual(new Set(names.map((name) => kw(name))));
    expect([result.length, warnings]).toEqual([names.length, []]);
  });

  test("when it is an input, and when an entity has the keyword for its id", () => {
    const text = "[:find ?doc . :in $ ?a :where [_ ?a] [?a :db/doc ?doc]]";
    expect([q(text, harbour, kw("boat/name"))]).toEqual(["Its name."]);
    const labelled = dbWith(harbour, '[{:xt/id :depth :label "Depth"} {:depth 3}]');
    expect(q("[:find ?label :where [_ ?a 3] [?a :label ?label]]", labelled)).toEqual([["Depth"]]);
  });

  test("but the second column of a collection is no attribute", () => {
    const text = "[:find ?n :in $ $pairs :where [$pairs _ ?b] [?b :boat/name ?n]]";
    const { plan } = hostQuery(text, [harbour, [[0, [kw("boat/name"), "Auk"]]]], { explain: true });
    expect(plan?.map(({ operation }) => operation)).not.toContain("or");
    expect(q(text, harbour, [[0, [kw("boat/name"), "Auk"]]])).toEqual([["Auk"]]);
  });
});

test.each([
  ["[[:boat/name ?t] :boat/rig] [(identity ?t) ?n]", ["Tern"]],
  ["[?e :boat/tows [:boat/name ?t]] [?e :boat/name ?n]", ["Wren"]],
  ["(tows ?e [:boat/name ?t]) [?e :boat/name ?n]", ["Wren"]],
  ['[_ :boat/name ?n] (not [[:boat/name "Wren"] :boat/tows [:boat/name ?n]])', ["Skua", "Wren"]],
])("a lookup ref may hold a variable: %s", (where, names) => {
  const rules = "[[(tows ?a ?b) [?a :boat/tows ?b]]]";
  expect(q<string[]>(`[:find [?n ...] :in $ % ?t :where ${where}]`, harbour, rules, "Tern").sort()).toEqual(names);
});

// What the random programs do not reach. Most tests run on DataScript too, which shows that they ask the right thing.

import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import ours, * as named from "../../lib/datascript/index.ts";
import { errorOf } from "../datalog/db/support.ts";

const theirs = createRequire(import.meta.url)("datascript") as typeof ours;

const SCHEMA = {
  ":hero/name": { ":db/unique": ":db.unique/identity" },
  mentor: { ":db/valueType": ":db.type/ref" },
  cape: { ":db/valueType": ":db.type/ref", ":db/isComponent": true },
  "row+seat": { ":db/tupleAttrs": ["row", "seat"], ":db/unique": ":db.unique/identity" },
};
const HEROES = [
  { ":hero/name": "Storm", age: 30, row: 1, seat: 2, cape: { colour: "white" } },
  { ":hero/name": "Kitty", age: 19, mentor: [":hero/name", "Storm"], home: { city: "Deerfield" } },
];

test("offers each of DataScript's functions, by name and as the default", () => {
  expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
  expect(Object.keys(named).sort()).toEqual([...Object.keys(theirs), "default"].sort());
});

describe.each([
  ["ours", ours],
  ["DataScript", theirs],
])("%s", (_, d) => {
  const db = d.db_with(d.empty_db(SCHEMA), HEROES);

  test("calls listeners by key, until they are removed, and not for a failed transaction", () => {
    const conn = d.conn_from_db(db);
    const heard = [];
    const key = d.listen(conn, () => heard.push("first"));
    d.listen(conn, "log", () => heard.push("replaced"));
    d.listen(conn, "log", (report) => heard.push([report.db_after === d.db(conn), report.tx_meta]));
    const report = d.transact(conn, [[":db/add", 1, "age", 31]]);
    d.unlisten(conn, key);
    expect(() => d.transact(conn, [{ age: 1 }, { age: null }])).toThrow();
    expect(d.db(conn)).toBe(report.db_after);
    d.reset_conn(conn, db, "back");
    expect(heard).toEqual(["first", [true, null], [true, "back"]]);
    expect([report.db_before, d.db(conn)]).toEqual([db, db]);
  });

  test("queries the datoms of a report", () => {
    const { tx_data } = d.transact(d.conn_from_db(db), [[":db/add", 1, "age", 31]]);
    expect(tx_data.map(({ v, tx }) => [v, tx])).toEqual([
      [30, -536870914],
      [31, 536870914],
    ]);
    expect(d.q('[:find ?v . :where [_ "age" ?v _ false]]', tx_data)).toBe(30);
  });

  test("gives a transaction function the database so far", () => {
    const older = (now, id, years) => [{ ":db/id": id, age: d.entity(now, id).get("age") + years }];
    const after = d.db_with(db, [{ ":db/id": 1, age: 40 }, [":db.fn/call", older, 1, 2]]);
    expect(d.entity(after, 1).get("age")).toBe(42);
  });

  test("upserts by a composite tuple or its parts", () => {
    for (const key of [{ "row+seat": [1, 2] }, { row: 1, seat: 2 }]) {
      const { tempids, db_after } = d.transact(d.conn_from_db(db), [{ ":db/id": -1, age: 50, ...key }]);
      expect([d.resolve_tempid(tempids, -1), d.entity(db_after, ["row+seat", [1, 2]]).get("age")]).toEqual([1, 50]);
    }
  });

  test("takes functions, objects, lookup refs and several databases as inputs", () => {
    const limits = { least: 20 };
    const isAdult = (source, given, id) => given === limits && d.entity(source, id).get("age") >= given.least;
    expect(d.q('[:find [?e ...] :in $ ?f ?l :where [?e "age"] [(?f $ ?l ?e)]]', db, isAdult, limits)).toEqual([1]);
    const product = (values) => [...values].reduce((a, b) => a * b);
    expect(d.q('[:find (aggregate ?f ?n) . :in $ ?f :where [_ "age" ?n]]', db, product)).toBe(570);
    expect(d.q('[:find ?n . :in $ [?e ...] :where [?e "age" ?n]]', db, [[":hero/name", "Kitty"]])).toBe(19);
    expect(d.q('[:find ?e . :where [?e "mentor" [":hero/name" "Storm"]]]', db)).toBe(3);
    const other = d.init_db([[1, "age", 31]]);
    expect(d.q("[:find ?a ?v ?w :in $a $b :where [$a ?e ?a ?v] [$b ?e ?a ?w]]", db, other)).toEqual([["age", 30, 31]]);
    const asEntity = (source, id) => d.entity(source, id);
    expect(d.q('[:find ?x . :in $ ?f :where [?e "home"] [(?f $ ?e) ?x]]', db, asEntity).get("age")).toBe(19);
  });

  test("writes keywords in results as DataScript does", () => {
    expect(d.q('[:find (pull ?e [:db/id]) . :where [?e "home"]]', db)).toEqual({ id: 3 });
    expect(d.pull(db, '[["none" :default :a/b]]', 1)).toEqual({ none: ":a/b" });
    expect(d.pull(db, '[{"_cape" ["age"]}]', 2)).toEqual({ _cape: { age: 30 } });
  });

  test("has entities that read like maps", () => {
    const kitty = d.touch(d.entity(db, 3));
    expect([d.entity_db(kitty), kitty.has("age"), kitty.has("cape")]).toEqual([db, true, false]);
    expect(new Map(kitty).get("mentor").equiv(d.entity(db, 1))).toBe(true);
    expect([...kitty.keys()].sort()).toEqual([":hero/name", "age", "home", "mentor"]);
    expect([d.entity(db, 99), d.entity(db, null), d.entity(db, [":hero/name", "Nobody"])]).toEqual([null, null, null]);
  });

  test("stacks filters over the whole database, and will not change one", () => {
    const seen = new Set();
    const ages = d.filter(db, (_, { a }) => a === "age");
    const adults = d.filter(ages, (whole, { v }) => seen.add(whole) && v > 20);
    expect(d.datoms(adults, ":eavt").map(({ v }) => v)).toEqual([30]);
    expect([[...seen], d.is_filtered(adults), d.is_filtered(db)]).toEqual([[db], true, false]);
    expect(() => d.db_with(adults, [])).toThrow(/filtered/i);
  });

  test("numbers on from the datoms that it was given", () => {
    const conn = d.conn_from_datoms([{ e: 2, a: "mentor", v: 7, tx: 536870920 }], SCHEMA);
    expect(d.transact(conn, [{ age: 1 }]).tx_data).toMatchObject([{ e: 8, tx: 536870921 }]);
  });

  test("makes UUIDs that tell their time", () => {
    const [before, uuid, after] = [Date.now(), d.squuid(), Date.now()];
    expect(uuid).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    expect(d.squuid_time_millis(uuid)).toBeGreaterThan(before - 1000);
    expect(d.squuid_time_millis(uuid)).toBeLessThanOrEqual(after);
    expect(d.squuid()).not.toBe(uuid);
  });
});

describe("a serialised database", () => {
  test("keeps the values that JSON lacks, and those that init_db was given", () => {
    const values = [NaN, -Infinity, new Date(5), [1, { "a b": [2] }], { city: "Cairo" }];
    const saved = theirs.serializable(theirs.init_db(values.map((value, at) => [at + 1, "value", value])));
    const opened = ours.from_serializable(JSON.parse(JSON.stringify(saved)));
    expect(ours.datoms(opened, ":eavt").map(({ v }) => v)).toEqual(values);
    const back = theirs.from_serializable(JSON.parse(JSON.stringify(ours.serializable(opened))));
    expect(theirs.pull_many(back, '["value"]', [1, 2, 3, 4, 5])).toEqual(values.map((value) => ({ value })));
  });

  test("opens from a Clojure program, whose attributes are keywords", () => {
    const db = ours.from_serializable({
      ...ours.serializable(ours.empty_db()),
      count: 2,
      schema: "{:hero/name #:db{:unique :db.unique/identity}}",
      attrs: [":hero/name", ":hero/side"],
      keywords: [":side/good"],
      eavt: [
        [1, 0, "Storm", 1],
        [1, 1, [0, 0], 1],
      ],
    });
    expect(ours.pull(db, "[:hero/side]", [":hero/name", "Storm"])).toEqual({ ":hero/side": ":side/good" });
    expect(ours.q("[:find ?n . :where [_ :hero/name ?n]]", db)).toBe("Storm");
  });
});

test("reads return copies, so a caller cannot change the database", () => {
  const db = ours.db_with(ours.empty_db(), [{ home: { cities: ["Cairo"] } }]);
  ours.entity(db, 1).get("home").cities.push("Harlem");
  expect(ours.datoms(db, ":eavt")[0].v).toEqual({ cities: ["Cairo"] });
});

const db = ours.db_with(ours.empty_db(SCHEMA), HEROES);
const saved = ours.serializable(db);

test("the datoms of a report can be transacted again", () => {
  const { tx_data, db_after } = ours.transact(ours.conn_from_db(db), [{ ":db/id": 1, age: 31 }, { age: 5 }]);
  expect(ours.serializable(ours.db_with(db, tx_data))).toEqual(ours.serializable(db_after));
});

test("a nested map keeps its own value for the key that links it back", () => {
  const schema = { ally: { ":db/valueType": ":db.type/ref", ":db/cardinality": ":db.cardinality/many" } };
  const linked = ours.db_with(ours.empty_db(schema), [{ ":db/id": 1, _ally: { ":db/id": 2, ally: [3] } }]);
  expect(ours.q('[:find [?e ...] :where [2 "ally" ?e]]', linked).sort()).toEqual([1, 3]);
});

test.each([
  ["not-a-database", () => ours.q('[:find ?e :where [?e "age"]]', structuredClone(db))],
  ["not-a-database", () => ours.q('[:find ?e :where [?e "age"]]', ours.create_conn())],
  ["not-a-database", () => ours.q('[:find ?n :where [_ "age" ?n]]', saved)],
  ["not-a-database", () => ours.datoms(saved, ":eavt")],
  ["not-a-connection", () => ours.transact(db, [])],
  ["bad-listener", () => ours.listen(ours.create_conn(), "key")],
  ["bad-datom", () => ours.db_with(db, structuredClone(ours.datoms(db, ":eavt")))],
  ["bad-datom", () => ours.init_db([{ name: "Storm" }])],
  ["bad-datom", () => ours.init_db([null])],
  ["bad-datom", () => ours.from_serializable({ ...saved, eavt: saved.eavt.with(0, [1, 99, "x", 1]) })],
  ["bad-datom", () => ours.from_serializable({ ...saved, eavt: saved.eavt.with(0, [1, 0, [9], 1]) })],
  ["unreadable-database", () => ours.from_serializable(JSON.stringify(saved))],
  ["unreadable-database", () => ours.from_serializable({ ...saved, eavt: [] })],
  ["bad-schema", () => ours.empty_db({ age: { ":db/valueType": ":db.type/long" } })],
  ["bad-schema", () => ours.empty_db({ age: { ":db/cardinality": ":db.cardinality/several" } })],
  ["bad-schema", () => ours.empty_db("age")],
  ["bad-transaction", () => ours.db_with(db, { age: 1 })],
  ["unknown-operation", () => ours.db_with(db, [["db/add", 1, "age", 1]])],
  ["bad-entity-id", () => ours.db_with(db, [[":db/retract", -1, "age", 1]])],
  ["not-edn", () => ours.db_with(db, [{ photo: new Uint8Array(1) }])],
  ["bad-index", () => ours.datoms(db, ":vaet")],
  ["bad-index", () => ours.index_range(db, "age", 1, 2)],
])("refuses with %s (%#)", (code, action) => {
  expect(errorOf(action).code).toBe(code);
});

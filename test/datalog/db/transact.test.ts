import { describe, expect, test } from "vitest";
import { transactWith } from "../../../lib/datalog/host.ts";
import { type Db, dbWith, emptyDb, kw, parseEdn, printEdn, pull, transact } from "../../../lib/datalog/index.ts";
import { blank, errorOf, facts, heroes } from "./support.ts";

describe("input", () => {
  test("text, parsed EDN and plain JavaScript mean the same", () => {
    const text = '[{:name "Rogue" :mentor [:name "Storm"] :nemesis [:name "Kitty"]} [:db/retract 1 :age 30]]';
    const plain = [
      { name: "Rogue", mentor: ["name", "Storm"], nemesis: [":name", "Kitty"], age: undefined },
      null,
      ["db/retract", 1, ":age", 30],
    ];
    expect(facts(dbWith(heroes, parseEdn(text)))).toEqual(facts(dbWith(heroes, text)));
    expect(facts(dbWith(heroes, plain))).toEqual(facts(dbWith(heroes, text)));
  });

  test("changing a value after it was stored does not change the database", () => {
    const [route, when] = [[1, { stop: 2 }], new Date(0)];
    const db = dbWith(blank, [{ "db/id": 1, route, when }]);
    route.push(3);
    when.setTime(5);
    expect(pull(db, ["route", "when"], 1)).toEqual({ route: [1, { stop: 2 }], when: new Date(0) });
  });

  test("__proto__ is an ordinary attribute, tempid and value", () => {
    const report = transact(blank, '[{:db/id "__proto__" :__proto__ {:__proto__ 1}}]');
    expect(Object.entries(report.tempids)).toContainEqual(["__proto__", 1]);
    expect(JSON.stringify(pull(report.dbAfter, "[:__proto__]", 1))).toBe('{"__proto__":{"__proto__":1}}');
  });
});

describe("the report", () => {
  test("lists what changed, and leaves out what was so already", () => {
    const { txData, tempids, dbBefore } = transact(heroes, '[{:db/id "s" :name "Storm" :age 31} {:db/id -1 :age 5}]');
    const tx = tempids["db/current-tx"];
    expect(dbBefore).toBe(heroes);
    expect(tempids).toEqual({ s: 1, "-1": 12, "db/current-tx": 536870914 });
    expect(txData).toEqual([
      { e: 1, a: kw("age"), v: 30, tx, added: false },
      { e: 1, a: kw("age"), v: 31, tx, added: true },
      { e: 12, a: kw("age"), v: 5, tx, added: true },
    ]);
  });

  test("its datoms make a transaction with the same effect", () => {
    const { txData, dbAfter } = transact(heroes, '[[:db/retractEntity 1] {:name "Rogue" :mentor 2}]');
    expect(facts(dbWith(heroes, txData))).toEqual(facts(dbAfter));
  });

  test("its datoms are plain data, so that flipped copies undo it", () => {
    const { txData, dbAfter } = transact(heroes, '[{:name "Storm" :age 31}]');
    const undo = txData.map((datom) => ({ ...datom, added: !datom.added })).reverse();
    expect(facts(dbWith(dbAfter, undo))).toEqual(facts(heroes));
    expect(facts(dbWith(heroes, printEdn(txData)))).toEqual(facts(dbAfter));
  });
});

describe("new entities", () => {
  test("never take the id of one that was retracted or is only referred to", () => {
    const db = dbWith(heroes, "[[:db/retractEntity 11] [:db/add 1 :mentor 40]]");
    expect(transact(db, '[{:db/id "n" :age 1}]').tempids.n).toBe(41);
  });

  test("keep clear of the ids of transactions", () => {
    const db = dbWith(heroes, [{ "db/id": 536870912, age: 1 }]);
    expect(transact(db, '[{:db/id "n" :age 1}]').tempids.n).toBe(4);
  });

  test("start where the host says, and pass over ids in use, named or taken", () => {
    const tx = '[{:db/id 12 :mentor "a"} {:db/id "a" :age 1} {:db/id "b" :age 2}]';
    const report = transactWith(heroes, tx, { txId: 7, nextEntityId: 10, isTaken: (id) => id === 14 });
    expect(report).toMatchObject({ tempids: { a: 13, b: 15, "db/current-tx": 536870920 }, nextEntityId: 16 });
    expect(report.changed).toEqual([12, 13, 15]);
  });
});

describe("upserts", () => {
  test("thousands of tempids may be referred to before they turn out to be known entities", () => {
    const names = Array.from({ length: 5000 }, (_, nth) => `hero ${nth}`);
    const db = dbWith(
      blank,
      names.map((name) => ({ name })),
    );
    const after = dbWith(db, [{ name: "Fan", nemesis: names }, ...names.map((name) => ({ "db/id": name, name }))]);
    const fan = pull<{ nemesis: { name: string }[] }>(after, "[{(:nemesis :limit nil) [:name]}]", ["name", "Fan"]);
    expect(fan?.nemesis.map(({ name }) => name)).toEqual(names);
  });

  test("a unique value does not clash with itself while its tempid is undecided", () => {
    const db = dbWith(heroes, '[[:db/add "s" :badge 8] [:db/add "t" :name "Storm"] [:db/add "s" :name "Storm"]]');
    expect(pull(db, "[:badge]", 1)).toEqual({ badge: 8 });
  });

  test("tempids merge along a chain", () => {
    const tx = `[{:db/id "a" :age 1} {:db/id "b" :email "new"} [:db/add "a" :email "new"] [:db/add "b" :name "Storm"]]`;
    const { tempids, dbAfter } = transact(heroes, tx);
    expect(tempids).toMatchObject({ a: 1, b: 1 });
    expect(pull(dbAfter, "[:age :email]", 1)).toEqual({ age: 1, email: "new" });
  });

  test("a reference that is an identity upserts, also as a nested map", () => {
    const schema =
      "{:name {:db/unique :db.unique/identity} :of {:db/valueType :db.type/ref :db/unique :db.unique/identity}}";
    const db = dbWith(emptyDb(schema), '[{:of {:name "Storm"} :level 1} {:of {:name "Storm"} :level 2}]');
    expect(facts(db)).toEqual(["1 :level 2", "1 :of 2", '2 :name "Storm"']);
  });
});

describe("references", () => {
  test("a reverse attribute takes nested maps, lookup refs and ids", () => {
    const db = dbWith(heroes, '[{:db/id 3 :_mentor [{:name "Leech"} [:name "Kitty"] 1]} [:db/add 1 :_nemesis 2]]');
    expect(pull(db, "[{:_mentor [:name]}]", 3)).toEqual({
      _mentor: [{ name: "Storm" }, { name: "Kitty" }, { name: "Leech" }],
    });
    expect(facts(db, 2)).toContain("2 :nemesis 1");
  });

  test("two idents in a vector are two entities, not a lookup ref", () => {
    const db = dbWith(heroes, "[{:db/id 2 :db/ident :shadowcat} {:db/id 1 :nemesis [:shadowcat :the-morlock]}]");
    expect(pull(db, "[:nemesis]", 1)).toEqual({ nemesis: [{ "db/id": 2 }, { "db/id": 3 }] });
  });

  test("retracting an entity takes its components and the references to it", () => {
    expect(facts(dbWith(heroes, '[[:db/retractEntity [:name "Storm"]]]'))).toEqual([
      '2 :email "kitty@example.org"',
      '2 :name "Kitty"',
      "2 :nemesis 3",
      '3 :name "Callisto"',
      "3 :nemesis 2",
      "3 :db/ident :the-morlock",
    ]);
  });

  test("a very long chain of components is retracted whole", () => {
    const chain = Array.from({ length: 20_000 }, (_, nth) => ({ "db/id": nth + 1, gear: nth + 2 }));
    expect(facts(dbWith(dbWith(blank, chain), [["db/retractEntity", 1]]))).toEqual([]);
  });
});

describe("transaction functions", () => {
  const birthday = (db: Db, name: string) => [{ name, age: (pull(db, ["age"], ["name", name])?.age as number) + 1 }];

  test("see the items before them, in each way of calling one", () => {
    const db = dbWith(heroes, [
      ["db.fn/call", birthday, "Storm"],
      (current: Db) => birthday(current, "Storm"),
      { "db/ident": "birthday", "db/fn": birthday },
      ["birthday", "Storm"],
    ]);
    expect(pull(db, ["age"], 1)).toEqual({ age: 33 });
  });

  test("get a value that the rest of the transaction leaves alone", () => {
    let seen = blank;
    dbWith(heroes, [["db/add", 1, "powers", "rain"], (db: Db) => ((seen = db), null), ["db/retract", 1, "powers"]]);
    expect(pull(seen, ["powers"], 1)).toEqual({ powers: ["rain", kw("flight"), kw("wind")] });
  });

  test("may not call themselves without end", () => {
    const forever = () => [forever];
    expect(errorOf(() => dbWith(blank, [forever])).code).toBe("nesting-limit");
  });
});

describe("errors", () => {
  test.each([
    ["[[:db/ad 1 :age 5]]", "unknown-operation", 3, "Did you mean :db/add?"],
    ["[[:db/add 1 :age]]", "bad-operation", 2, "Write [:db/add entity attribute value]."],
    ["[:db/add 1 :age 5]", "bad-transaction", 2, expect.stringContaining("two opening brackets")],
    ["{:age 5}", "bad-transaction", 1, "Put the map in a vector."],
    ["[{:db/id 1 :age nil}]", "nil-value", 12, "Leave the attribute out, or retract it."],
    ["[[:db/add 1 :mentor :the-morlok]]", "entity-not-found", 21, "Did you mean :the-morlock?"],
    ['[[:db/add [:nmae "Storm"] :age 1]]', "lookup-ref-not-unique", 11, "Did you mean :name?"],
    ['[[:db/retractEntity "Storm"]]', "misplaced-tempid", 21, expect.stringContaining("[:xt/id")],
    ['[{:db/id 1 :mentor "Xavier"}]', "unused-tempid", 20, expect.stringContaining("lookup ref")],
    ["[[:db/add 1.5 :age 1]]", "bad-entity-id", 11, expect.any(String)],
    ["[[:db/add 1 5 5]]", "bad-attribute", 13, expect.any(String)],
    ["[[:db/add 2 :badge 7]]", "unique-conflict", 20, undefined],
    ['[{:name "Storm" :email "kitty@example.org"}]', "upsert-conflict", 2, undefined],
    ["[[:db/cas 1 :age 29 31]]", "cas-failed", 2, undefined],
    ["[[:db/add 1 :age 5]", "edn-syntax", 1, "Add a ]."],
  ])("%s is %s", (tx, code, column, hint) => {
    expect(errorOf(() => dbWith(heroes, tx))).toMatchObject({ code, line: 1, column, hint });
  });

  test("point into the item at fault, and leave the database as it was", () => {
    const before = facts(heroes);
    const error = errorOf(() => dbWith(heroes, "[[:db/add 1 :age 7]\n [:db/add 2 :badge 7]]"));
    expect(error.message).toBe("Line 2, column 20: :badge is unique, and entity 1 already has 7.");
    expect(error.kind).toBe("conflict");
    expect(facts(heroes)).toEqual(before);
  });

  test("refuse JavaScript that is not data", () => {
    const cycle: Record<string, unknown> = {};
    cycle.mentor = cycle;
    expect(errorOf(() => dbWith(blank, [cycle as never])).code).toBe("nesting-limit");
    for (const value of [cycle, () => null, new Date(NaN), [Symbol("x")], new URL("http://localhost")]) {
      expect(errorOf(() => dbWith(blank, [{ note: value as never }])).code).toBe("not-edn");
    }
    expect(errorOf(() => dbWith(transact(blank, []) as never, [])).code).toBe("not-a-database");
  });
});

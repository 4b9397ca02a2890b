import { describe, expect, test } from "vitest";
import { runAtOnce } from "../../../lib/support/task.ts";
import {
  attributeCounts,
  attributes,
  checkDocuments,
  compact,
  datomCount,
  distinctValues,
  type DocumentChange,
  documentOf,
  loadDb,
  saveDb,
  withDocuments,
} from "../../../lib/datalog/host.ts";
import { datoms, type Db, dbWith, type EdnRecord, emptyDb, kw, parseEdn, pull } from "../../../lib/datalog/index.ts";
import { randomValue } from "../../edn/generate.ts";
import { Random } from "../../helpers/random.ts";
import { errorOf, facts, heroes } from "./support.ts";

const changes = (text: string, txId = 0): DocumentChange[] =>
  (parseEdn(text) as EdnRecord[]).map((document) => ({ id: document["xt/id"], document, txId }));
const put = (db: Db, text: string, txId = 0): Db => withDocuments(db, changes(text, txId));
const entityIds = (db: Db) => datoms(db, "aevt", "xt/id").map(({ e }) => e);

describe("documents", () => {
  test("a vector or set is a datom for each element; nil, maps and lists are values; an id is any value", () => {
    const db = put(emptyDb(), '[{:xt/id {:k 1} :a [2 1 2] :b nil :c {:d [1]} :e (1 2) :f []} {:xt/id "s" :a #{[1]}}]');
    expect(facts(db)).toEqual([
      '"s" :a [1]',
      ...[":a 1", ":a 2", ":b nil", ":c {:d [1]}", ":e (1 2)"].map((fact) => `{:k 1} ${fact}`),
    ]);
  });

  test("replace all that the entity had, and give all its datoms their transaction", () => {
    const db = put(put(emptyDb(), "[{:xt/id :x :a [1 2] :b 1}]"), "[{:xt/id :x :a [2 3]}]", 5);
    expect(datoms(db, "eavt").map(({ v, tx }) => [v, tx])).toEqual([
      [2, 536870918],
      [3, 536870918],
    ]);
    expect(facts(withDocuments(db, [{ id: kw("x"), document: null, txId: 6 }]))).toEqual([]);
  });

  test("made from entities give the same datoms back, attributes and tuples included, in any order", () => {
    const db = dbWith(
      emptyDb(),
      `[{:db/ident :tags :db/cardinality :db.cardinality/many}
        {:db/ident :spot :db/valueType :db.type/tuple :db/tupleType :db.type/long}
        {:db/ident :a+b :db/tupleAttrs [:a :b]}
        {:tags [[1] 2] :spot [3 4] :route [5 6] :set #{7} :a 8}]`,
    );
    const all = entityIds(db).map((id) => ({ id, document: documentOf(db, id) ?? null, txId: 0 }));
    const replayed = withDocuments(emptyDb(), all.reverse());
    expect(datoms(replayed, "eavt")).toEqual(datoms(db, "eavt"));
    expect(attributes(replayed)).toEqual(attributes(db));
  });

  test(":xt/id holds for every entity, and is a real datom only where there is no other", () => {
    const db = put(emptyDb(), "[{:xt/id :bare} {:xt/id :full :a 1}]");
    expect(facts(db)).toEqual([":bare :xt/id :bare", ":full :a 1"]);
    expect(entityIds(db)).toEqual([kw("bare"), kw("full")]);
    const after = dbWith(db, '[[:db/add :bare :a 2] [:db/retractEntity :full] {:xt/id "new"}]');
    expect(facts(after)).toEqual(['"new" :xt/id "new"', ":bare :a 2"]);
    expect(entityIds(after)).toEqual(["new", kw("bare")]);
    expect(pull(dbWith(after, '[[:db/add [:xt/id "new"] :a 3]]'), "[:xt/id :a]", "new")).toEqual({
      "xt/id": "new",
      a: 3,
    });
  });

  const declared = put(
    emptyDb(),
    '[{:xt/id 1 :db/ident :name :db/valueType :db.type/string :db/unique :db.unique/identity} {:xt/id 2 :name "Storm" :n 1}]',
  );

  test.each([
    ["[{:xt/id 3 :name :storm}]", "wrong-type"],
    ["[{:xt/id 3 :name nil}]", "wrong-type"],
    ['[{:xt/id 3 :name ["A" "B"]}]', "wrong-cardinality"],
    ['[{:xt/id 3 :name "Storm"}]', "unique-conflict"],
    ["[{:xt/id 3 :db/ident :name}]", "unique-conflict"],
    ["[{:xt/id 3 :db/ident :n :db/valueType :db.type/string}]", "wrong-type"],
    ["[{:xt/id 1}]", "attribute-in-use"],
  ])("the check refuses %s", (text, code) => {
    expect(errorOf(() => checkDocuments(declared, changes(text))).code).toBe(code);
  });

  test("the check lets a unique value move", () => {
    const after = checkDocuments(declared, changes('[{:xt/id 3 :name "Storm"} {:xt/id 2 :name "Ororo"}]'));
    expect(pull(after, "[:db/id]", ["name", "Storm"])).toEqual({ "db/id": 3 });
  });
});

test("a database describes its size and its values", () => {
  const db = dbWith(heroes, "[[:db/retract 1 :age] [:db/add 2 :powers :flight]]");
  expect(datomCount(db)).toBe(facts(db).length);
  expect([attributeCounts(db).get("powers"), attributeCounts(db).has("age")]).toEqual([3, false]);
  expect(distinctValues(db, "powers")).toEqual([kw("flight"), kw("wind")]);
});

describe("a saved database", () => {
  const random = new Random(3);
  const documents = random.some(300, 300, (nth) => ({
    id: `doc ${nth}`,
    document: { v: randomValue(random) },
    txId: nth,
  }));
  const db = dbWith(withDocuments(heroes, documents), "[{:xt/id :attr :db/ident :rank :db/valueType :db.type/long}]");

  test("loads, from any offset in a buffer, as the same facts, schema and counters", () => {
    const loaded = loadDb(Uint8Array.from([0, ...saveDb(db)]).subarray(1));
    const tx = '[{:name "Storm" :rank 1} {:name "Rogue"} [:db/add :rank :db/doc "Rank."]]';
    expect(datoms(dbWith(loaded, tx), "eavt")).toEqual(datoms(dbWith(db, tx), "eavt"));
    expect(attributes(dbWith(loaded, tx))).toEqual(attributes(dbWith(db, tx)));
  });

  test("holds nothing that was retracted, and neither does a compacted one", () => {
    const after = dbWith(dbWith(db, '[{:db/id 50 :secret/identity "Bruce Wayne"}]'), "[[:db/retractEntity 50]]");
    expect(new TextDecoder().decode(saveDb(after))).not.toMatch(/Bruce|secret/);
    expect(runAtOnce(compact(after)).values.nextId).toBeLessThan(after.values.nextId);
    expect(datoms(runAtOnce(compact(after)), "eavt")).toEqual(datoms(after, "eavt"));
  });
});

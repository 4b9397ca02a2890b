import { describe, expect, test } from "vitest";
import { attribute, attributes, transactWith } from "../../../lib/datalog/host.ts";
import { dbWith, emptyDb, kw, pull, Uuid } from "../../../lib/datalog/index.ts";
import { errorOf, facts } from "./support.ts";

const UUID = "f81d4fae-7dec-11d0-a765-00a0c91e6bf6";

describe("a schema map", () => {
  test("adds no datoms, and may be plain JavaScript, DataScript's spelling included", () => {
    const db = emptyDb({ tags: { "db/cardinality": "db.cardinality/many" }, id: { ":db/unique": ":db.unique/value" } });
    expect(facts(db)).toEqual([]);
    expect(attributes(db)).toMatchObject([
      { name: "tags", many: true },
      { name: "id", unique: "value" },
    ]);
  });

  test("may hold Datomic's other keys", () => {
    const db = emptyDb(
      "[{:db/ident :a :db/valueType :db.type/string :db/fulltext true :db/noHistory true :db/index true}]",
    );
    expect(attributes(db)).toMatchObject([{ name: "a", valueType: "string" }]);
  });

  test.each([
    ["{:a {:db/valueType :db.type/strng}}", "Did you mean :db.type/string?"],
    ["{:a {:db/unqiue :db.unique/value}}", "Did you mean :db/unique?"],
    ["[{:db/ident :a :db/valuetype :db.type/long}]", "Did you mean :db/valueType?"],
    ["{:a {:db/cardinality :many}}", "Choose one of :db.cardinality/one, :db.cardinality/many."],
    ["{:a {:db/isComponent true}}", "Add :db/valueType :db.type/ref."],
    ["{:a {:db/valueType :db.type/tuple}}", undefined],
    ["{:a {:db/tupleAttrs []}}", undefined],
    ["{:a {:db/tupleAttrs :b}}", undefined],
    ["{:a {:db/tupleAttrs [:b]} :b {:db/cardinality :db.cardinality/many}}", undefined],
    ["{:a {:db/tupleAttrs [:b]} :b {:db/tupleAttrs [:c]}}", undefined],
    ["{:db/id {}}", undefined],
    ["{:a 1}", undefined],
    ["[:a]", undefined],
  ])("%s is refused", (schema, hint) => {
    expect(errorOf(() => emptyDb(schema))).toMatchObject({ code: "bad-schema", line: 1, hint });
  });
});

describe("value types", () => {
  const typed = (type: string) => emptyDb(`{:a {:db/valueType :db.type/${type} :db/unique :db.unique/identity}}`);

  test.each([
    ["keyword", "race/human", kw("race/human")],
    ["keyword", ":good", kw("good")],
    ["instant", "1963-09-01", new Date("1963-09-01")],
    ["uuid", UUID, Uuid.parse(UUID)],
    ["double", 3, 3],
    ["long", 3n, 3],
  ])("a %s takes %s, also in a lookup ref", (type, given, stored) => {
    expect(pull(dbWith(typed(type), [{ a: given }]), ["a"], ["a", given])).toEqual({ a: stored });
  });

  test.each([
    ["string", "1"],
    ["long", "1.5"],
    ["long", "9223372036854775808"],
    ["double", '"1"'],
    ["boolean", "0"],
    ["keyword", '""'],
    ["instant", '"30 February"'],
    ["uuid", '"x"'],
  ])("a %s refuses %s", (type, value) => {
    const error = errorOf(() => dbWith(typed(type), `[{:a ${value}}]`));
    expect(error).toMatchObject({ code: "wrong-type", column: 6, data: { attribute: "a" } });
  });
});

describe("attributes as entities", () => {
  const db = dbWith(
    emptyDb(),
    `[{:db/ident :name :db/valueType :db.type/string :db/unique :db.unique/identity :ui/label "Name"}
      {:db/ident :tags :db/valueType :db.type/long :db/cardinality :db.cardinality/many}
      {:db/ident :side :db/valueType :db.type/keyword}
      {:name "Storm" :tags [1 2] :side :good} {:name "Rogue" :side :good} {:name "Storm" :tags 3}]`,
  );

  test("take effect within their transaction, and are data like any other", () => {
    expect(pull(db, "[:tags]", ["name", "Storm"])).toEqual({ tags: [1, 2, 3] });
    expect(pull(db, "[:db/valueType]", kw("tags"))).toEqual({ "db/valueType": kw("db.type/long") });
    expect(attribute(db, "name")?.definition["ui/label"]).toBe("Name");
  });

  test("may arrive one fact at a time, in any order", () => {
    const tx =
      '[[:db/add "a" :db/isComponent true] [:db/add "a" :db/ident :gear] [:db/add "a" :db/valueType :db.type/ref]]';
    expect(attribute(dbWith(db, tx), "gear")).toMatchObject({ valueType: "ref", isComponent: true });
  });

  test("keep their identity until one changes", () => {
    expect(attributes(dbWith(db, "[{:db/ident :side :db/valueType :db.type/keyword} {:db/ident :enum}]"))).toBe(
      attributes(db),
    );
    expect(attribute(dbWith(db, '[[:db/add :name :ui/label "Alias"]]'), "name")?.definition["ui/label"]).toBe("Alias");
  });

  test.each([
    ["[[:db/add :tags :db/cardinality :db.cardinality/one]]", "wrong-cardinality"],
    ["[[:db/add :side :db/unique :db.unique/value]]", "unique-conflict"],
    ["[[:db/add :side :db/valueType :db.type/string]]", "wrong-type"],
    ["[[:db/add :side :db/valueType :db.type/ref]]", "bad-schema"],
    ["[[:db/retractEntity :side]]", "attribute-in-use"],
    ["[[:db/add :side :db/ident :alignment]]", "attribute-in-use"],
    ["[{:db/ident :db/ident :db/valueType :db.type/long}]", "bad-schema"],
    ['[{:age "old"} {:db/ident :age :db/valueType :db.type/long}]', "wrong-type"],
  ])("cannot change against the data: %s", (tx, code) => {
    expect(errorOf(() => dbWith(db, tx)).code).toBe(code);
  });

  test("can change once the data agrees, in the same transaction", () => {
    const after = dbWith(
      db,
      `[[:db/add :tags :db/valueType :db.type/string] [:db/retract [:name "Storm"] :tags] {:name "Storm" :tags "x"}
        [:db/add :side :db/cardinality :db.cardinality/many] {:name "Storm" :side :neutral}]`,
    );
    expect(pull(after, "[:tags :side]", ["name", "Storm"])).toEqual({ tags: ["x"], side: [kw("good"), kw("neutral")] });
    const removed = dbWith(db, '[[:db/retractEntity :tags] [:db/retract [:name "Storm"] :tags]]');
    expect(attributes(removed).map(({ name }) => name)).toEqual(["name", "side"]);
  });

  test("can be the only ones allowed", () => {
    const strictly = (tx: string) => transactWith(db, tx, { declaredOnly: true });
    expect(errorOf(() => strictly('[{:nmae "Storm"}]'))).toMatchObject({
      code: "unknown-attribute",
      hint: "Did you mean :name?",
    });
    expect(strictly('[{:db/ident :age :db/valueType :db.type/long :ui/unit "years"} {:age 3}]').changed).toHaveLength(
      2,
    );
  });
});

describe("tuples", () => {
  const comics = dbWith(
    emptyDb("{:series+no {:db/tupleAttrs [:series :no] :db/unique :db.unique/identity}}"),
    '[{:db/id 1 :series "X" :no 1} {:db/id 2 :series "X" :no 2}]',
  );

  test("a map may change both parts at once, or a part of the tuple that finds it", () => {
    const db = dbWith(comics, '[{:db/id 1 :no 2 :series "Y"} {:series+no ["X" 2] :no 3}]');
    expect(facts(db).filter((fact) => fact.includes("+"))).toEqual(['1 :series+no ["Y" 2]', '2 :series+no ["X" 3]']);
  });

  test("a tempid upserts once all the parts are there", () => {
    const db = dbWith(comics, '[[:db/add "c" :title "Two"] [:db/add "c" :series "X"] [:db/add "c" :no 2]]');
    expect(pull(db, "[:title]", 2)).toEqual({ title: "Two" });
  });

  test("a composite cannot be written, retracted or repeated", () => {
    expect(errorOf(() => dbWith(comics, '[[:db/add 1 :series+no ["Z" 1]]]')).code).toBe("derived-tuple");
    expect(errorOf(() => dbWith(comics, '[[:db/retract 1 :series+no ["X" 1]]]')).code).toBe("derived-tuple");
    expect(errorOf(() => dbWith(comics, "[[:db/add 1 :no 2]]")).code).toBe("unique-conflict");
  });

  test("a composite declared later is derived for the entities already there", () => {
    const db = dbWith(comics, "[{:db/ident :no+title :db/tupleAttrs [:no :title]}]");
    expect(pull(db, "[:no+title]", 2)).toEqual({ "no+title": [2, null] });
  });

  test("typed tuples check and convert each part, and resolve references", () => {
    const db = emptyDb(`{:win {:db/valueType :db.type/tuple :db/tupleTypes [:db.type/ref :db.type/keyword]}
      :spots {:db/valueType :db.type/tuple :db/tupleType :db.type/long :db/cardinality :db.cardinality/many}}`);
    const after = dbWith(db, '[{:db/id 1 :win ["foe" "ko"] :spots [1 2]} {:db/id "foe" :spots [[3] [4 5]]}]');
    expect(facts(after)).toEqual(["1 :spots [1 2]", "1 :win [2 :ko]", "2 :spots [3]", "2 :spots [4 5]"]);
    for (const tx of ["[{:win [1]}]", "[{:win [1 2]}]", "[{:spots [1.5]}]", "[{:win 1}]"]) {
      expect(errorOf(() => dbWith(db, tx)).code).toBe("wrong-type");
    }
  });
});

describe("a schema list", () => {
  test("declares attributes without datoms, as text or as plain JavaScript", () => {
    const text = "[{:db/ident :name :db/valueType :db.type/string :db/unique :db.unique/identity}]";
    const plain = [{ "db/ident": "name", "db/valueType": "db.type/string", "db/unique": "db.unique/identity" }];
    for (const db of [emptyDb(text), emptyDb(plain)]) {
      expect(facts(db)).toEqual([]);
      expect(facts(dbWith(db, [{ name: "Storm" }, { name: "Storm", age: 30 }]))).toEqual([
        "1 :age 30",
        '1 :name "Storm"',
      ]);
      expect(errorOf(() => dbWith(db, [{ name: 1 }])).code).toBe("wrong-type");
    }
  });

  test("makes an entity of a bare ident", () => {
    const db = dbWith(emptyDb("[{:db/ident :side :db/valueType :db.type/ref} {:db/ident :good}]"), "[{:side :good}]");
    expect(pull(db, "[{:side [:db/ident]}]", 2)).toEqual({ side: { "db/ident": kw("good") } });
  });

  test.each(["[1]", "[{:db/valueType :db.type/ref}]", "[{:db/ident :a :db/valueType :db.type/text}]"])(
    "refuses %s",
    (text) => {
      expect(errorOf(() => emptyDb(text))).toMatchObject({ code: "bad-schema", line: 1 });
    },
  );
});

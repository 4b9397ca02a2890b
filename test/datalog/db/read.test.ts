import { describe, expect, test } from "vitest";
import { compareValues, pullMany } from "../../../lib/datalog/host.ts";
import {
  datoms,
  dbWith,
  type Edn,
  type Entity,
  entity,
  kw,
  parseEdn,
  pull,
  query,
} from "../../../lib/datalog/index.ts";
import { ednEqual } from "../../../lib/edn/index.ts";
import { randomValue } from "../../edn/generate.ts";
import { Random } from "../../helpers/random.ts";
import { blank, errorOf, heroes } from "./support.ts";

describe("pull", () => {
  test("takes a pattern in plain JavaScript", () => {
    const pattern = [
      "name",
      ["age", "as", kw("years"), "default", 0],
      { mentor: [["powers", "limit", 1]] },
      "_nemesis",
    ];
    expect(pull(heroes, pattern, ["name", "Kitty"])).toEqual({
      name: "Kitty",
      years: 0,
      mentor: { powers: [kw("flight")] },
      _nemesis: [{ "db/id": 3 }],
    });
  });

  test("lets a named attribute override the wildcard", () => {
    expect(pull(heroes, "[* {:nemesis [:name]} (:email :as :mail)]", 2)).toEqual({
      "db/id": 2,
      name: "Kitty",
      mail: "kitty@example.org",
      mentor: { "db/id": 1 },
      nemesis: [{ name: "Callisto" }],
    });
  });

  test("transforms a value, or its absence, with a function", () => {
    const count = (values: Edn[] | null) => values?.length ?? 0;
    expect(pullMany(heroes, [["powers", "xform", count]], [1, 2, ["name", "Nobody"]])).toEqual([
      { powers: 2 },
      { powers: 0 },
      null,
    ]);
  });

  test("gives a default for missing facts only, and none for nil", () => {
    const pattern = "[:name (:age :default nil) {(:mentor :default :none) [:email]}]";
    expect(pullMany(heroes, pattern, [2, 3])).toEqual([{ name: "Kitty" }, { name: "Callisto", mentor: kw("none") }]);
  });

  test("shows where a cycle closes, even at the recursion limit", () => {
    const db = dbWith(blank, "[{:db/id 1 :mentor 1}]");
    expect(pull(db, "[{:mentor 1}]", 1)).toEqual({ mentor: { mentor: { "db/id": 1 } } });
  });

  test("ends a cycle of components", () => {
    const db = dbWith(blank, "[{:db/id 1 :gear [2]} {:db/id 2 :gear [2]}]");
    expect(pull(db, "[:gear]", 1)).toEqual({ gear: [{ "db/id": 2, gear: [{ "db/id": 2 }] }] });
  });

  test("stops at the nesting limit, which the caller may set", () => {
    const chain = dbWith(
      blank,
      Array.from({ length: 300 }, (_, nth) => ({ "db/id": nth + 1, mentor: nth + 2 })),
    );
    expect(errorOf(() => pull(chain, "[:db/id {:mentor ...}]", 1))).toMatchObject({
      code: "nesting-limit",
      kind: "limit",
    });
    expect(JSON.stringify(pull(chain, "[:db/id {:mentor ...}]", 1, { maxDepth: 400 }))).toContain('"db/id":301');
  });

  test("is stopped by the limits of a query if it would never end", () => {
    const ids = Array.from({ length: 30 }, (_, nth) => nth + 1);
    const clique = dbWith(
      blank,
      ids.map((id) => ({ "db/id": id, nemesis: ids })),
    );
    const endless = "[:find (pull ?e [{:nemesis ...}]) :in $ ?e]";
    expect(errorOf(() => query(endless, [clique, 1], { maxMemoryBytes: 2 ** 24 })).code).toBe("memory-limit");
  });

  test.each([
    ["[:name {:mentr [:name]}]", "not-a-ref", 9, "Did you mean :mentor?"],
    ["[(:powers :limt 2)]", "bad-pull-pattern", 11, "Did you mean :limit?"],
    ["[(:powers :limit 0)]", "bad-pull-pattern", 18, undefined],
    ["[(:name :limit 2)]", "bad-pull-pattern", 3, undefined],
    ["[(:name :as)]", "bad-pull-pattern", 2, undefined],
    ["[{:mentor -1}]", "bad-pull-pattern", 11, undefined],
    ["[name]", "bad-pull-pattern", 2, expect.stringContaining("keyword")],
    [":name", "bad-pull-pattern", 1, expect.stringContaining("vector")],
  ])("refuses %s", (pattern, code, column, hint) => {
    expect(errorOf(() => pull(heroes, pattern, 1))).toMatchObject({ code, column, hint });
  });
});

describe("entity", () => {
  test("is not itself an id", () => {
    expect(errorOf(() => pull(heroes, "[*]", entity(heroes, 1) as never)).code).toBe("bad-entity-id");
  });

  test("follows references both ways", () => {
    const storm = entity(heroes, ["name", "Kitty"])?.get<Entity>("mentor");
    expect(storm?.id).toBe(1);
    expect(storm?.get(kw("powers"))).toEqual([kw("flight"), kw("wind")]);
    expect(storm?.get<Entity[]>("_nemesis")?.map((foe) => foe.get("name"))).toEqual(["Callisto"]);
    expect(entity(heroes, 11)?.get<Entity>("_gear")?.get("label")).toBe("cape");
    expect(storm?.get("email")).toBeUndefined();
  });

  test("is null where there are no facts, and shows its own as JSON", () => {
    expect([entity(heroes, 99), entity(heroes, ["name", "Hulk"]), entity(heroes, kw("x"))]).toEqual([null, null, null]);
    expect(JSON.parse(JSON.stringify(entity(heroes, kw("the-morlock"))))).toEqual({
      "db/id": 3,
      "db/ident": "the-morlock",
      name: "Callisto",
      nemesis: [{ "db/id": 1 }, { "db/id": 2 }],
    });
  });
});

describe("datoms", () => {
  const listed = (...args: Parameters<typeof datoms>) => datoms(...args).map(({ e, a, v }) => [e, a.text, v].join(" "));

  test("come in the order of the index, narrowed by its leading parts", () => {
    expect(listed(heroes, "avet", "name")).toEqual(["3 name Callisto", "2 name Kitty", "1 name Storm"]);
    expect(listed(heroes, "aevt", "nemesis", ["name", "Callisto"])).toEqual(["3 nemesis 1", "3 nemesis 2"]);
    expect(listed(heroes, "vaet", ["name", "Storm"])).toEqual(["2 mentor 1", "3 nemesis 1"]);
    expect(listed(heroes, kw("eavt"), 1, "age", 30, 536870913)).toEqual(["1 age 30"]);
    expect(listed(heroes, "avet", "name", "Hulk")).toEqual([]);
    expect(errorOf(() => datoms(heroes, "veat" as never)).code).toBe("bad-index");
  });
});

describe("the order of values", () => {
  test("goes by kind, and then as one would expect", () => {
    const sorted = parseEdn(`[nil false true ##-Inf -1 2.5 10 9007199254740993 ##Inf ##NaN "" "Z" "a" \\a :z :a/z :b/a
      a #inst "1939" #inst "2000" [9] [1 2] (1 10) #{} {}]`) as Edn[];
    expect(new Random(1).shuffled(sorted).sort(compareValues)).toEqual(sorted);
  });

  test("is total, and agrees with equality", () => {
    const random = new Random(2);
    const values = random.some(200, 200, () => randomValue(random, 2)).sort(compareValues);
    const disorder = values.flatMap((a, at) =>
      values.slice(at).filter((b) => compareValues(b, a) !== Number(!ednEqual(a, b)) || compareValues(a, b) > 0),
    );
    expect(disorder).toEqual([]);
  });
});

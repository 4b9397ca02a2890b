import { describe, expect, test } from "vitest";
import { datoms, dbWith, emptyDb, entity, kw, loadDb, parseEdn, printEdn } from "../../../lib/datalog/index.ts";
import { pull, q, saveDb, transact } from "../../../lib/datalog/index.ts";
import { errorOf, heroes } from "./support.ts";

describe("a saved database", () => {
  test("keeps every kind of value, over several pages of text", () => {
    const values = [
      ...[NaN, -Infinity, -1, 0.1, 2 ** 40, 2n ** 70n, true, false, "", "\ud800", "\ufeffa\0", kw("a b")],
      ...[new Date(-1), new Date(8e15), [1, null], new Set([kw("a")]), { a: { b: [] } }],
      ...["a", "b", "c"].map((letter) => letter.repeat(600_000)),
      0.25,
    ];
    const db = dbWith(
      emptyDb(),
      values.map((value) => ({ value })),
    );
    const loaded = loadDb(saveDb(db));
    expect(datoms(loaded, "eavt").map(({ v }) => v)).toEqual(values);
    for (const [at, value] of values.entries()) expect(datoms(loaded, "avet", "value", value)[0].e).toBe(at + 1);
  });

  test("keeps its transactions, and does not give out a retracted entity's id again", () => {
    const db = dbWith(dbWith(dbWith(emptyDb(), [{ n: 1 }]), [{ n: 2 }, { n: 3 }]), [["db/retractEntity", 3]]);
    const loaded = loadDb(saveDb(db));
    expect(datoms(loaded, "eavt")).toEqual(datoms(db, "eavt"));
    expect(transact(loaded, [{ n: 4 }]).txData).toEqual([{ e: 4, a: kw("n"), v: 4, tx: 536870916, added: true }]);
  });

  test("loads from an ArrayBuffer, and does not depend on it afterwards", () => {
    const bytes = saveDb(heroes);
    const loaded = loadDb(bytes.buffer as ArrayBuffer);
    bytes.fill(0);
    expect(datoms(loaded, "eavt")).toEqual(datoms(heroes, "eavt"));
  });

  test("is refused if any byte is changed, missing or added", () => {
    const bytes = saveDb(dbWith(emptyDb(), [{ name: "Storm", height: 1.8 }]));
    for (const [at, byte] of bytes.entries()) {
      expect(errorOf(() => loadDb(bytes.with(at, byte ^ 1))).code).toBe("unreadable-database");
      expect(errorOf(() => loadDb(bytes.subarray(0, at))).message).toMatch(at < 4 ? /not a saved/ : /cut short/);
    }
    expect(errorOf(() => loadDb(Uint8Array.from([...bytes, 0]))).message).toMatch(/damaged/);
    expect(errorOf(() => loadDb(bytes.with(4, 9))).message).toMatch(/has format 9/);
    for (const other of [undefined, "text", JSON.parse(JSON.stringify(bytes))]) {
      expect(errorOf(() => loadDb(other)).message).toMatch(/^Expected the bytes/);
    }
  });

  test("cannot hold a function", () => {
    const db = dbWith(emptyDb(), [{ "db/ident": kw("noop"), "db/fn": () => [] }]);
    expect(errorOf(() => saveDb(db)).message).toBe("A function has no EDN form.");
  });
});

describe.each([
  ["JSON", (value: unknown) => JSON.parse(JSON.stringify(value))],
  ["structuredClone", structuredClone],
])("a copy made by %s", (_, copy) => {
  const db = dbWith(emptyDb(), [{ name: "Storm", side: kw("good") }]);

  test("of a database is refused wherever one is expected", () => {
    const uses = [
      (other) => q("[:find ?e :where [?e :name]]", other),
      (other) => q("[:find ?n :where [_ :name ?n]]", other),
      (other) => pull(other, ["name"], 1),
      (other) => entity(other, 1),
      (other) => datoms(other, "eavt"),
      (other) => dbWith(other, []),
      saveDb,
    ];
    for (const use of uses) {
      expect(errorOf(() => use(copy(db)))).toMatchObject({
        code: "not-a-database",
        hint: expect.stringMatching(/saveDb/),
      });
    }
  });

  test("of datoms is refused, and EDN carries them", () => {
    const all = datoms(db, "eavt");
    expect(errorOf(() => dbWith(emptyDb(), copy(all))).code).toBe("bad-datom");
    expect(errorOf(() => q("[:find ?n :where [_ :name ?n]]", copy(all))).code).toBe("bad-source");
    expect(datoms(dbWith(emptyDb(), parseEdn(printEdn(all))), "eavt")).toEqual(all);
  });
});

test("a report or another object in place of a database is refused, and a map is still read as pairs", () => {
  expect(errorOf(() => q("[:find ?e :where [?e :name]]", transact(heroes, []))).code).toBe("not-a-database");
  expect(errorOf(() => q("[:find ?n :where [_ :name ?n]]", {})).code).toBe("not-a-database");
  expect(q("[:find ?v :where [:a ?v]]", { a: 1 })).toEqual([[1]]);
});

import { describe, expect, test } from "vitest";
import { canonicalEdn, ednEqual, kw, list, parseEdn, printEdn, sym, toJson } from "../../lib/edn/index.ts";

describe("printEdn", () => {
  test.each<[unknown, string]>([
    [{ a: [1, "x", null], skipped: undefined }, '{:a [1 "x" nil]}'],
    [new Map([[1, new Set([kw("a/b")])]]), "{1 #{:a/b}}"],
    [list(sym("inc"), sym("?x")), "(inc ?x)"],
    [[NaN, 1e21, 2n ** 64n], "[##NaN 1e+21 18446744073709551616N]"],
    [new Date(0), '#inst "1970-01-01T00:00:00.000-00:00"'],
    [{ "first name": 1 }, '{#edn/keyword "first name" 1}'],
  ])("prints %o", (value, text) => {
    expect(printEdn(value)).toBe(text);
  });

  test("refuses what has no EDN form", () => {
    const cycle: unknown[] = [];
    cycle.push(cycle);
    for (const value of [cycle, () => 1, new Date(NaN), [new URL("http://localhost")], Symbol("x")]) {
      expect(() => printEdn(value)).toThrow(expect.objectContaining({ code: "not-edn" }));
    }
  });
});

describe("equality", () => {
  test.each([
    ["{:a 1 :b #{1 2}}", "{:b #{2 1} :a 1}"],
    ["[1 (2)]", "(1.0 [2N])"],
    ["##NaN", "##NaN"],
    ['#inst "2000"', '#inst "2000-01-01T01:00+01:00"'],
  ])("%s equals %s", (a, b) => {
    expect(ednEqual(parseEdn(a), parseEdn(b))).toBe(true);
    expect(canonicalEdn(parseEdn(a))).toBe(canonicalEdn(parseEdn(b)));
  });

  test("keeps kinds apart", () => {
    const values = parseEdn('[1 "1" :a "a" a \\a ":a" nil "nil" [] #{} {} [1] #{1}]') as [];
    for (const a of values) expect(values.filter((b) => ednEqual(a, b))).toEqual([a]);
  });

  test("counts equal members of a Set once", () => {
    expect(ednEqual(new Set([[1], [1]]), new Set([[1]]))).toBe(true);
  });
});

test("toJson drops colons, and turns what JSON lacks into strings and arrays", () => {
  const value = parseEdn('{:a/b #{:x} :when #inst "2000" :big 9007199254740993 :by {1 (##Inf)} :__proto__ 1}');
  expect(JSON.stringify(toJson(value))).toBe(
    '{"a/b":["x"],"when":"2000-01-01T00:00:00.000Z","big":"9007199254740993","by":{"1":["Infinity"]},"__proto__":1}',
  );
});

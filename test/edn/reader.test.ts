import { describe, expect, test } from "vitest";
import { Char, EdnError, kw, list, parseEdn, parseForm, sym, Tagged, Uuid } from "../../lib/edn/index.ts";

function errorOf(text: string, maxDepth?: number): EdnError {
  try {
    parseEdn(text, { maxDepth });
  } catch (error) {
    if (error instanceof EdnError) return error;
    throw error;
  }
  throw new Error(`${text} was read`);
}

describe("parseEdn", () => {
  test.each<[string, unknown]>([
    ["nil", null],
    ["false", false],
    ["-0", 0],
    ["+42", 42],
    ["42N", 42],
    ["9007199254740993", 9007199254740993n],
    ["1.5e3", 1500],
    ["2.50M", 2.5],
    ["-1/4", -0.25],
    ["##-Inf", -Infinity],
    ['"a\\"b\\\\c\\n\\u00e9"', 'a"b\\c\né'],
    ['"two\nlines"', "two\nlines"],
    [":team/leader?", kw("team/leader?")],
    [":épée", kw("épée")],
    ["clojure.string/blank?", sym("clojure.string/blank?")],
    ["-", sym("-")],
    ["[\\a \\newline \\u00e9 \\]]", [Char.of("a"), Char.of("\n"), Char.of("é"), Char.of("]")]],
    ["(1 [2])", list(1, [2])],
    ["#{1 1 [2] (2)}", new Set([1, list(2)])],
    ["{:a 1, :b/c nil}", { a: 1, "b/c": null }],
    ['{"a" 1}', new Map([["a", 1]])],
    ["#:hero{:name 1 :team/name 2 :_/id 3}", { "hero/name": 1, "team/name": 2, id: 3 }],
    ['#inst "1963-09"', new Date("1963-09-01T00:00:00Z")],
    ['#inst "0099-12-31T23:59:59.9999+01:30"', new Date("0099-12-31T22:29:59.999Z")],
    ['#uuid "F81D4FAE-7DEC-11D0-A765-00A0C91E6BF6"', Uuid.parse("f81d4fae-7dec-11d0-a765-00a0c91e6bf6")],
    ["#my/tag [1]", new Tagged("my/tag", [1])],
    ['#"\\d+\\""', new Tagged("regex", '\\d+\\"')],
    ["[1 ; one\n #_ 2 #_ #_ 3 4, 5\u00a06]", [1, 5, 6]],
    ["\ufeff'[a]", [sym("a")]],
  ])("reads %s", (text, value) => {
    expect(parseEdn(text)).toStrictEqual(value);
  });

  test("keeps __proto__ as an ordinary key", () => {
    const map = parseEdn("{:__proto__ {:polluted true} :constructor 1}") as object;
    expect(Object.keys(map)).toEqual(["__proto__", "constructor"]);
    expect(Object.getPrototypeOf(map)).toBe(Object.prototype);
  });

  test.each([
    ["", "Line 1, column 1: the text ends where a value should be."],
    ["[1\n (2 3]", "Line 2, column 6: found ] where ) should close a (."],
    ["\r\n\r  [1", "Line 3, column 3: this [ is never closed."],
    ["[1]]", "Line 1, column 4: text follows the end of the value."],
    ['["a]', "Line 1, column 2: this string is never closed."],
    ['"C:\\data"', "Line 1, column 4: \\d is not an escape."],
    ["{:a}", "Line 1, column 1: this map has a key without a value."],
    ["{:a 1 :a 2}", "Line 1, column 1: this map has the key :a twice."],
    ["::a", "Line 1, column 1: ::a is not a keyword."],
    ["007", "Line 1, column 1: 007 is neither a number nor a symbol."],
    ["1/0", "Line 1, column 1: 1/0 is neither a number nor a symbol."],
    ['#inst "2023-02-29"', 'Line 1, column 1: "2023-02-29" is not a valid #inst.'],
    ['#inst "2023-01-01T25:00"', 'Line 1, column 1: "2023-01-01T25:00" is not a valid #inst.'],
    ["#uuid 7", "Line 1, column 1: 7 is not a valid #uuid."],
  ])("refuses %j", (text, message) => {
    expect(errorOf(text)).toMatchObject({ code: "edn-syntax", message });
  });

  test.each(["[", "{:a ", "#_", "#a "])("stops at the nesting limit in a run of %j", (opening) => {
    expect(errorOf(opening.repeat(100_000))).toMatchObject({ code: "nesting-limit", kind: "limit" });
  });

  test("refuses bytes", () => {
    expect(errorOf(Buffer.from("[1]") as never).message).toBe("EDN text must be a string.");
  });

  test("takes its nesting limit from the caller", () => {
    expect(parseEdn("[[1]]", { maxDepth: 2 })).toEqual([[1]]);
    expect(errorOf("[[[1]]]", 2).message).toContain("more than 2 deep");
  });
});

test("parseForm keeps the place of each value, and none for what is discarded", () => {
  const text = ' [1 #_2 {:a "b"}]';
  const { children } = parseForm(text);
  expect(children.map(({ start, end }) => text.slice(start, end))).toEqual(["1", '{:a "b"}']);
  expect(children[1].children.map(({ start, end }) => text.slice(start, end))).toEqual([":a", '"b"']);
});

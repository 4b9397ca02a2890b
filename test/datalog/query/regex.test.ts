import { expect, test } from "vitest";
import { q } from "../../../lib/datalog/index.ts";
import { errorOf } from "./support.ts";

const find = (pattern: string | RegExp, text: string): unknown =>
  q("[:find ?m . :in ?p ?t :where [(re-find ?p ?t) ?m]]", pattern, text);

test.each([
  [String.raw`cr\u00e8me`, "la crème", "crème"],
  [String.raw`[\u00C0-\u00ff]+`, "aéèb", "éè"],
  [String.raw`\ud83d\ude00+`, "a😀😀", "😀😀"],
  [String.raw`\u{1F600}`, "a😀", "😀"],
  [String.raw`\u002e`, "a.", "."],
  [String.raw`\\u00e8`, String.raw`è\u00e8`, String.raw`\u00e8`],
  [String.raw`\Q\u00e8(?<=\E`, String.raw`\u00e8(?<=`, String.raw`\u00e8(?<=`],
  [String.raw`\cJ\e[\b]\0`, "\n\x1b\b\0", "\n\x1b\b\0"],
  [String.raw`a\h+b\Rc`, "a \tb\r\nc", "a \tb\r\nc"],
  [String.raw`\p{Alpha}+[\p{Digit}_]\P{Alpha}`, "1ab_2", "ab_2"],
  [String.raw`\p{IsGreek}\p{Script=Greek}\p{Letter}+`, "aαβé", "αβé"],
  [String.raw`a\/b`, "a/b", "a/b"],
  ["a[^]b", "a\nb", "a\nb"],
  ["[^]a]+", "]ab", "b"],
  ["(?iu)É", "é", "é"],
  ["(?<year>\\d+)", "in 1963", ["1963", "1963"]],
  ["[(?<=*+]+", "a(?<=*+", "(?<=*+"],
  [String.raw`\(?<=\++`, "(<=++", "(<=++"],
  [/cr\u00e8me/i, "CRÈME", "CRÈME"],
])("%s matches as in Java or JavaScript", (pattern, text, match) => {
  expect(find(pattern, text)).toEqual(match);
});

test.each([
  ["(?<=a)b", "a look-behind"],
  ["[x](?<!a)b", "a look-behind"],
  ["a(?=b)", "a look-ahead"],
  ["a(?!b)", "a look-ahead"],
  ["(?>a)", "an atomic group"],
  ["(a)\\1", "a backreference"],
  ["(?<n>a)\\k<n>", "a backreference"],
  ["a*+", "a possessive quantifier"],
  ["[a-z&&[^b]]", "a class intersection"],
  ["\\y", "invalid escape"],
])("%s is refused as %s", (pattern, name) => {
  expect(errorOf(() => find(pattern, "ab"))).toMatchObject({
    code: "bad-argument",
    message: expect.stringContaining(name),
  });
});

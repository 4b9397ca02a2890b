import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatQuery, indentAt } from "../../app/_components/query-editor/datalog-text/format.ts";
import { enclosingForm, inputsOf } from "../../app/_components/query-editor/datalog-text/forms.ts";
import { suggestionsAt } from "../../app/_components/query-editor/datalog-text/suggestions.ts";
import { tokenize } from "../../app/_components/query-editor/datalog-text/tokens.ts";
import { parseEdn } from "../../lib/edn/index.ts";
import { HERO_QUERIES } from "../../lib/features/heroes/queries/index.ts";

describe("formatting", () => {
  it("gives each section, clause and branch a line, and keeps comments", () => {
    const text =
      '[:find ?n :in $ [?p ...] :where [?h :name ?n] ; "]\n(or [?h :a 1] [?h :b ?p]) [(f ?n) [?x ...]] :rules [(r ?a) [?a :x]]]';
    expect(formatQuery(text)).toBe(`[:find ?n
 :in $ [?p ...]
 :where [?h :name ?n] ; "]
        (or [?h :a 1]
            [?h :b ?p])
        [(f ?n) [?x ...]]
 :rules [(r ?a)
         [?a :x]]]`);
  });

  it.each(HERO_QUERIES)("keeps the meaning of $name, and settles", ({ query: text }) => {
    const formatted = formatQuery(text);
    expect(parseEdn(formatted)).toEqual(parseEdn(text));
    expect(formatQuery(formatted)).toBe(formatted);
  });

  it("leaves broken text alone, and never changes what text reads as", () => {
    const pieces = fc.constantFrom(
      ..."[]() {}",
      " ",
      "\n",
      ";c",
      ":find",
      "?x",
      '"s]"',
      "#{",
      "#_",
      "\\;",
      "'",
      "#inst",
      "1",
    );
    const read = (text: string) => {
      try {
        return parseEdn(text);
      } catch {
        return text;
      }
    };
    fc.assert(
      fc.property(fc.array(pieces, { maxLength: 8 }), (parts) => {
        const text = `[${parts.join("")}]`;
        expect(
          tokenize(text)
            .map((token) => token.text)
            .join(""),
        ).toBe(text);
        expect(read(formatQuery(text))).toEqual(read(text));
      }),
      { seed: 7, numRuns: 3000 },
    );
  });

  it("indents a new line under the clause above", () => {
    const text = "[:find ?n\n :where [?h :name ?n]\n";
    expect([indentAt(text, text.length), indentAt(`${text}:limit`, text.length)]).toEqual([8, 1]);
  });
});

describe("forms", () => {
  it("grow a selection one form at a time", () => {
    const text = '[:where [?h :name "a]"]]';
    const selections = [];
    for (let form = enclosingForm(text, 13, 13); form; form = enclosingForm(text, form.start, form.end)) {
      selections.push(text.slice(form.start, form.end));
    }
    expect(selections).toEqual([":name", '[?h :name "a]"]', text]);
  });

  it.each(["[:find ?a :in $ % [?p\n ...] ?x :where [", "{:find [?a] :in [$ % [?p ...] ?x]}"])(
    "name the inputs of %j",
    (text) => {
      expect(inputsOf(text)).toEqual(["%", "[?p ...]", "?x"]);
    },
  );
});

describe("suggestions", () => {
  const vocabulary = {
    attributes: [
      { name: "powers", type: "keyword", many: true, count: 1, values: [":flight"] },
      { name: "team/lead", type: "ref", many: false, count: 1, values: [] },
    ],
    functions: [
      { name: "inc", kind: "function", doc: "" },
      { name: "sum", kind: "aggregate", doc: "" },
    ],
  };

  it.each([
    ["[:find ?hero :where [?h|", ["?hero"]],
    ["[:find ?h :where [?h :p|]]", [":powers", ":team/lead"]],
    ["[:find ?h :where [?h :powers :|]]", [":flight"]],
    ["[:find (pull ?h [:powers :|", [":powers", ":team/lead", ":team/_lead"]],
    ["[:find ?h :where [(i|", ["inc"]],
    ["[:find (s|", ["pull", "sum"]],
    ["[:find ?h :where (k|) :rules [(kin ?a) [?a :x]]]", ["kin", "given", "not", "not-join", "or", "or-join", "and"]],
    ["[:find ?h :w|", expect.arrayContaining([":where"])],
    ['[:find ?h :where [?h :name ":p|"]]', undefined],
  ])("for %s", (marked, labels) => {
    const found = suggestionsAt(marked.replace("|", ""), marked.indexOf("|"), vocabulary, "[[(given ?a) [?a :x]]]");
    expect(found?.options.map(({ label }) => label)).toEqual(labels);
  });
});

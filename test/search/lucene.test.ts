import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hostQuery } from "../../lib/datalog/host.ts";
import { dbWith, emptyDb } from "../../lib/datalog/index.ts";
import { ExplorerError } from "../../lib/support/errors.ts";
import { searchFunctions } from "../../lib/search/functions.ts";
import { TextIndex } from "../../lib/search/text-index.ts";

const db = dbWith(
  emptyDb(),
  `[{:db/id 1 :bio "Guards the harbor with living flame" :hero/name "Ember Fox"}
    {:db/id 2 :bio "The fastest courier in the harbor district" :hero/name "Gale Runner"}
    {:db/id 3 :bio "Flame, flame, flame" :hero/name "Iron Moth"}
    {:db/id 4 :bio "Ember's partner since 3.5 AND proud" :hero/name "Silver Fox"}
    {:db/id 5 :bio "東京のヒーロー" :hero/name 5}]`,
);

const functions = searchFunctions(new TextIndex());

function found(call: string, inputs: unknown[], source = db, table = functions) {
  const text = `[:find ?e ?score :in $ ${inputs.map((_, at) => `?${at}`).join(" ")} :where [${call}] :order-by [?score :desc] ?e]`;
  return hostQuery(text, [source, ...inputs], { functions: table }).rows;
}

const ids = (rows: unknown[][]) => rows.map(([id]) => id);
const inBio = (search: string) => ids(found("(text-search :bio ?0) [[?e _ ?score]]", [search]));
const byFields = (...inputs: string[]) =>
  ids(found(`(lucene-text-search ${inputs.map((_, at) => `?${at}`).join(" ")}) [[?e ?score]]`, inputs)).sort();

describe("Lucene's syntax", () => {
  it.each([
    ["+harbor flame", [1, 2]],
    ["harbor && NOT flame", [2]],
    ["harbor AND  NOT flame", [2]],
    ["harbor !flame", [2]],
    ["NOT flame", []],
    ["the -(courier proud)", [1]],
    ["+(courier guards) +(flame OR proud)", [1]],
    ["proud OR harbor AND flame", [1]],
    ['"guards harbor"~1', [1]],
    ['"guards harbor"', []],
    ['"flame living"~1', []],
    ['"flame living"~2', [1]],
    ['"flame flame"~9', [3]],
    ["falme~1", [1, 3]],
    ["flim~1", []],
    ["flim~", [1, 3]],
    ["h*r", [1, 2]],
    ["/cou.+r/", [2]],
    ["[fastest TO flame}", [2]],
    ["ember's", [4]],
    ["3.5", [4]],
    [String.raw`\AND`, [4]],
    ["京", [5]],
    ["*", [1, 2, 3, 4, 5]],
    ["harbor AND ,", [1, 2]],
  ])("%s", (search, expected) => {
    expect(inBio(search).sort()).toEqual(expected);
  });

  it("ranks by repeats and rarity, and by a boost", () => {
    expect(inBio("flame")).toEqual([3, 1]);
    expect(inBio("flame courier^0.1")).toEqual([3, 1, 2]);
    expect(inBio("flame (courier)^9.5")[0]).toBe(2);
  });

  it.each(["", "*ox", "(a", "a)", '"a', "a AND", "AND a", "a:", "~2", "/(/", "()", "(".repeat(99), "a ".repeat(9999)])(
    "refuses %#",
    (search) => {
      expect(() => inBio(search)).toThrow("The text search cannot be read");
    },
  );

  it("fails on any text only with an error of our own", () => {
    const piece = fc.constantFrom(
      ...'()[]{}"\\/:^~*?+-! a1.'.split(""),
      " AND ",
      " OR ",
      "NOT ",
      " TO ",
      "flame",
      "bio:",
      "\uE000",
    );
    const search = (pieces: string[]) => {
      try {
        expect(inBio(pieces.join("")).length).toBeLessThanOrEqual(5);
      } catch (error) {
        expect(error).toBeInstanceOf(ExplorerError);
        expect(error).toMatchObject({ code: "text-search-syntax" });
      }
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 14 }), search), { seed: 5, numRuns: 1500 });
  });
});

describe("a search by fields", () => {
  it("joins the fields of one entity", () => {
    expect(byFields(String.raw`hero\/name:fox AND bio:flame`)).toEqual([1]);
    expect(byFields("hero/name:(fox moth) -bio:(harbor OR proud)")).toEqual([3]);
    expect(byFields("*:* -bio:harbor")).toEqual([3, 4, 5]);
  });

  it.each(["fox OR bio:harbor", "*", 'x" OR bio:"flame', "fox) OR (bio:flame", "f*", "AND", "%s"])(
    "keeps the argument %s as text",
    (argument) => {
      expect(byFields("hero/name:%s", argument)).toEqual([]);
      expect(byFields('hero/name:"%s"', argument)).toEqual([]);
    },
  );

  it("applies the template's own syntax to an argument", () => {
    expect(byFields("hero/name:%s", "Silver Fox")).toEqual([4]);
    expect(byFields("hero/name:%s* OR bio:%s~1", "Run", "prod")).toEqual([2, 4]);
  });
});

describe("the index", () => {
  it("answers and scores alike whatever it was asked before", () => {
    const text = fc
      .array(fc.constantFrom("red", "reed", "green", "blue"), { minLength: 1, maxLength: 4 })
      .map((words) => words.join(" "));
    const check = (states: string[][]) => {
      for (const texts of states) {
        const state = dbWith(
          emptyDb(),
          texts.map((bio) => ({ bio })),
        );
        const ask = (table: typeof functions) =>
          found("(text-search :bio ?0) [[?e _ ?score]]", ["red gre* -blue"], state, table);
        expect(ask(functions)).toEqual(ask(searchFunctions(new TextIndex())));
        expect(ask(functions)).toHaveLength(
          texts.filter((bio) => /red|green/.test(bio) && !bio.includes("blue")).length,
        );
      }
    };
    fc.assert(fc.property(fc.array(fc.array(text)), check), { seed: 5, numRuns: 30 });
  });
});

describe("the word index", () => {
  const codes = (name: string, count: number) =>
    Array.from({ length: count }, (_, at) => ({ "db/id": at + 1, [name]: `${name} x${at}` }));
  const large = dbWith(emptyDb(), [...codes("a", 1200), ...codes("b", 1200), ...codes("c", 4000)]);
  const search = (table: typeof functions, attribute: string, limits: object) =>
    hostQuery(`[:find ?e :where [(text-search :${attribute} "x7") [[?e]]]]`, [large], { functions: table, ...limits })
      .rows;

  it("is refused if it alone would pass the memory limit, and makes room for one that fits", () => {
    const [table, limits] = [searchFunctions(new TextIndex()), { maxMemoryBytes: 1_000_000 }];
    expect(() => search(table, "c", limits)).toThrow(/QUERY_MEMORY_MB/);
    for (const attribute of ["a", "b", "a"]) expect(search(table, attribute, limits)).toEqual([[8]]);
  });

  it("gives the same scores after a build that was cut short", () => {
    const [index, fresh] = [new TextIndex(), new TextIndex()];
    const contextFor = (steps: number) => ({
      db: large,
      maxDepth: 1,
      reserve: () => undefined,
      reserveScratch: () => undefined,
      spend(spent: number) {
        if ((steps -= spent) < 0) throw new Error("out of time");
      },
    });
    const scores = (texts: TextIndex, source: typeof db) =>
      texts.strings(source, "a", contextFor(Infinity))?.index.scores("x7");
    const small = dbWith(emptyDb(), codes("a", 10));
    const before = scores(index, small);
    expect(() => index.strings(large, "a", contextFor(500))).toThrow("out of time");
    expect(scores(index, small)).toEqual(before);
    expect(scores(index, large)).toEqual(scores(fresh, large));
  });
});

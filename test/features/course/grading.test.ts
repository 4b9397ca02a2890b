import { describe, expect, it, onTestFinished } from "vitest";
import { grade } from "../../../lib/features/course/grade.ts";
import { parseLesson } from "../../../lib/features/course/lesson.ts";
import { parseEdn } from "../../../lib/edn/index.ts";
import { startTestSystem } from "../../helpers/system.ts";

const verdictOf = (answer: string, solution: string, ordered = false) =>
  grade(parseEdn(answer), parseEdn(solution), ordered);

describe("grading", () => {
  it.each([
    ["[[2] [1]]", "[[1] [2]]"],
    ['[[1 "a"] [2 "b"]]', '[["a" 1] ["b" 2]]'],
    ["[[{:powers [:a :b]}]]", "[[{:powers [:b :a]}]]"],
    ["[[0.30000000000000004]]", "[[0.3]]"],
  ])("takes %s for %s", (answer, solution) => {
    expect(verdictOf(answer, solution).passed).toBe(true);
  });

  it("lists missing and extra rows, counts repeats, and tells a string from a keyword", () => {
    expect(verdictOf('[[1] [1] ["a"]]', "[[1] [:a]]")).toMatchObject({
      passed: false,
      missing: parseEdn("[[:a]]"),
      extra: [[1], ["a"]],
    });
  });

  it("minds the order only where asked", () => {
    expect(verdictOf("[[2] [1]]", "[[1] [2]]", true)).toMatchObject({ passed: false, misordered: true });
  });
});

describe("a lesson's file", () => {
  it("is refused with the place of a mistake", () => {
    const text = "# Title\n\nSummary\n\n```exercise one\nDo it.\n--- strat\n[]\n```\n";
    expect(() => parseLesson("01-x.md", text)).toThrow("The lesson 01-x.md has the unknown part strat in one.");
  });
});

describe("the course's routes", () => {
  async function start() {
    const system = await startTestSystem({ env: { READ_ONLY: "true", HERO_DATA_DIR: "/nowhere" } });
    onTestFinished(system.stop);
    const attempt = async (lesson: string, id: string, text: string) =>
      (await system.call("attempt", { params: { lesson }, body: { id, text } })).body;
    return { system, attempt };
  }

  it("work on an empty, read-only store, and change neither it nor the next attempt", async () => {
    const { system, attempt } = await start();
    const retracted = await attempt("time", "retract", '[[:db/retractEntity [:name "Hulk"]]]');
    expect(retracted).toMatchObject({ result: { total: 0 }, verdict: { passed: false } });
    expect((await attempt("time", "retract", "[]")).verdict.extra.rows).toEqual([[":super-strength"]]);
    expect(system.store.latest()).toBeNull();
  });

  it("pass any right query, and try every input", async () => {
    const { attempt } = await start();
    const another = "{:find [[?n ...]] :where [(can ?x) [?x :name ?n]] :rules [[(can ?x) [?x :powers :levitation]]]}";
    expect((await attempt("patterns", "levitate", another)).verdict.passed).toBe(true);
    const fixed = "[:find ?n :in $ ?race :where [?h :race :asgardian] [?h :name ?n]]";
    expect(await attempt("inputs", "by-race", fixed)).toMatchObject({ args: "[:mutant]", verdict: { passed: false } });
  });
});

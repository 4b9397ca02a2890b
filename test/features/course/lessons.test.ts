import { describe, expect, it } from "vitest";
import { Course } from "../../../lib/features/course/course.ts";
import type { Exercise } from "../../../lib/features/course/lesson.ts";
import { kw } from "../../../lib/edn/index.ts";

const course = new Course();
const lessons = await course.lessons();
const blocksOf = (kind: string) =>
  lessons.flatMap((lesson) =>
    lesson.blocks.filter((block) => block.kind === kind).map((block) => ({ lesson, ...(block as Exercise) })),
  );

describe("the course", () => {
  it("has at least 12 lessons and 30 exercises, each with its own id and a hint", () => {
    const exercises = blocksOf("exercise");
    expect(lessons.length).toBeGreaterThanOrEqual(12);
    expect(new Set(exercises.map(({ id }) => id)).size).toBe(exercises.length);
    expect(exercises.length).toBeGreaterThanOrEqual(30);
    expect(exercises.filter(({ hintsHtml }) => hintsHtml.length === 0)).toEqual([]);
  });

  it("gives a lesson's setup a transaction of its own", async () => {
    const query = `[:find ?power (max ?tx) :where [?h :name "Storm"] [?h :powers ?power ?tx] :order-by [(max ?tx) :desc]]`;
    const { lesson, id } = blocksOf("example").find(({ lesson, args }) => lesson.setup && args.length === 0);
    const [[power, latest], [, earlier]] = (await course.attempt(lesson, id, query)).result.rows;
    expect(power).toBe(kw("time-travel"));
    expect(latest).toBeGreaterThan(earlier as number);
  });

  it.each(blocksOf("example"))("$lesson.slug: $id finds something", async ({ lesson, id, text }) => {
    const { result } = await course.attempt(lesson, id, text);
    expect(result.rows.length).toBeGreaterThan(0);
    expect(result.warnings).toEqual([]);
  });

  it.each(blocksOf("exercise"))("$lesson.slug: $id is solved by its solution alone", async (exercise) => {
    const { lesson, id, text, solution } = exercise;
    const solved = await course.attempt(lesson, id, solution);
    expect(solved).toMatchObject({ verdict: { passed: true }, result: { warnings: [] } });
    expect(solved.result.rows.length).toBeGreaterThan(0);
    expect((await course.attempt(lesson, id, text)).verdict.passed).toBe(false);
  });
});

import { z } from "zod";
import { checkQuery } from "../../../datalog/host.ts";
import { type Edn, printEdn } from "../../../edn/index.ts";
import { onePage, pageShape } from "../../../http/paging.ts";
import { defineRoute, type Encodable } from "../../../http/route.ts";
import {
  checkRequestSchema,
  diagnosticSchema,
  queryTextSchema,
  vocabularyOf,
  vocabularyShape,
} from "../../queries/index.ts";
import { type Attempt, Course } from "../course.ts";
import type { Lesson } from "../lesson.ts";

const COURSE = { tag: "Course", access: "read", timeless: true } as const;
const ROWS_SHOWN = 100;

const rowsSchema = z.object({ rows: z.array(z.array(z.string())).describe("The first rows, as EDN."), total: z.int() });

const attemptSchema = z.object({
  columns: z.array(z.string()),
  result: rowsSchema,
  args: z.string().optional().describe("The inputs that it ran with."),
  warnings: z.array(diagnosticSchema),
  verdict: z
    .object({ passed: z.boolean(), misordered: z.boolean(), missing: rowsSchema, extra: rowsSchema })
    .optional()
    .describe("Of an exercise."),
});

const runnable = {
  id: z.string(),
  text: z.string(),
  args: z.array(z.string()),
  check: z.string().optional().describe("If present, `text` is a transaction, and this query shows its effect."),
  sql: z.string().optional(),
};

const outlineSchema = z.object({
  slug: z.string(),
  title: z.string(),
  summary: z.string(),
  exercises: z.array(z.string()),
});

const lessonSchema = outlineSchema.extend({
  blocks: z.array(
    z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("prose"), html: z.string() }),
      z.object({
        kind: z.literal("example"),
        ...runnable,
        save: z.string().optional().describe("A name to save the query under."),
        outcome: attemptSchema,
      }),
      z.object({
        kind: z.literal("exercise"),
        ...runnable,
        "prompt-html": z.string(),
        "hints-html": z.array(z.string()),
        solution: z.string(),
        ordered: z.boolean(),
      }),
    ]),
  ),
});

function outlineOf({ slug, title, summary, blocks }: Lesson): z.output<typeof outlineSchema> {
  return { slug, title, summary, exercises: blocks.flatMap((block) => (block.kind === "exercise" ? block.id : [])) };
}

function firstRows(rows: readonly (readonly Edn[])[]): z.output<typeof rowsSchema> {
  return { rows: rows.slice(0, ROWS_SHOWN).map((row) => row.map(printEdn)), total: rows.length };
}

function describeAttempt({ result, args, verdict }: Attempt): Encodable<z.output<typeof attemptSchema>> {
  return {
    columns: result.columns,
    result: firstRows(result.rows),
    args,
    warnings: result.warnings,
    verdict: verdict && { ...verdict, missing: firstRows(verdict.missing), extra: firstRows(verdict.extra) },
  };
}

const bySlug = z.object({ lesson: z.string() });

export const courseRoutes = [
  defineRoute({
    ...COURSE,
    name: "lessons",
    method: "GET",
    path: "/api/course/lessons",
    summary: "List the lessons",
    response: pageShape(outlineSchema),
    handle: async ({ service }) => onePage((await service(Course).lessons()).map(outlineOf)),
  }),
  defineRoute({
    ...COURSE,
    name: "lesson",
    method: "GET",
    path: "/api/course/lessons/{lesson}",
    summary: "Get a lesson, with the results of its examples",
    params: bySlug,
    response: lessonSchema,
    example: { params: { lesson: "patterns" } },
    async handle({ service, params }) {
      const course = service(Course);
      const lesson = await course.lesson(params.lesson);
      const blocks = lesson.blocks.map(async (block) => {
        if (block.kind === "prose") return block;
        if (block.kind === "example") {
          return { ...block, outcome: describeAttempt(await course.attempt(lesson, block.id, block.text)) };
        }
        const { promptHtml, hintsHtml, ...exercise } = block;
        return { ...exercise, "prompt-html": promptHtml, "hints-html": hintsHtml };
      });
      return { ...outlineOf(lesson), blocks: await Promise.all(blocks) };
    },
  }),
  defineRoute({
    ...COURSE,
    name: "attempt",
    method: "POST",
    path: "/api/course/lessons/{lesson}/attempts",
    summary: "Run an example, or grade an answer",
    description: "Runs on a fixed copy of the bundled data, and stores nothing.",
    params: bySlug,
    body: z.object({ id: z.string().describe("Of the example or exercise."), text: queryTextSchema }),
    response: attemptSchema,
    example: {
      params: { lesson: "patterns" },
      body: { id: "levitate", text: "[:find ?name :where [?h :powers :levitation] [?h :name ?name]]" },
    },
    async handle({ service, params, body: { id, text }, runQuery }) {
      const course = service(Course);
      const lesson = await course.lesson(params.lesson);
      // The text functions are left out, because they index the real store.
      return describeAttempt(
        await runQuery(text, (limits) => course.attempt(lesson, id, text, { ...limits, functions: undefined })),
      );
    },
  }),
  defineRoute({
    ...COURSE,
    name: "courseVocabulary",
    method: "GET",
    path: "/api/course/vocabulary",
    summary: "List the words that a query in a lesson can use",
    response: vocabularyShape,
    handle: async ({ service }) => vocabularyOf(await service(Course).db()),
  }),
  defineRoute({
    ...COURSE,
    name: "courseCheck",
    method: "POST",
    path: "/api/course/check",
    summary: "Find the errors and warnings of a query in a lesson",
    body: checkRequestSchema,
    response: z.array(diagnosticSchema),
    example: { body: { query: '[:find ?h :where [?h :powers "flight"]]' } },
    handle: async ({ service, body }) => checkQuery(body.query, await service(Course).db()),
  }),
] as const;

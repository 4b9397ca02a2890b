import { z } from "zod";
import { hostQueryAsync, type HostQueryResult } from "../../../datalog/host.ts";
import { type Edn, getField, isMap, isRecord, parseEdn, sequenceItems } from "../../../edn/index.ts";
import { bodyFormat, isTableFormat, TABLE_FORMATS, VALUE_FORMATS } from "../../../http/formats/negotiate.ts";
import { tableResponse } from "../../../http/formats/tables.ts";
import { defineRoute, reply, type RouteContext } from "../../../http/route.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { BY_ID, labelOf, referenceKind } from "../browse.ts";
import { describeStep, diagnosticSchema, planStepSchema } from "./shapes.ts";

const queryRequestSchema = z.strictObject(
  {
    query: z
      .union([z.string(), z.array(z.unknown()), z.record(z.string(), z.unknown())], {
        error: "must be the query, as EDN text",
      })
      .describe("The query, as EDN text or as data."),
    args: z
      .union([z.array(z.unknown()), z.string()], { error: "must be an array, or the EDN text of a vector" })
      .nullish()
      .describe("A value for each of `:in` but `$`: an array, or the EDN text of a vector."),
  },
  { error: ({ code }) => (code === "invalid_type" ? "must be an object with the query under `query`" : undefined) },
);

const example = {
  body: {
    query: "[:find ?name :in $ ?power :where [?hero :powers ?power] [?hero :name ?name] :order-by ?name]",
    args: ["levitation"],
  },
};

/** Runs the body's query on the request's snapshot. */
async function runRequestQuery(context: RouteContext, explain = false): Promise<HostQueryResult> {
  const { rawBody, request, settings } = context;
  const field = (name: string): Edn => (isRecord(rawBody) ? getField(rawBody, name) : undefined) ?? null;
  const args = field("args") ?? [];
  const isText = typeof args === "string";
  const inputs = sequenceItems(isText ? parseEdn(args.trim() || "[]", { maxDepth: settings.MAX_NESTING }) : args);
  if (!inputs) {
    throw new ExplorerError("The field args must be a vector.", { code: "invalid-body", hint: 'Such as ["Storm"].' });
  }
  const { db } = await context.snapshot();
  const jsonInputs = !isText && bodyFormat(request) === "json";
  const query = field("query");
  return context.runQuery(query, (limits) => hostQueryAsync(query, inputs, { ...limits, db, jsonInputs, explain }));
}

const MOST_WARNINGS_IN_HEADER = 5;

const q = defineRoute({
  name: "q",
  method: "POST",
  path: "/query/q",
  tag: "Start here",
  summary: "Run a Datalog query",
  description:
    "Answers the bare result, in the shape that `:find` asks for. In `args` as JSON, a string stands for the keyword " +
    "or instant that its attribute needs. The header `Query-Warnings` has the codes of any warnings; " +
    "`POST /api/query` gives them in full.",
  access: "read",
  formats: [...VALUE_FORMATS, ...TABLE_FORMATS],
  body: queryRequestSchema,
  response: z.unknown().describe("The result."),
  example,
  async handle(context) {
    const { result, columns, rows, warnings } = await runRequestQuery(context);
    const codes = warnings.slice(0, MOST_WARNINGS_IN_HEADER).map(({ code }) => code);
    const headers: Record<string, string> = codes.length > 0 ? { "query-warnings": codes.join(", ") } : {};
    return isTableFormat(context.format)
      ? tableResponse({ columns, rows }, context.format, { headers })
      : reply(result, { headers });
  },
});

const MOST_LABELS = 1000;

const query = defineRoute({
  name: "query",
  method: "POST",
  path: "/api/query",
  tag: "Query",
  summary: "Run a Datalog query, with its columns, warnings and plan",
  access: "read",
  formats: [...VALUE_FORMATS, ...TABLE_FORMATS],
  body: queryRequestSchema.extend({
    explain: z.boolean().default(false).describe("Adds the plan, with estimated and actual rows for each step."),
    limit: z
      .int()
      .min(0)
      .max(100_000)
      .default(1000)
      .describe("The most rows to send. A table format, such as CSV, has them all."),
  }),
  response: z.object({
    columns: z.array(z.string()),
    shape: z.string().describe("What `:find` asked for."),
    keyed: z.boolean().describe("Whether `/query/q` gives each row as a map from the columns' names."),
    rows: z.array(z.array(z.unknown())),
    references: z
      .array(z.string().nullable())
      .describe("For each column: `db/id` if it holds entities, the unique attribute if it holds their keys, or null."),
    labels: z.array(z.tuple([z.unknown(), z.string()])).describe("The first entity ids in the rows, each with a name."),
    total: z.int().describe("The rows in the whole result."),
    "time-ms": z.number(),
    warnings: z.array(diagnosticSchema),
    plan: z.array(planStepSchema).optional(),
  }),
  example: { body: { ...example.body, explain: true } },
  async handle(context) {
    const start = performance.now();
    const { result, columns, shape, rows, warnings, plan } = await runRequestQuery(context, context.body.explain);
    if (isTableFormat(context.format)) return tableResponse({ columns, rows }, context.format);
    const elapsed = performance.now() - start;
    const { db } = await context.snapshot();
    const sent = rows.slice(0, context.body.limit);
    const references = columns.map((_, column) => referenceKind(db, sent, column));
    const ids = sent.slice(0, MOST_LABELS).flatMap((row) => row.filter((_, column) => references[column] === BY_ID));
    const labels = [...new Set(ids.filter((id) => !isRecord(id)))].map((id) => [id, labelOf(db, id)]);
    const first: unknown = shape === "relation" ? (result as unknown[])[0] : shape === "tuple" && result;
    return {
      columns,
      shape,
      keyed: isMap(first),
      rows: sent,
      references,
      labels,
      total: rows.length,
      "time-ms": elapsed,
      warnings,
      plan: plan?.map(describeStep),
    };
  },
});

export const datalogRoutes = [q, query] as const;

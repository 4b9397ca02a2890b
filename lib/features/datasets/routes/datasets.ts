import { z } from "zod";
import { csvLimits } from "../../../files/limits.ts";
import { onePage, pageShape } from "../../../http/paging.ts";
import { booleanParameter } from "../../../http/parameters.ts";
import { defineRoute, reply } from "../../../http/route.ts";
import { didYouMean, ExplorerError } from "../../../support/errors.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { countRows, listDatasets, requireDataset } from "../catalog.ts";
import { type ImportOptions, predictChanges, prepareImport } from "../import.ts";
import { IMPORT_OPTION_HELP as HELP } from "../option-help.ts";
import { removeDataset } from "../write.ts";
import { datasetSchema, describeDataset, describeImport, type ImportResponse, importSchema } from "./shapes.ts";
import { PROGRESS_TYPE, progressResponse, readUpload } from "./upload.ts";

const EXAMPLE_NAME = "sightings";
const params = z.object({ name: z.string().describe("The dataset's name.") });

const list = defineRoute({
  name: "datasets",
  method: "GET",
  path: "/api/datasets",
  tag: "Data",
  summary: "List the imported tables",
  access: "read",
  response: pageShape(datasetSchema),
  async handle({ snapshot }) {
    const { db } = await snapshot();
    return onePage(listDatasets(db).map((dataset) => describeDataset(dataset, countRows(db, dataset))));
  },
});

const text = (name: keyof typeof HELP): z.ZodOptional<z.ZodString> => z.string().optional().describe(HELP[name]);
const repeatable = (name: keyof typeof HELP): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).optional().describe(HELP[name]);

const importParameters = z.object({
  name: text("name"),
  "dry-run": booleanParameter.default(false).describe("Only say what was found and what would change."),
  key: text("key"),
  type: repeatable("type"),
  list: repeatable("list"),
  reference: repeatable("reference"),
  "date-order": repeatable("date-order"),
  century: repeatable("century"),
  decimal: repeatable("decimal"),
  encoding: text("encoding"),
  separator: text("separator"),
  "header-row": integerParameter().optional().describe(HELP["header-row"]),
  "totals-row": booleanParameter.optional().describe(`${HELP["totals-row"]} False keeps it.`),
  replace: booleanParameter.optional().describe(HELP.replace),
  progress: booleanParameter
    .default(false)
    .describe(`Answer 200 at once, as ${PROGRESS_TYPE}: lines of {step, fraction}, then one of {result} or {problem}.`),
});

/** A misspelt `dry-run` must not import for real. */
function checkOptionNames({ searchParams }: URL): void {
  const known = [...Object.keys(importParameters.shape), "format", "tx-id"];
  const stray = [...searchParams.keys()].find((name) => !known.includes(name));
  if (stray === undefined) return;
  throw new ExplorerError(`An import has no option ${JSON.stringify(stray)}.`, {
    code: "invalid-parameter",
    hint: didYouMean(stray, known) ?? `Its options are ${Object.keys(importParameters.shape).join(", ")}.`,
  });
}

const create = defineRoute({
  name: "importDataset",
  method: "POST",
  path: "/api/datasets",
  tag: "Data",
  summary: "Import a table",
  description:
    "The body is a CSV file, raw or multipart. A new dataset answers 201, and at once has its routes under `/api/{name}`. Importing it again updates its rows by key and answers 200, as a preview does. A failed import stores nothing.",
  access: "write",
  query: importParameters,
  consumes: ["text/csv", "multipart/form-data"],
  response: importSchema,
  status: 201,
  example: {
    query: { name: EXAMPLE_NAME, reference: "hero:heroes" },
    body: "id,Hero,City,First Seen,Witnesses\n1,Storm,Cairo,2024-05-01,12\n2,Batman,Gotham City,2024-07-19,3\n3,Storm,Nairobi,2024-08-02,40\n",
  },
  async handle(context) {
    const { query, store, settings, request, write } = context;
    checkOptionNames(context.url);
    const { file, name } = await readUpload(context, query.name);
    const run = async (onProgress?: ImportOptions["onProgress"]): Promise<ImportResponse> => {
      const { db } = await store.at();
      const format = { headerRow: query["header-row"], totalsRow: query["totals-row"], limits: csvLimits(settings) };
      const prepared = await prepareImport(file, { ...query, ...format, name, signal: request.signal, onProgress }, db);
      if (query["dry-run"]) return describeImport(prepared, await predictChanges(db, prepared), true);
      // `exists` is saved with the result, so that a retry with the same Idempotency-Key answers 201 as the first try
      // did.
      const { value } = await write(async (draft) => ({ ...(await prepared.build(draft)), exists: prepared.exists }), {
        origin: prepared.origin,
      });
      const { exists, ...changes } = value;
      return describeImport({ ...prepared, exists }, changes, false);
    };
    if (query.progress) return progressResponse(context, run);
    const answer = await run();
    const isNew = !answer.exists && !query["dry-run"];
    return reply(answer, isNew ? { status: 201, headers: { location: String(answer.path) } } : { status: 200 });
  },
});

const describe = defineRoute({
  name: "dataset",
  method: "GET",
  path: "/api/datasets/{name}",
  tag: "Data",
  summary: "Describe an imported table",
  description: "The example is the dataset that the import route's example makes.",
  access: "read",
  params,
  response: datasetSchema,
  example: { params: { name: EXAMPLE_NAME } },
  async handle({ snapshot, params }) {
    const { db } = await snapshot();
    const dataset = requireDataset(db, params.name);
    return describeDataset(dataset, countRows(db, dataset));
  },
});

const remove = defineRoute({
  name: "deleteDataset",
  method: "DELETE",
  path: "/api/datasets/{name}",
  tag: "Data",
  summary: "Delete an imported table",
  description: "Removes its rows, attributes and routes. Earlier transactions still show them.",
  access: "admin",
  params,
  response: z.object({ name: z.string(), removed: z.int().describe("How many rows it had.") }),
  example: { params: { name: EXAMPLE_NAME } },
  async handle({ write, params: { name } }) {
    return { name, removed: (await write((draft) => removeDataset(draft, name))).value };
  },
});

export const datasetRoutes = [list, create, describe, remove] as const;

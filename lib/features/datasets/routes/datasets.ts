import { z } from "zod";
import { Inputs } from "../../../files/index.ts";
import { csvLimits } from "../../../files/limits.ts";
import { onePage, pageShape } from "../../../http/paging.ts";
import { booleanParameter } from "../../../http/parameters.ts";
import { defineRoute, reply } from "../../../http/route.ts";
import { didYouMean, ExplorerError } from "../../../support/errors.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { countRows, listDatasets, requireDataset } from "../catalog.ts";
import { prepareBatch } from "../import/batch.ts";
import type { ImportOptions } from "../import/options.ts";
import { IMPORT_OPTION_HELP as HELP } from "../option-help.ts";
import { removeDataset, type RowChanges } from "../write/index.ts";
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
  key: repeatable("key"),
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
  sheet: text("sheet"),
  "skip-bad-rows": booleanParameter.optional().describe(HELP["skip-bad-rows"]),
  append: booleanParameter.optional().describe(HELP.append),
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
    "The body is a CSV, TSV, Excel, JSON, JSON Lines or Parquet file, or a gzip or zip archive of such, raw or multipart. The format is known by its bytes. Several tables are imported together, all or nothing. A new dataset answers 201, and at once has its routes under `/api/{name}`. Importing it again updates its rows by key and answers 200, as a preview does. A failed import stores nothing.",
  access: "write",
  query: importParameters,
  consumes: ["text/csv", "application/octet-stream", "multipart/form-data"],
  response: importSchema,
  status: 201,
  example: {
    query: { name: EXAMPLE_NAME, reference: "hero:heroes" },
    body: "id,Hero,City,First Seen,Witnesses\n1,Storm,Cairo,2024-05-01,12\n2,Batman,Gotham City,2024-07-19,3\n3,Storm,Nairobi,2024-08-02,40\n",
  },
  async handle(context) {
    const { query, store, settings, request, write } = context;
    checkOptionNames(context.url);
    const inputs = new Inputs(csvLimits(settings));
    const { files, name, digest } = await readUpload(context, inputs, query.name).catch(async (error: unknown) => {
      await inputs.close();
      throw error;
    });
    const run = async (onProgress?: ImportOptions["onProgress"]): Promise<ImportResponse> => {
      const format = {
        headerRow: query["header-row"],
        totalsRow: query["totals-row"],
        skipBadRows: query["skip-bad-rows"],
      };
      const options = { ...query, ...format, name, limits: inputs.limits, signal: request.signal, onProgress };
      const batch = await store
        .at()
        .then(({ db }) => prepareBatch(files, options, db))
        .finally(() => inputs.close());
      // `exists` is saved with the result, so that a retry with the same Idempotency-Key answers 201 as the first try
      // did.
      const withExists = (all: readonly (RowChanges | undefined)[]): { exists: boolean; changes?: RowChanges }[] =>
        batch.imports.map(({ exists }, index) => ({ exists, changes: all[index] }));
      const results = query["dry-run"]
        ? withExists(await batch.predict())
        : (
            await write(async (draft) => withExists(await batch.build(draft)), {
              origin: batch.origin,
              bodyDigest: digest,
            })
          ).value;
      const [first, ...others] = batch.imports.map((prepared, index) => {
        const { exists, changes } = results[index];
        return describeImport({ ...prepared, exists }, changes, batch.offers[index], query["dry-run"]);
      });
      return { ...first, others };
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

import { z } from "zod";
import {
  type Edn,
  type EdnRecord,
  getField,
  isMap,
  isSet,
  Keyword,
  printEdn,
  sequenceItems,
} from "../../../edn/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { textFunctionsOf } from "../../../search/index.ts";
import { readQuery, runQuery, shapeRows, type QueryRows } from "../query/run.ts";
import { tableResponse } from "../../../http/formats/tables.ts";
import type { Route, RouteContext } from "../../../http/route.ts";
import { EXAMPLE_QUERY } from "./examples.ts";
import { endpoint, type ApiVersion } from "./api-versions.ts";
import { tagEntityRefs, linkParameter } from "./links.ts";
import { asBodyMap, BODY_TYPES, encodedParameter, readBody, readParameters, snapshotOf } from "./requests.ts";
import { rowsSchema } from "./schemas.ts";
import { type Encoder, XTDB_FORMATS } from "./encoder.ts";

const postParameters = readParameters.extend({
  "in-args-edn": z.string().optional().describe("The arguments for `:in`, as an EDN vector."),
  "in-args-json": z.string().optional().describe("The arguments for `:in`, as a JSON array."),
  ...linkParameter,
});

const getParameters = z.object({
  "query-edn": z.string().optional().describe("The query, as EDN."),
  ...postParameters.shape,
});

type Context = RouteContext<unknown, z.output<typeof postParameters>>;

async function handleQuery(
  context: Context,
  body: EdnRecord,
  encoder: Encoder,
  { names, isLegacy }: ApiVersion,
): Promise<Response> {
  const { query: parameters, store, settings, format } = context;
  const given = getField(body, "query") ?? null;
  if (given === null) throw new ExplorerError("The request holds no query.", { code: "no-query" });
  const args = sequenceItems(
    getField(body, "in-args") ?? encodedParameter(parameters["in-args-edn"], parameters["in-args-json"], context) ?? [],
  );
  if (!args) throw new ExplorerError("The arguments of a query must be a vector.", { code: "query-inputs" });

  const snapshot = await snapshotOf(context, body);
  const environment = { snapshot, names, functions: textFunctionsOf(store) };
  const query = await readQuery(given, environment, settings.MAX_NESTING);
  if (query.fullResults && !isLegacy) {
    throw new ExplorerError(":full-results? is only for the old /query.", {
      code: "full-results-removed",
      hint: "Find (pull e [*]).",
    });
  }
  const table = await context.runQuery(
    query.form,
    (limits) => runQuery(query, args, environment, limits),
    query.timeoutMs,
  );
  if (format === "csv" || format === "tsv") return sendTable(table, format);
  const rows = shapeRows(query, table.rows);
  return encoder.sendAll(parameters["link-entities?"] ? rows.map((row) => tagEntityRefs(row, snapshot, names)) : rows);
}

function sendTable({ columns, rows }: QueryRows, format: "csv" | "tsv"): Response {
  const cell = (value: Edn): Edn =>
    value instanceof Keyword || sequenceItems(value) || isSet(value) || isMap(value) ? printEdn(value) : value;
  const name = `query-${new Date().toISOString().replace(/\D/g, "")}.${format}`;
  const headers = {
    "content-type": `text/${format}; charset=utf-8`,
    "content-disposition": `attachment; filename=${name}`,
  };
  return tableResponse({ columns, rows: rows.map((row) => row.map(cell)) }, format, { headers });
}

/** What a download route, such as `query.csv`, has in place of the usual formats. */
function download(format: "csv" | "tsv" | undefined): Partial<Pick<Route, "summary" | "formats" | "produces">> {
  if (!format) return {};
  const summary = `Download a query's answer as ${format.toUpperCase()}`;
  return { summary, formats: [format], produces: [`text/${format}`] };
}

export function queryRoutes(api: ApiVersion): Route[] {
  const formats: Route["formats"] = api.isLegacy ? ["edn"] : [...XTDB_FORMATS, "csv", "tsv"];
  const shared = { summary: "Run a query in XTDB's dialect", response: rowsSchema, formats };
  const pathOf = (format?: string): string => (format ? `/query.${format}` : "/query");
  const post = (name: string, only?: "csv" | "tsv"): Route =>
    endpoint(api, {
      ...shared,
      ...download(only),
      name,
      method: "POST",
      path: pathOf(only),
      description: "The body is `{:query QUERY :in-args […]}`. Each binding of all the variables gives a row.",
      consumes: api.isLegacy ? [BODY_TYPES.edn] : [BODY_TYPES.edn, BODY_TYPES.transit],
      query: postParameters,
      example: { body: `{:query ${EXAMPLE_QUERY}}` },
      async handle(context, encoder) {
        const { value, format } = await readBody(context);
        if (format !== "json") return handleQuery(context, asBodyMap(value), encoder, api);
        throw new ExplorerError("A query cannot be posted as JSON.", {
          code: "invalid-body",
          hint: "Send EDN, or GET with query-edn and in-args-json.",
        });
      },
    });
  if (api.isLegacy) return [post("query")];

  const get = (name: string, only?: "csv" | "tsv"): Route =>
    endpoint(api, {
      ...shared,
      ...download(only),
      name,
      path: pathOf(only),
      query: getParameters,
      example: { query: { "query-edn": EXAMPLE_QUERY } },
      handle: (context, encoder) => handleQuery(context, { query: context.query["query-edn"] ?? null }, encoder, api),
    });
  return [
    get("getQuery"),
    post("query"),
    get("queryCsv", "csv"),
    post("postQueryCsv", "csv"),
    get("queryTsv", "tsv"),
    post("postQueryTsv", "tsv"),
  ];
}

import Negotiator from "negotiator";
import { z } from "zod";
import { prepareQuery, runPreparedAsync } from "../../../datalog/query/front-end.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { type Solutions, solutionsAsJson, solutionsAsXml } from "../sparql/results.ts";
import { translateSelect } from "../sparql/select.ts";
import { mediaTypeOf } from "../../../http/formats/negotiate.ts";
import type { Route, RouteContext } from "../../../http/route.ts";
import { endpoint, type ApiVersion } from "./api-versions.ts";
import { readParameters, snapshotOf } from "./requests.ts";
import { mapSchema } from "./schemas.ts";

const WRITERS = new Map<string, (solutions: Solutions) => string>([
  ["application/sparql-results+xml", solutionsAsXml],
  ["application/sparql-results+json", solutionsAsJson],
]);

const QUERY_TYPE = "application/sparql-query";
const FORM_TYPE = "application/x-www-form-urlencoded";
const EXAMPLE =
  "SELECT ?name ?height WHERE { ?hero <name> ?name; <height> ?height FILTER (?height > 250) } ORDER BY ?name";

async function handleQuery(
  context: RouteContext<unknown, z.output<typeof readParameters>>,
  text: string | null | undefined,
): Promise<Response> {
  const types = [...WRITERS.keys()];
  const accept = context.request.headers.get("accept")?.replace(/;\s*charset=[^;,]*/gi, "");
  const type = new Negotiator({ headers: { accept } }).mediaType(types) ?? "";
  const write = WRITERS.get(type);
  if (!write) return new Response(`Accept ${types.join(" or ")}.`, { status: 406 });
  if (!text?.trim()) throw new ExplorerError("The request holds no query.", { code: "no-query" });
  const { query, solutions } = translateSelect(text);
  const { db } = await snapshotOf(context);
  const { rows } = await context.runQuery(text, (limits) => runPreparedAsync(prepareQuery(query), [db], limits));
  return new Response(write(solutions(rows)), { headers: { "content-type": `${type}; charset=utf-8` } });
}

export function sparqlRoutes(api: ApiVersion): Route[] {
  const shared = {
    path: "/sparql",
    summary: "Run a SPARQL SELECT",
    description: "An IRI is the keyword with the same text, so `<name>` is the attribute `:name`.",
    produces: [...WRITERS.keys()],
    response: mapSchema,
  };
  return [
    endpoint(api, {
      ...shared,
      name: "getSparql",
      query: z.object({ query: z.string().optional().describe("The SELECT query."), ...readParameters.shape }),
      example: { query: { query: EXAMPLE } },
      handle: (context) => handleQuery(context, context.query.query),
    }),
    endpoint(api, {
      ...shared,
      name: "sparql",
      method: "POST",
      consumes: [QUERY_TYPE, FORM_TYPE],
      query: readParameters,
      example: { body: EXAMPLE },
      async handle(context) {
        const body = await context.text();
        return handleQuery(
          context,
          mediaTypeOf(context.request) === FORM_TYPE ? new URLSearchParams(body).get("query") : body,
        );
      },
    }),
  ];
}

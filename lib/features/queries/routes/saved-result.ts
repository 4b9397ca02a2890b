import { z } from "zod";
import { attributes, compareValues, hostQueryAsync, type ValueType } from "../../../datalog/host.ts";
import type { Db } from "../../../datalog/index.ts";
import type { Edn } from "../../../edn/index.ts";
import { isTableFormat, TABLE_FORMATS, VALUE_FORMATS } from "../../../http/formats/negotiate.ts";
import { tableResponse } from "../../../http/formats/tables.ts";
import {
  documented,
  documentedParameter,
  type JsonSchema,
  jsonSchemaOf,
  withItems,
} from "../../../http/openapi/schemas.ts";
import { nextPage, pageParameters, pageRangeOf, pageShape } from "../../../http/paging.ts";
import { defineRoute, type Route, type RouteContext, type RouteSource } from "../../../http/route.ts";
import type { Services } from "../../../http/services.ts";
import { leastOf } from "../../../stats/index.ts";
import { ExplorerError } from "../../../support/errors.ts";
import {
  type Endpoint,
  endpointOf,
  endpointOrError,
  pagingSpelling,
  type Parameter,
  spellingOf,
} from "../saved/endpoint.ts";
import { parameterValue, readRequest } from "../saved/parameters.ts";
import { findSavedQuery, listSavedQueries, savedQueryNamed } from "../saved/stored.ts";

export const SAVED_QUERIES = "Saved queries";

const resultShape = pageShape(z.record(z.string(), z.unknown()).describe("A row, keyed by column"));

export const RESULT_ROUTE = {
  method: "GET",
  tag: SAVED_QUERIES,
  access: "read",
  formats: [...VALUE_FORMATS, ...TABLE_FORMATS],
  response: resultShape,
} as const;

export const resultPath = (name: string): string => `/api/queries/${name}/result`;

/** Runs the query as it was at the request's time. If it was saved later, its present form reads the older data. */
export async function answerResult(
  context: RouteContext,
  name: string,
): Promise<z.output<typeof resultShape> | Response> {
  const { store, url, format } = context;
  const { db } = await context.snapshot();
  const source = findSavedQuery(db, name) ? db : (await store.at()).db;
  const endpoint = endpointOf(savedQueryNamed(source, name), source, context);
  const { inputs, paging } = readRequest(endpoint, url.searchParams);
  const range = isTableFormat(format)
    ? { offset: paging.offset ?? 0, limit: paging.limit ?? Infinity }
    : pageRangeOf({ ...context, query: paging });

  const { query, isOrdered } = endpoint;
  const { rows } = await context.runQuery(query, (limits) => hostQueryAsync(query, inputs, { ...limits, db }));
  const end = range.offset + range.limit;
  // Pages need an order that every node agrees on.
  const page = (isOrdered ? rows : leastOf(rows, end, compareValues)).slice(range.offset, end);
  const columns = endpoint.columns.map((column) => column.name);
  if (isTableFormat(format)) return tableResponse({ name, columns, rows: page }, format);
  const itemOf = (row: readonly Edn[]): Record<string, Edn> =>
    Object.fromEntries(columns.map((column, at) => [column, row[at]]));
  const next = await nextPage(context, range, rows.length, pagingSpelling(endpoint, "offset"));
  return { items: page.map(itemOf), total: rows.length, next };
}

const JSON_TYPES: Readonly<Record<ValueType, readonly string[]>> = {
  string: ["string"],
  keyword: ["string"],
  integer: ["integer"],
  number: ["number"],
  boolean: ["boolean"],
  instant: ["string"],
  uuid: ["string"],
  entity: ["string", "number", "boolean"],
};

const TYPE_NOTES: Partial<Record<ValueType, string>> = {
  keyword: "A keyword.",
  instant: "An ISO 8601 time or date.",
  uuid: "A UUID.",
  entity: 'An entity id, or a lookup ref such as `[:name "Storm"]`.',
};

function jsonType(types: readonly ValueType[]): string | string[] {
  const names = [...new Set(types.flatMap((type) => JSON_TYPES[type]))];
  return names.length === 1 ? names[0] : names;
}

/** A parameter's default, as a URL gives it. */
export function defaultOf(parameter: Parameter): string | number | boolean | (string | number | boolean)[] | undefined {
  const values = parameter.values?.map((value) => parameterValue(parameter, value));
  return parameter.many ? values : values?.[0];
}

function parameterSchema(parameter: Parameter): JsonSchema {
  const { type, many } = parameter;
  const one = { type: jsonType(type ? [type] : ["string", "number", "boolean"]) };
  return {
    ...(many ? { type: "array", items: one } : one),
    description: type && TYPE_NOTES[type],
    default: defaultOf(parameter),
  };
}

function rowSchema({ columns }: Endpoint): JsonSchema {
  const properties = columns.map(({ name, types }) => {
    const format = types?.every((type) => type === "instant") ? "date-time" : undefined;
    return [name, types?.length ? { type: jsonType(types), format } : {}] as const;
  });
  return { type: "object", properties: Object.fromEntries(properties), required: columns.map(({ name }) => name) };
}

/** `limit` and `offset` for OpenAPI. The handler checks them, as only it knows whether an input has their name. */
export function pagingParameters(spell: (name: string) => string): Record<string, z.ZodType> {
  const entries = Object.entries(pageParameters.shape).map(
    ([name, schema]) => [spell(name), documentedParameter(() => jsonSchemaOf(schema))] as const,
  );
  return Object.fromEntries(entries);
}

/** It answers as the route for any name does. It exists to give OpenAPI this query's parameters and columns. */
function typedRoute(endpoint: Endpoint): Route {
  const { name, description, query, parameters } = endpoint;
  const inputs = parameters.map((parameter) => {
    const schema = documentedParameter(() => parameterSchema(parameter), parameter.values === undefined);
    return [spellingOf(parameter), schema] as const;
  });
  const paging = pagingParameters((key) => pagingSpelling(endpoint, key));
  const fence = "`".repeat(Math.max(2, ...(query.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return defineRoute({
    ...RESULT_ROUTE,
    name: `queries.${name}.result`,
    path: resultPath(name),
    summary: description?.split("\n", 1)[0] ?? `Run ${name}`,
    description: `${fence}\n${query}\n${fence}`,
    query: z.object({ ...Object.fromEntries(inputs), ...paging }),
    response: documented(resultShape.clone(), () => withItems(resultShape, rowSchema(endpoint))),
    handle: (context) => answerResult(context, name),
  });
}

interface Generated {
  readonly db: WeakRef<Db>;
  readonly schema: unknown;
  readonly saved: string;
  readonly routes: readonly Route[];
}

const generated = new WeakMap<Services, Generated>();

/** A route for each saved query. They are made again only when a query or the schema changes. */
export const savedQueryRoutes: RouteSource = (db, services) => {
  const known = generated.get(services);
  if (known?.db.deref() === db) return known.routes;
  const queries = listSavedQueries(db);
  const state = { db: new WeakRef(db), schema: attributes(db), saved: JSON.stringify(queries) };
  const routes =
    known?.schema === state.schema && known.saved === state.saved
      ? known.routes
      : queries
          .map((saved) => endpointOrError(saved, db, services))
          .flatMap((endpoint) => (endpoint instanceof ExplorerError ? [] : typedRoute(endpoint)));
  generated.set(services, { ...state, routes });
  return routes;
};

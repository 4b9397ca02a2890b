import { z } from "zod";
import type { Db } from "../../../datalog/index.ts";
import { getField, isRecord, printEdn } from "../../../edn/index.ts";
import { onePage, pageParameters, pageShape } from "../../../http/paging.ts";
import { defineRoute, reply, type Reply, type RouteContext } from "../../../http/route.ts";
import type { Services } from "../../../http/services.ts";
import { entityTag, matchesTag } from "../../../resources/model/members.ts";
import { revisionShape } from "../../../resources/model/shapes.ts";
import { historyPage } from "../../../resources/routes/reading.ts";
import { ExplorerError } from "../../../support/errors.ts";
import { endpointOf, endpointOrError, spellingOf } from "../saved/endpoint.ts";
import { checkDefaults } from "../saved/parameters.ts";
import {
  checkName,
  findSavedQuery,
  listSavedQueries,
  removeQuery,
  savedQueriesResource,
  type SavedQuery,
  savedQueryNamed,
  storeQuery,
  unknownQuery,
} from "../saved/stored.ts";
import { answerResult, defaultOf, pagingParameters, RESULT_ROUTE, resultPath, SAVED_QUERIES } from "./saved-result.ts";
import { queryTextSchema } from "./shapes.ts";

const plainValue = z.union([z.string(), z.number(), z.boolean()]);

const savedQueryShape = z.object({
  name: z.string(),
  query: z.string(),
  description: z.string().optional(),
  args: z.string().optional().describe("The EDN text of a vector"),
  path: z.string().describe("The route that runs it"),
  parameters: z.array(
    z.object({
      name: z.string(),
      type: z.enum(["string", "keyword", "integer", "number", "boolean", "instant", "uuid", "entity", "any"]),
      many: z.boolean().describe("Whether it may be repeated"),
      required: z.boolean(),
      default: z.union([plainValue, z.array(plainValue)]).optional(),
    }),
  ),
  columns: z.array(z.string()).describe("The keys of its result's items"),
  error: z.string().optional().describe("Why it cannot run, if a raw transaction stored it"),
});

export type SavedQueryDescription = z.output<typeof savedQueryShape>;

/** What a read adds is ignored, so that a client can send back what it read. */
const IGNORED = ["name", "path", "parameters", "columns", "error"];

const definitionShape = z.strictObject({
  query: queryTextSchema.describe("The query, as EDN. Each variable of `:in` becomes a parameter."),
  description: z.string().trim().max(2000).nullish().describe("What it answers."),
  args: z
    .union([z.array(z.unknown()), z.string()], { error: "must be an array, or the EDN text of a vector" })
    .nullish()
    .describe("A default for each of `:in` but `$`: an array, or the EDN text of a vector. Null leaves one required."),
});

const withoutIgnored = (body: unknown): unknown =>
  isRecord(body) ? Object.fromEntries(Object.entries(body).filter(([key]) => !IGNORED.includes(key))) : body;

function describe(saved: SavedQuery, db: Db, services: Services): SavedQueryDescription {
  const described = { ...saved, path: resultPath(encodeURIComponent(saved.name)) };
  const endpoint = endpointOrError(saved, db, services);
  if (endpoint instanceof ExplorerError) return { ...described, parameters: [], columns: [], error: endpoint.message };
  const parameters = endpoint.parameters.map((parameter) => ({
    name: spellingOf(parameter),
    type: parameter.type ?? ("any" as const),
    many: parameter.many,
    required: parameter.values === undefined,
    default: defaultOf(parameter),
  }));
  return { ...described, parameters, columns: endpoint.columns.map(({ name }) => name) };
}

const itemOf = ({ query, description, args }: SavedQuery): Record<string, string | null> => ({
  query,
  description: description ?? null,
  args: args ?? null,
});

function checkPreconditions(headers: Headers, name: string, current: SavedQuery | undefined): void {
  const [ifMatch, ifNoneMatch] = [headers.get("if-match"), headers.get("if-none-match")];
  const item = current && itemOf(current);
  const isTaken = ifNoneMatch !== null && matchesTag(ifNoneMatch, item);
  if (!isTaken && (ifMatch === null || matchesTag(ifMatch, item))) return;
  const state = isTaken ? "already exists" : current ? "has changed since it was read" : "no longer exists";
  throw new ExplorerError(`The saved query ${JSON.stringify(name)} ${state}.`, {
    code: "precondition-failed",
    kind: "stale",
  });
}

/** Checks and stores the query in a request's body. With `isNewOnly`, it refuses a name that is taken. */
async function save(
  context: RouteContext<unknown, unknown, z.output<typeof definitionShape>>,
  name: string,
  isNewOnly: boolean,
): Promise<Reply<SavedQueryDescription>> {
  const { body, rawBody, request, store } = context;
  checkName(name);
  const given = (isRecord(rawBody) ? getField(rawBody, "args") : undefined) ?? "";
  const args = (typeof given === "string" ? given.trim() : printEdn(given)).replace(/^\[\s*\]$/, "");
  const saved = { name, query: body.query, description: body.description || undefined, args: args || undefined };
  const { value: isNew } = await context.write(async (draft) => {
    const current = findSavedQuery(draft.db, name);
    checkPreconditions(request.headers, name, current);
    if (current && isNewOnly) {
      throw new ExplorerError(`A query named ${name} is saved already.`, { code: "name-taken", kind: "conflict" });
    }
    checkDefaults(endpointOf(saved, draft.db, context));
    await storeQuery(draft, saved);
    return current === undefined;
  });
  const location = `/api/queries/${encodeURIComponent(name)}`;
  const headers = { etag: entityTag(itemOf(saved)), ...(isNew && { location }) };
  return reply(describe(saved, (await store.at()).db, context), { status: isNew ? 201 : 200, headers });
}

const one = { path: "/api/queries/{name}", tag: SAVED_QUERIES, params: z.object({ name: z.string() }) };
const IF_MATCH = { "If-Match": "The ETag of a read. The write is refused with 412 if the query has changed since." };

// The examples work from the top down. One query is saved to be run, and another to be deleted.
const params = { name: "with-power" };
const spare = { name: "tallest" };

export const savedRoutes = [
  defineRoute({
    name: "listSavedQueries",
    method: "GET",
    path: "/api/queries",
    tag: SAVED_QUERIES,
    summary: "List the saved queries",
    access: "read",
    response: pageShape(savedQueryShape),
    async handle(context) {
      const { db } = await context.snapshot();
      return onePage(listSavedQueries(db).map((saved) => describe(saved, db, context)));
    },
  }),
  defineRoute({
    name: "addSavedQuery",
    method: "POST",
    path: "/api/queries",
    tag: SAVED_QUERIES,
    summary: "Save a query under a new name",
    description: "The query is checked, and gets a route of its own. 409 if the name is taken.",
    access: "write",
    body: definitionShape.extend({ name: z.string().describe("Letters, digits, hyphens and underscores.") }),
    response: savedQueryShape,
    status: 201,
    example: {
      body: {
        ...params,
        query: "[:find ?name :in $ ?power :where [?hero :powers ?power] [?hero :name ?name]]",
        description: "Who has a power",
        args: ["levitation"],
      },
    },
    handle: (context) => save(context, context.body.name, true),
  }),
  defineRoute({
    ...one,
    name: "saveQuery",
    method: "PUT",
    summary: "Save a query, or replace the one of its name",
    access: "write",
    headers: IF_MATCH,
    body: z.preprocess(withoutIgnored, definitionShape),
    response: savedQueryShape,
    otherStatuses: { 201: "The name is new." },
    example: {
      params: spare,
      body: { query: "[:find ?name ?cm :where [?h :name ?name] [?h :height ?cm] :order-by [?cm :desc] :limit 10]" },
    },
    handle: (context) => save(context, context.params.name, false),
  }),
  defineRoute({
    ...one,
    name: "savedQuery",
    method: "GET",
    summary: "Get a saved query, with its parameters and columns",
    access: "read",
    response: savedQueryShape,
    example: { params },
    async handle(context) {
      const { db } = await context.snapshot();
      const saved = savedQueryNamed(db, context.params.name);
      return reply(describe(saved, db, context), { headers: { etag: entityTag(itemOf(saved)) } });
    },
  }),
  defineRoute({
    ...one,
    ...RESULT_ROUTE,
    name: "savedQueryResult",
    path: resultPath("{name}"),
    summary: "Run any saved query",
    description:
      "Every other parameter is an input: `tier=gold` gives `?tier` its value. Each saved query is also listed as a " +
      "route of its own, with the types of its parameters and columns.",
    query: z.object(pagingParameters((name) => name)),
    example: { params },
    handle: (context) => answerResult(context, context.params.name),
  }),
  defineRoute({
    ...one,
    name: "savedQueryHistory",
    method: "GET",
    path: `${one.path}/history`,
    summary: "List the changes to a saved query",
    description: "Newest first. It answers for a deleted query too.",
    access: "read",
    query: pageParameters,
    response: pageShape(revisionShape),
    example: { params },
    async handle(context) {
      const { db } = await context.snapshot();
      const resource = savedQueriesResource(db);
      if (!resource) throw unknownQuery(db, context.params.name);
      return historyPage(context, resource, context.params.name);
    },
  }),
  defineRoute({
    ...one,
    name: "deleteSavedQuery",
    method: "DELETE",
    summary: "Delete a saved query",
    description: "Its history stays.",
    access: "write",
    headers: IF_MATCH,
    status: 204,
    response: z.null(),
    example: { params: spare },
    async handle({ params: { name }, request, write }) {
      await write(async (draft) => {
        checkPreconditions(request.headers, name, savedQueryNamed(draft.db, name));
        await removeQuery(draft, name);
        return null;
      });
      return null;
    },
  }),
] as const;

import { z } from "zod";
import { checkQuery } from "../../../datalog/host.ts";
import { parseEdn } from "../../../edn/index.ts";
import { defineRoute } from "../../../http/route.ts";
import { textFunctionsOf } from "../../../search/index.ts";
import { integerParameter } from "../../../support/numbers.ts";
import { browseEntity, entityShape } from "../browse.ts";
import { vocabularyOf, vocabularyShape } from "../vocabulary.ts";
import { checkRequestSchema, diagnosticSchema } from "./shapes.ts";

const WORKBENCH = { tag: "Query", access: "read" } as const;

const vocabulary = defineRoute({
  ...WORKBENCH,
  name: "vocabulary",
  method: "GET",
  path: "/api/query/vocabulary",
  summary: "List the attributes, keyword values and functions that a query can use",
  response: vocabularyShape,
  handle: async ({ snapshot, store }) => vocabularyOf((await snapshot()).db, textFunctionsOf(store)),
});

const check = defineRoute({
  ...WORKBENCH,
  name: "checkQuery",
  method: "POST",
  path: "/api/query/check",
  summary: "Find a query's errors and warnings without running it",
  body: checkRequestSchema,
  response: z.array(diagnosticSchema),
  example: { body: { query: "[:find ?name :where [?h :nmae ?name]]" } },
  handle: async ({ body, snapshot, store, settings }) =>
    checkQuery(body.query, (await snapshot()).db, {
      functions: textFunctionsOf(store),
      maxDepth: settings.MAX_NESTING,
    }),
});

const entity = defineRoute({
  ...WORKBENCH,
  name: "browseEntity",
  method: "GET",
  path: "/api/query/entity",
  summary: "Get any entity's facts, and the references to it",
  query: z.object({
    id: z.string().describe("An entity id or a lookup ref, as EDN."),
    limit: integerParameter(1, 1000).default(50).describe("The most values to list for each attribute."),
  }),
  response: entityShape,
  example: { query: { id: '[:name "Storm"]' } },
  handle: async ({ query, snapshot, settings }) =>
    browseEntity((await snapshot()).db, parseEdn(query.id, { maxDepth: settings.MAX_NESTING }), query.limit),
});

export const workbenchRoutes = [vocabulary, check, entity] as const;

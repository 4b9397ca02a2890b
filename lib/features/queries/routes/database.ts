import { z } from "zod";
import { attributes, datomCount } from "../../../datalog/host.ts";
import { kw } from "../../../edn/index.ts";
import { defineRoute } from "../../../http/route.ts";

const attributeSchema = z.looseObject({
  "db/ident": z.string(),
  "db/valueType": z.string().optional(),
  "db/cardinality": z.string(),
  "db/doc": z.string().optional(),
});

const schema = defineRoute({
  name: "schema",
  method: "GET",
  path: "/query/schema",
  tag: "Start here",
  summary: "List the declared attributes",
  description: "Attributes are entities, so a query can ask for them too: `[?a :db/ident ?name]`.",
  access: "read",
  response: z.array(attributeSchema),
  handle: async ({ snapshot }) =>
    attributes((await snapshot()).db)
      .toSorted((a, b) => (a.name < b.name ? -1 : 1))
      .map(({ keyword, many, definition }) => ({
        "db/ident": keyword,
        ...definition,
        "db/cardinality": kw(many ? "db.cardinality/many" : "db.cardinality/one"),
      })),
});

const count = defineRoute({
  name: "datomCount",
  method: "GET",
  path: "/query/datom-count",
  tag: "Query",
  summary: "Count the facts in the database",
  access: "read",
  response: z.object({ datoms: z.int() }),
  handle: async ({ snapshot }) => ({ datoms: datomCount((await snapshot()).db) }),
});

/** What the database as a whole holds, whether or not it has heroes. */
export const databaseRoutes = [schema, count] as const;

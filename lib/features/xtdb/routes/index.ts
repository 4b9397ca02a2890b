import type { Route } from "../../../http/route.ts";
import { entityRoutes } from "./entities.ts";
import { GENERATIONS } from "./generation.ts";
import { nodeRoutes } from "./node.ts";
import { progressRoutes } from "./progress.ts";
import { queryRoutes } from "./queries.ts";
import { sparqlRoutes } from "./sparql.ts";
import { swaggerRoute } from "./swagger.ts";
import { transactionRoutes } from "./transactions.ts";

/** XTDB 1.x under /_xtdb, Crux 1.17 under /_crux, and the routes that older Crux served at the root. */
export const xtdbRoutes: readonly Route[] = GENERATIONS.flatMap((generation) => {
  const common = [nodeRoutes, entityRoutes, queryRoutes, transactionRoutes, progressRoutes].flatMap((routesOf) =>
    routesOf(generation),
  );
  if (generation.isOld) return common;
  const routes = [...common, ...sparqlRoutes(generation)];
  return [...routes, swaggerRoute(generation, routes)];
});

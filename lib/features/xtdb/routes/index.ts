import type { Route } from "../../../http/route.ts";
import { entityRoutes } from "./entities.ts";
import { API_VERSIONS } from "./api-versions.ts";
import { nodeRoutes } from "./node.ts";
import { logPositionRoutes } from "./log-position.ts";
import { queryRoutes } from "./queries.ts";
import { sparqlRoutes } from "./sparql.ts";
import { swaggerRoute } from "./swagger.ts";
import { transactionRoutes } from "./transactions.ts";

/** XTDB 1.x under /_xtdb, Crux 1.17 under /_crux, and the routes that older Crux served at the root. */
export const xtdbRoutes: readonly Route[] = API_VERSIONS.flatMap((api) => {
  const common = [nodeRoutes, entityRoutes, queryRoutes, transactionRoutes, logPositionRoutes].flatMap((routesOf) =>
    routesOf(api),
  );
  if (api.isLegacy) return common;
  const routes = [...common, ...sparqlRoutes(api)];
  return [...routes, swaggerRoute(api, routes)];
});

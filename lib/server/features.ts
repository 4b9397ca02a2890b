import type { z } from "zod";
import type { Feature } from "../features/feature.ts";
import { courseFeature } from "../features/course/index.ts";
import { datasetsFeature } from "../features/datasets/index.ts";
import { heroesFeature } from "../features/heroes/index.ts";
import { mcpFeature } from "../features/mcp/index.ts";
import { metricsFeature } from "../features/metrics/index.ts";
import { pinsFeature } from "../features/pins/index.ts";
import { queriesFeature } from "../features/queries/index.ts";
import { searchFeature } from "../features/search/index.ts";
import { signInFeature } from "../features/sign-in/index.ts";
import { systemFeature } from "../features/system/index.ts";
import { transactionsFeature } from "../features/transactions/index.ts";
import { xtdbFeature } from "../features/xtdb/index.ts";
import { aggregateRoute } from "../resources/routes/aggregate-route.ts";
import { anyResourceRoutes } from "../resources/routes/any-resource-routes.ts";
import { histogramRoute } from "../resources/routes/histogram-route.ts";

const FEATURES = [
  heroesFeature,
  queriesFeature,
  transactionsFeature,
  searchFeature,
  courseFeature,
  systemFeature,
  signInFeature,
  metricsFeature,
  mcpFeature,
  xtdbFeature,
  pinsFeature,
  datasetsFeature,
] as const;
const RESOURCE_ROUTES = [aggregateRoute, histogramRoute, ...anyResourceRoutes] as const;

export const features: readonly Feature[] = FEATURES;

/** The routes that exist whatever the database holds. Dispatch, OpenAPI, the pages and the tests all read them. */
export const fixedRoutes = [...RESOURCE_ROUTES, ...features.flatMap(({ routes }) => routes)];

type FixedRoute = (typeof FEATURES)[number]["routes"][number] | (typeof RESOURCE_ROUTES)[number];

/** The JSON answer of each fixed route whose name is known to the compiler. */
export type RouteResults = {
  [R in FixedRoute as string extends R["name"] ? never : R["name"]]: z.output<R["response"]>;
};

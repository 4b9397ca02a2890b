import type { z } from "zod";
import type { RouteSource } from "../route.ts";
import { resourceRoutes } from "../resources/source.ts";
import { xtdbRoutes } from "../xtdb/index.ts";
import { basicRoutes } from "./basic.ts";
import { courseRoutes } from "./course.ts";
import { workbenchRoutes } from "./workbench.ts";
import { datalogRoutes } from "./datalog.ts";
import { heroRoutes } from "./heroes.ts";
import { heroInsightRoutes } from "./hero-insights.ts";
import { powerInsightRoutes } from "./power-insights.ts";
import { datasetRoutes } from "./datasets.ts";
import { loadRoutes } from "./loads.ts";
import { histogramRoute } from "./histogram.ts";
import { anyResourceRoutes } from "./resources.ts";
import { transactionRoutes } from "./transactions.ts";
import { searchRoutes } from "./search.ts";
import { systemRoutes } from "./system.ts";

/** The route table. Dispatch, validation, OpenAPI, the pages and the tests all read it. */
export const fixedRoutes = [
  ...heroRoutes,
  ...datalogRoutes,
  ...loadRoutes,
  ...workbenchRoutes,
  ...heroInsightRoutes,
  ...powerInsightRoutes,
  histogramRoute,
  ...transactionRoutes,
  ...anyResourceRoutes,
  ...searchRoutes,
  ...courseRoutes,
  ...basicRoutes,
  ...systemRoutes,
  ...xtdbRoutes,
  ...datasetRoutes,
] as const;

export const routeSources: readonly RouteSource[] = [resourceRoutes];

type FixedRoute = (typeof fixedRoutes)[number];

/** The JSON answer of each fixed route whose name is known to the compiler. */
export type RouteResults = {
  [R in FixedRoute as string extends R["name"] ? never : R["name"]]: z.output<R["response"]>;
};

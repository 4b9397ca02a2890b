import type { Feature } from "../feature.ts";
import { databaseRoutes } from "./routes/database.ts";
import { datalogRoutes } from "./routes/datalog.ts";
import { workbenchRoutes } from "./routes/workbench.ts";

export { diagnosticSchema, checkRequestSchema, queryTextSchema } from "./routes/shapes.ts";
export { vocabularyOf, vocabularyShape } from "./vocabulary.ts";

/** Datalog over HTTP, and the routes that the workbench needs to check and complete a query. */
export const queriesFeature = { routes: [...databaseRoutes, ...datalogRoutes, ...workbenchRoutes] } satisfies Feature;

import type { Feature } from "../feature.ts";
import { databaseRoutes } from "./routes/database.ts";
import { datalogRoutes } from "./routes/datalog.ts";
import { savedRoutes } from "./routes/saved.ts";
import { savedQueryRoutes } from "./routes/saved-result.ts";
import { workbenchRoutes } from "./routes/workbench.ts";

export type { SavedQueryDescription } from "./routes/saved.ts";
export { diagnosticSchema, checkRequestSchema, queryTextSchema } from "./routes/shapes.ts";
export { vocabularyOf, vocabularyShape } from "./vocabulary.ts";

/** Datalog over HTTP, saved queries, and the routes that the workbench needs to check and complete a query. */
export const queriesFeature = {
  routes: [...databaseRoutes, ...datalogRoutes, ...workbenchRoutes, ...savedRoutes],
  generatedRoutes: savedQueryRoutes,
} satisfies Feature;

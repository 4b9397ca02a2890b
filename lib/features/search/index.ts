import type { Feature } from "../feature.ts";
import { searchRoutes } from "./routes/search.ts";

export type { SearchResponse } from "./routes/shapes.ts";

/** One search over the heroes and every imported table. */
export const searchFeature = { routes: searchRoutes } satisfies Feature;

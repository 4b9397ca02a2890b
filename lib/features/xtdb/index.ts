import type { Feature } from "../feature.ts";
import { xtdbRoutes } from "./routes/index.ts";

/** The HTTP API of XTDB 1.x and Crux, with their query dialect and transaction functions. */
export const xtdbFeature = { routes: xtdbRoutes } satisfies Feature;

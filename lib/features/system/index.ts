import type { Feature } from "../feature.ts";
import { basicRoutes } from "./routes/basic.ts";
import { systemRoutes } from "./routes/system.ts";

/** Health, the OpenAPI document, and routes for checking a connection. */
export const systemFeature = { routes: [...basicRoutes, ...systemRoutes] } satisfies Feature;

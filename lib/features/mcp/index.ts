import type { Feature } from "../feature.ts";
import { mcpRoutes } from "./routes/mcp.ts";

/** The Model Context Protocol, through which an assistant reads the data. */
export const mcpFeature = { routes: mcpRoutes } satisfies Feature;

import { z } from "zod";
import { PACKAGE_VERSION } from "../../../support/package-root.ts";
import { openApiDocument } from "../../../http/openapi/document.ts";
import { defineRoute } from "../../../http/route.ts";
import { ResourceService } from "../../../resources/routes/service.ts";
import { listDatasets } from "../../datasets/index.ts";
import { apiOverview } from "../overview.ts";

const health = defineRoute({
  name: "health",
  method: "GET",
  path: "/api/health",
  tag: "System",
  summary: "Say whether the server is ready",
  description: "It is 503 while the server starts, and once it has found its store damaged or its log rolled back.",
  access: "public",
  unlimited: true,
  response: z.object({ status: z.literal("ok"), version: z.string() }),
  async handle({ store }) {
    await store.checkHealth();
    return { status: "ok" as const, version: PACKAGE_VERSION };
  },
});

const openApi = defineRoute({
  name: "openApi",
  method: "GET",
  path: "/swagger.json",
  tag: "System",
  summary: "Describe every route in OpenAPI 3.1",
  description: "The routes generated from the data are listed only for a caller who may read.",
  access: "public",
  formats: ["json"],
  response: z.record(z.string(), z.unknown()).describe("The OpenAPI document."),
  async handle({ table, settings, caller, store, service }) {
    if (caller.role === undefined) {
      return openApiDocument(table.fixedRoutes, apiOverview(table.fixedRoutes, [], []), settings);
    }
    const { db } = await store.at();
    const { resources } = service(ResourceService).catalogOf(db);
    const tables = listDatasets(db).map(({ name }) => name);
    return openApiDocument(table.routes, apiOverview(table.routes, resources, tables), settings);
  },
});

export const systemRoutes = [health, openApi] as const;

import { PACKAGE_VERSION } from "../../../support/package-root.ts";
import { fieldsOf } from "../../../http/parameters.ts";
import type { Route } from "../../../http/route.ts";
import { endpoint, type ApiVersion } from "./api-versions.ts";
import { mapSchema } from "./schemas.ts";

function operationOf({ name, summary, consumes, query, status = 200 }: Route): Record<string, unknown> {
  const parameters = [
    ...fieldsOf(query).map(([parameter, field]) => {
      const required = !field.safeParse(undefined).success;
      return { name: parameter, in: "query", type: "string", required, description: field.description };
    }),
    ...(consumes ? [{ name: "body", in: "body", required: true, schema: {} }] : []),
  ];
  return { operationId: name, summary, consumes, parameters, responses: { [status]: { description: "Success." } } };
}

/** XTDB describes itself in Swagger 2.0, which the generators made for it expect. */
export function swaggerRoute(api: ApiVersion, routes: readonly Route[]): Route {
  return endpoint(api, {
    name: "swagger",
    path: "/swagger.json",
    summary: `Describe the routes under ${api.prefix} in Swagger 2.0`,
    formats: ["json"],
    response: mapSchema,
    handle() {
      const paths: Record<string, Record<string, unknown>> = {};
      for (const route of routes) (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(route);
      return Response.json({ swagger: "2.0", info: { title: "Hero Explorer", version: PACKAGE_VERSION }, paths });
    },
  });
}

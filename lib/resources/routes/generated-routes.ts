import type { Db } from "../../datalog/index.ts";
import type { Route, RouteSource } from "../../http/route.ts";
import type { Catalog } from "../model/catalog.ts";
import { RouteGenerator } from "./generator.ts";
import { historyRoutes, readRoutes, writeRoutes } from "./member-routes.ts";
import { linkRoutes, partRoutes } from "./nested-routes.ts";
import { ResourceService } from "./service.ts";

const generated = new WeakMap<Catalog, { routes: readonly Route[]; db: Db }>();

/** The routes of every resource. They change with the schema, and only their examples follow the data. */
export const generatedRoutes: RouteSource = (db, { service }) => {
  const catalog = service(ResourceService).catalogOf(db);
  const entry = generated.get(catalog) ?? { routes: routesOf(catalog, (): Db => entry.db), db };
  generated.set(catalog, entry);
  entry.db = db;
  return entry.routes;
};

function routesOf({ resources, links }: Catalog, present: () => Db): Route[] {
  return resources.flatMap((resource) => {
    const generator = new RouteGenerator(resource, present);
    return [
      ...readRoutes(generator),
      ...(resource.writable ? [...writeRoutes(generator), ...historyRoutes(generator)] : []),
      ...resource.fields.filter(({ parts }) => parts).flatMap((field) => partRoutes(generator, field)),
      ...links.filter(({ from }) => from === resource).flatMap((link) => linkRoutes(generator, link)),
    ];
  });
}

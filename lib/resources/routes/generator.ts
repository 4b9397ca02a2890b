import type { Db } from "../../datalog/index.ts";
import type { Route, RouteDefinition, RouteInput } from "../../http/route.ts";
import type { Resource } from "../model/catalog.ts";

type RouteTemplate<Params, Query, Body, Result> = Omit<
  RouteDefinition<string, Params, Query, Body, Result>,
  "tag" | "access" | "example"
> & {
  /** Runs only when the example is read, on the database of that moment, so that it names members that exist. */
  readonly example: (db: Db) => RouteInput | undefined;
};

/** The OpenAPI tag of a resource's routes. */
export const tagOf = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** Makes the routes of one resource. */
export class RouteGenerator {
  readonly resource: Resource;
  private readonly present: () => Db;

  constructor(resource: Resource, present: () => Db) {
    this.resource = resource;
    this.present = present;
  }

  /** Makes a route. Its name and path are appended to the resource's: `list` becomes `heroes.list`. */
  route<Params, Query, Body, Result>({ example, ...template }: RouteTemplate<Params, Query, Body, Result>): Route {
    const { resource, present } = this;
    const examples = new WeakMap<Db, RouteInput | undefined>();
    const route: RouteDefinition<string, Params, Query, Body, Result> = {
      ...template,
      name: `${resource.name}.${template.name}`,
      path: `/api/${resource.name}${template.path}`,
      tag: tagOf(resource.name),
      access: template.method === "GET" ? "read" : "write",
      get example() {
        const db = present();
        if (!examples.has(db)) examples.set(db, example(db));
        return examples.get(db);
      },
    };
    return route;
  }
}

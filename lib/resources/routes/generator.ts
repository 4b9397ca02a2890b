import type { Db } from "../../datalog/index.ts";
import type { Resource } from "../model/catalog.ts";
import type { Route, RouteDefinition, RouteInput } from "../../http/route.ts";

type Plan<Params, Query, Body, Result> = Omit<
  RouteDefinition<string, Params, Query, Body, Result>,
  "tag" | "access" | "example"
> & {
  /** Runs only when the example is read, on the database of that moment, so that it names members that exist. */
  readonly example: (db: Db) => RouteInput | undefined;
};

/** Makes the routes of one resource. */
export class RouteGenerator {
  readonly resource: Resource;
  private readonly present: () => Db;

  constructor(resource: Resource, present: () => Db) {
    this.resource = resource;
    this.present = present;
  }

  /** The plan's name and path continue the resource's own. */
  route<Params, Query, Body, Result>({ example, ...plan }: Plan<Params, Query, Body, Result>): Route {
    const { resource, present } = this;
    const examples = new WeakMap<Db, RouteInput | undefined>();
    const route: RouteDefinition<string, Params, Query, Body, Result> = {
      ...plan,
      name: `${resource.name}.${plan.name}`,
      path: `/api/${resource.name}${plan.path}`,
      tag: resource.name.charAt(0).toUpperCase() + resource.name.slice(1),
      access: plan.method === "GET" ? "read" : "write",
      get example() {
        const db = present();
        if (!examples.has(db)) examples.set(db, example(db));
        return examples.get(db);
      },
    };
    return route;
  }
}

import { didYouMean, ExplorerError } from "../support/errors.ts";
import type { Route } from "./route.ts";

export interface RouteMatch {
  readonly route: Route;
  readonly params: Readonly<Record<string, string>>;
}

interface RoutePattern {
  readonly route: Route;
  readonly segments: readonly string[];
}

const isParameter = (segment: string): boolean => segment.startsWith("{");
const segmentsOf = (path: string): string[] => path.replace(/\/$/, "").split("/").slice(1);

/** Sorts a literal segment before a parameter in the same place. */
const specificity = ({ segments }: RoutePattern): string =>
  segments.map((segment) => Number(isParameter(segment))).join("");

/** Routes by name and by path. */
export class RouteTable {
  /** Those that exist whatever the database holds. */
  readonly fixedRoutes: readonly Route[];
  readonly routes: readonly Route[];
  private readonly byName: ReadonlyMap<string, Route>;
  private readonly byRoot = new Map<string | undefined, RoutePattern[]>();

  constructor(fixedRoutes: readonly Route[], generatedRoutes: readonly Route[] = []) {
    const routes = [...fixedRoutes, ...generatedRoutes];
    this.fixedRoutes = fixedRoutes;
    this.routes = routes;
    this.byName = new Map(routes.map((route) => [route.name, route]));
    const entries = routes.map((route) => ({ route, segments: segmentsOf(route.path) }));
    for (const entry of entries.sort((a, b) => specificity(a).localeCompare(specificity(b)))) {
      const siblings = this.byRoot.get(entry.segments[0]) ?? [];
      this.byRoot.set(entry.segments[0], siblings);
      siblings.push(entry);
    }
  }

  named(name: string): Route {
    const route = this.byName.get(name);
    if (route) return route;
    const hint = didYouMean(name, this.byName.keys());
    throw new ExplorerError(`No route is named ${name}.`, { code: "unknown-route", kind: "not-found", hint });
  }

  /** The routes of every method that the path fits, the most specific first. */
  matches(pathname: string): RouteMatch[] {
    const given = segmentsOf(pathname).map(decodeSegment);
    const fits = ({ segments }: RoutePattern): boolean =>
      segments.length === given.length && segments.every((segment, i) => isParameter(segment) || segment === given[i]);
    return (this.byRoot.get(given[0]) ?? []).filter(fits).map(({ route, segments }) => ({
      route,
      params: Object.fromEntries(
        segments.flatMap((name, i) => (isParameter(name) ? [[name.slice(1, -1), given[i]]] : [])),
      ),
    }));
  }
}

export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch (cause) {
    throw new ExplorerError(`The path segment ${segment} is not valid percent-encoding.`, {
      code: "invalid-path",
      hint: "Write a percent sign as %25.",
      cause,
    });
  }
}

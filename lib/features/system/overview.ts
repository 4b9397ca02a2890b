import type { Route } from "../../http/route.ts";
import type { ApiOverview } from "../../http/openapi/document.ts";
import { PACKAGE_VERSION } from "../../support/package-root.ts";

const DESCRIPTION =
  "Superheroes in a Datalog database that remembers its past. Requests and responses are JSON, EDN or Transit, by " +
  "`Content-Type` and `Accept`. Reads take `tx-id`, `tx-time` and `valid-time`. Errors are RFC 9457 problems.";

/** Swagger UI shows these first and last, and generated resources between them. */
const FIRST = new Map([
  ["Query", "Load the hero data, ask it questions in Datalog, and add to it."],
  ["Insights", "What the hero, powers and compare pages show, each from a named Datalog query."],
  ["Data", "The hero files that were loaded, and tables of your own."],
  ["Resources", "What every resource has: descriptions, lists, histograms and the log of changes."],
]);
const LAST = new Map([
  ["Course", "The lessons of /learn, on a fixed copy of the bundled data."],
  ["Basic", "Checks that a client can reach the server."],
  ["System", "Health, metrics, sign-in and this document."],
  ["XTDB", "The HTTP API of XTDB 1.x and Crux, on the same database."],
]);

export function apiOverview(routes: readonly Route[]): ApiOverview {
  return {
    info: { title: "Hero Explorer", version: PACKAGE_VERSION, description: DESCRIPTION },
    tags: orderedTags(routes),
  };
}

function orderedTags(routes: readonly Route[]): ApiOverview["tags"] {
  const used = new Set(routes.map(({ tag }) => tag));
  const between = [...used].filter((name) => !FIRST.has(name) && !LAST.has(name));
  return [...FIRST.keys(), ...between, ...LAST.keys()]
    .filter((name) => used.has(name))
    .map((name) => ({ name, description: FIRST.get(name) ?? LAST.get(name) }));
}

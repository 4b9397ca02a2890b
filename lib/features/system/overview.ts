import type { Route } from "../../http/route.ts";
import type { ApiOverview, ApiTag } from "../../http/openapi/document.ts";
import type { Resource } from "../../resources/model/catalog.ts";
import { tagOf } from "../../resources/routes/generator.ts";
import { PACKAGE_VERSION } from "../../support/package-root.ts";

const DESCRIPTION =
  "Superheroes in a Datalog database that remembers its past. Requests and responses are JSON, EDN or Transit, by " +
  "`Content-Type` and `Accept`. Reads take `tx-id`, `tx-time` and `valid-time`. Errors are RFC 9457 problems.";

const MAIN: ApiTag = {
  name: "Start here",
  description: "Load the heroes, look one up, and ask a question in Datalog.",
  "x-unfolded": true,
};

/** Swagger UI shows these after the user's tables, then the built-in resources, and then the last ones. */
const FIRST = new Map([
  ["Saved queries", "Save a Datalog query under a name, and it becomes a route."],
  ["Query", "More ways to ask: plans, checks and search. Add to the heroes too."],
  ["Insights", "What the hero, powers and compare pages show, each from a named Datalog query."],
  ["Data", "The hero files that were loaded, and tables of your own."],
  ["Resources", "What every resource has: descriptions, lists, aggregates, histograms and the log of changes."],
]);
const LAST = new Map([
  ["Course", "The lessons of /learn, on a fixed copy of the bundled data."],
  ["Basic", "Checks that a client can reach the server."],
  ["System", "Health, metrics, sign-in, the endpoint for assistants and this document."],
  ["XTDB", "The HTTP API of XTDB 1.x and Crux, on the same database."],
]);

/** `tables` names the resources that the user imported. A tag that none of the routes has is left out. */
export function apiOverview(
  routes: readonly Route[],
  resources: readonly Resource[],
  tables: readonly string[],
): ApiOverview {
  const ofResource = ({ name, description }: Resource): ApiTag => ({
    name: tagOf(name),
    description: description ?? `The ${name}.`,
    "x-unfolded": tables.includes(name) || undefined,
  });
  const described = (tags: ReadonlyMap<string, string>): ApiTag[] =>
    Array.from(tags, ([name, description]) => ({ name, description }));
  const ofResources = resources.map(ofResource);
  const all = [
    MAIN,
    ...ofResources.filter((tag) => tag["x-unfolded"]),
    ...described(FIRST),
    ...ofResources,
    ...described(LAST),
  ];
  // Deleting a name as it is listed keeps only the first of two tags that have it.
  const unlisted = new Set(routes.map(({ tag }) => tag));
  const tags = all.filter(({ name }) => unlisted.delete(name));
  return {
    info: { title: "Hero Explorer", version: PACKAGE_VERSION, description: DESCRIPTION },
    tags: [...tags, ...Array.from(unlisted, (name) => ({ name }))],
  };
}

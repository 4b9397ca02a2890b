import type { z } from "zod";
import { CRUX, type Namespaces, XTDB } from "../namespaces.ts";
import { defineRoute, type Route, type RouteContext, type RouteDefinition } from "../../../http/route.ts";
import { renderError } from "./errors.ts";
import { Wire, XTDB_FORMATS } from "./wire.ts";

/** One of the three sets of routes that the same handlers serve. */
export interface Generation {
  /** Starts the name of each of its routes. */
  readonly name: string;
  readonly prefix: string;
  readonly names: Namespaces;
  /** Crux up to 1.11: EDN alone, and bare values where later versions answer a map. */
  readonly isOld: boolean;
}

export const GENERATIONS: readonly Generation[] = [
  { name: "xtdb", prefix: "/_xtdb", names: XTDB, isOld: false },
  { name: "crux", prefix: "/_crux", names: CRUX, isOld: false },
  { name: "oldCrux", prefix: "", names: CRUX, isOld: true },
];

type Shared = "method" | "tag" | "access" | "handle" | "response";

interface Endpoint<Params, Query> extends Omit<RouteDefinition<string, Params, Query, unknown, unknown>, Shared> {
  /** GET unless given. */
  readonly method?: Route["method"];
  /** `read` unless given. */
  readonly access?: Route["access"];
  readonly response: z.ZodType;
  handle(context: RouteContext<Params, Query>, wire: Wire): Response | Promise<Response>;
}

/** An entry of the route table, with the generation's names, formats and errors. */
export function endpoint<Params, Query>(generation: Generation, spec: Endpoint<Params, Query>): Route {
  return defineRoute({
    method: "GET",
    access: "read",
    formats: generation.isOld ? ["edn"] : XTDB_FORMATS,
    ...spec,
    name: `${generation.name}.${spec.name}`,
    path: generation.prefix + spec.path,
    tag: "XTDB",
    timeless: true,
    parameterName,
    handle: (context) => spec.handle(context, new Wire(generation.names, context.format)),
    renderError: (error, status, request) => renderError(error, status, request, generation),
  });
}

/** A parameter may be in camel case, and older versions spell out "transaction". */
function parameterName(given: string): string {
  return given.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`).replace(/transact(ion)?-time$/, "tx-time");
}

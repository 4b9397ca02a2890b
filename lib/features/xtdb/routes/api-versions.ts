import type { z } from "zod";
import { CRUX, type Namespaces, XTDB } from "../namespaces.ts";
import { defineRoute, type Route, type RouteContext, type RouteDefinition } from "../../../http/route.ts";
import { renderError } from "./errors.ts";
import { Encoder, XTDB_FORMATS } from "./encoder.ts";

/** One of the three sets of routes that the same handlers serve. */
export interface ApiVersion {
  /** The prefix of its routes' names. */
  readonly name: string;
  readonly prefix: string;
  readonly names: Namespaces;
  /** True for Crux up to 1.11, which speaks only EDN and returns some values bare that later versions wrap in a map. */
  readonly isLegacy: boolean;
}

export const API_VERSIONS: readonly ApiVersion[] = [
  { name: "xtdb", prefix: "/_xtdb", names: XTDB, isLegacy: false },
  { name: "crux", prefix: "/_crux", names: CRUX, isLegacy: false },
  { name: "oldCrux", prefix: "", names: CRUX, isLegacy: true },
];

type Shared = "method" | "tag" | "access" | "handle" | "response";

interface Endpoint<Params, Query> extends Omit<RouteDefinition<string, Params, Query, unknown, unknown>, Shared> {
  /** GET unless given. */
  readonly method?: Route["method"];
  /** `read` unless given. */
  readonly access?: Route["access"];
  readonly response: z.ZodType;
  handle(context: RouteContext<Params, Query>, encoder: Encoder): Response | Promise<Response>;
}

/** Defines a route under one API version, with that version's names, formats and error bodies. */
export function endpoint<Params, Query>(api: ApiVersion, spec: Endpoint<Params, Query>): Route {
  return defineRoute({
    method: "GET",
    access: "read",
    formats: api.isLegacy ? ["edn"] : XTDB_FORMATS,
    ...spec,
    name: `${api.name}.${spec.name}`,
    path: api.prefix + spec.path,
    tag: "XTDB",
    timeless: true,
    parameterName,
    handle: (context) => spec.handle(context, new Encoder(api.names, context.format)),
    renderError: (error, status, request) => renderError(error, status, request, api),
  });
}

/** A parameter may be in camel case, and older versions spell out "transaction". */
function parameterName(given: string): string {
  return given.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`).replace(/transact(ion)?-time$/, "tx-time");
}

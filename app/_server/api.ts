import { connection } from "next/server";
import type { ExplorerError } from "../../lib/support/errors.ts";
import type { RouteInput } from "../../lib/http/route.ts";
import type { RouteResults } from "../../lib/server/features.ts";
import { currentVisit } from "./visit.ts";

export type { RouteResults };

/**
 * Calls a GET route by name, in this process, with the visitor's credentials.
 * The page's `tx-id`, `tx-time` and `valid-time` apply unless the call gives its own.
 */
export async function read<Name extends keyof RouteResults>(
  name: Name,
  input?: Pick<RouteInput, "params" | "query">,
): Promise<RouteResults[Name]> {
  await connection();
  return (await currentVisit().read(name, input)) as RouteResults[Name];
}

/** The address that the browser shows, so without the parameter that Next.js adds to follow a link. */
export async function pageUrl(): Promise<URL> {
  await connection();
  const url = new URL(currentVisit().url);
  url.searchParams.delete("_rsc");
  return url;
}

/** Recognises a route's error by its shape, as its class belongs to another copy of the module. */
export function isRouteError(thrown: unknown): thrown is ExplorerError {
  return thrown instanceof Error && "kind" in thrown && "code" in thrown;
}

import { headers } from "next/headers";
import type { ExplorerError } from "../../lib/support/errors.ts";
import type { RouteInput } from "../../lib/http/route.ts";
import type { RouteResults } from "../../lib/server/features.ts";
import { backend, PAGE_URL_HEADER } from "./backend.ts";

export type { RouteResults };

/**
 * Calls a GET route by name, in this process, with the credentials of the page's request.
 * The page's `tx-id`, `tx-time` and `valid-time` apply unless the call gives its own.
 */
export async function read<Name extends keyof RouteResults>(
  name: Name,
  input?: Pick<RouteInput, "params" | "query">,
): Promise<RouteResults[Name]> {
  const page = { url: await pageUrl(), headers: await headers() };
  return (await backend().read(page, name, input)) as RouteResults[Name];
}

/** The path and query that the browser shows, without the `_rsc` parameter that Next.js adds when it follows a link. */
export async function pageUrl(): Promise<URL> {
  const url = new URL(`http://localhost${(await headers()).get(PAGE_URL_HEADER) ?? "/"}`);
  url.searchParams.delete("_rsc");
  return url;
}

/** Recognises a route's error by its shape, as its class belongs to another copy of the module. */
export function isRouteError(thrown: unknown): thrown is ExplorerError {
  return thrown instanceof Error && "kind" in thrown && "code" in thrown;
}

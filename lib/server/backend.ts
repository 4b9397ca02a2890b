import type { AsyncLocalStorage } from "node:async_hooks";
import type { Json } from "../edn/index.ts";
import { credentialsOf } from "../http/access/authenticator.ts";
import { checkHost } from "../http/access/origins.ts";
import { basisParameters } from "../http/parameters.ts";
import { errorResponse, toClientError } from "../http/problems.ts";
import { pathOf, type RouteInput } from "../http/route.ts";
import { decodeSegment } from "../http/route-table.ts";
import type { System } from "./system.ts";

/** The request for the page that is being rendered. */
export interface RequestContext {
  readonly url: URL;
  readonly headers: Headers;
}

/**
 * The running system, as the code in app/ and proxy.ts sees it. Next.js bundles its own copy of each module that it
 * imports, and `instanceof` fails between copies, so only plain data, requests and responses cross this interface.
 */
export interface Backend {
  /** Answers a request from the route table. */
  handle(request: Request): Promise<Response>;
  /** Calls a route by name, with the credentials of the page's request and at its point in time. */
  read(page: RequestContext, name: string, input?: RouteInput): Promise<Json>;
  /**
   * Checks a request for a page. The result is the error to answer with, under a foreign host name, a malformed path or
   * the rate limit. Otherwise it is 200 if the user may read, 401 if they must sign in, and 403 if they have no role.
   */
  admitPage(request: Request): Promise<Response | 200 | 401 | 403>;
  /** The origin at which browsers reach the site, for the absolute URLs in a link's preview. */
  publicOrigin(headers: Headers): string;
}

declare global {
  /** Set by the custom server. One process may run several, so each request carries the backend that it is for. */
  var heroExplorerRequestBackend: AsyncLocalStorage<Backend> | undefined;
  /** Set under `next dev` and `next start`, where a process has one backend. */
  var heroExplorerBackend: Backend | undefined;
}

const TIME_PARAMETERS = Object.keys(basisParameters.shape);

export function backendOf(system: System): Backend {
  const { api, settings, authenticator, rateLimiter } = system;
  return {
    handle: (request) => api.handle(request),
    publicOrigin(headers) {
      const requested = `${headers.get("x-forwarded-proto") === "https" ? "https" : "http"}://${headers.get("host")}`;
      return settings.PUBLIC_URL ?? (URL.canParse(requested) ? requested : "http://localhost");
    },
    async read(page, name, input) {
      checkHost(page.headers, settings);
      const url = new URL(pathOf((await api.table()).named(name), input), page.url);
      if (!TIME_PARAMETERS.some((time) => url.searchParams.has(time))) {
        for (const [key, value] of page.url.searchParams)
          if (TIME_PARAMETERS.includes(key)) url.searchParams.set(key, value);
      }
      return api.answer(new Request(url, { headers: credentialsOf(page.headers) }));
    },
    async admitPage(request) {
      const url = new URL(request.url);
      try {
        checkHost(request.headers, settings);
        decodeSegment(url.pathname);
        const caller = await authenticator.callerOf(request.headers);
        rateLimiter.count(caller, request.headers);
        return caller.role ? 200 : caller.identity ? 403 : 401;
      } catch (thrown) {
        return errorResponse(toClientError(thrown, request, url, system), request);
      }
    },
  };
}

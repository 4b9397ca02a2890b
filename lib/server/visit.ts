import type { Json } from "../edn/index.ts";
import type { RouteInput } from "../http/route.ts";

/**
 * One request to the server, as Next.js code sees it. Next.js bundles its own copies of our modules,
 * so only plain data, requests and responses cross this interface.
 */
export interface Visit {
  readonly url: URL;
  /** Answers the request from the route table. */
  handle(request: Request): Promise<Response>;
  /** Calls a route by name, with this visit's credentials and at its point in time. */
  read(name: string, input?: RouteInput): Promise<Json>;
}

import type { IncomingMessage, ServerResponse } from "node:http";
import { ExplorerError } from "../errors.ts";
import { authorize } from "../http/access/authorize.ts";
import { checkHost } from "../http/access/origins.ts";
import { errorResponse, explain } from "../http/problems.ts";
import { decodeSegment } from "../http/route-table.ts";
import { duringVisit, type System } from "../system.ts";
import { contentSecurityPolicy } from "./content-policy.ts";
import { isSwaggerAsset, sendSwaggerAsset } from "./swagger-assets.ts";
import { visitOf } from "./visits.ts";

export type Listener = (req: IncomingMessage, res: ServerResponse) => Promise<void>;

/** The one Next.js route handler, which serves the whole route table. */
const ROUTE_HANDLER_PATH = "/api";
const SIGN_IN_PATH = "/sign-in";

/** These hold no data, and the sign-in page and Swagger UI need them. */
const OPEN_PATHS = /^\/(?:$|sign-in$|icon\.svg$|_next\/static\/)/;

/** Decides what a request is for, guards the pages, and hands it to Next.js. */
export function frontDoor(system: System, next: Listener, dev: boolean): Listener {
  async function admitPage(url: URL, req: IncomingMessage, res: ServerResponse): Promise<void> {
    const headers = headersOf(req);
    checkHost(headers, system.settings);
    decodeSegment(url.pathname);
    const policy = contentSecurityPolicy(dev);
    req.headers["content-security-policy"] = policy;
    res.setHeader("content-security-policy", policy);
    res.setHeader("referrer-policy", "same-origin");
    if (OPEN_PATHS.test(url.pathname) || isSwaggerAsset(url.pathname)) return;
    await authorize("read", headers, system).catch(() => {
      req.url = SIGN_IN_PATH;
      res.statusCode = 401;
      res.setHeader("www-authenticate", "Bearer");
    });
  }

  return async (req, res) => {
    let url = new URL("http://localhost");
    res.setHeader("x-content-type-options", "nosniff");
    try {
      url = urlOf(req);
      if (isForRouteTable(system, url, req)) req.url = ROUTE_HANDLER_PATH;
      else await admitPage(url, req, res);
      if (isSwaggerAsset(url.pathname)) return await sendSwaggerAsset(url.pathname, req, res);
      await duringVisit(
        visitOf(system, url, () => headersOf(req)),
        () => next(req, res),
      );
    } catch (thrown) {
      const request = new Request(url);
      const response = errorResponse(explain(thrown, request, url, system), request);
      if (res.headersSent) res.destroy();
      else res.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
    }
  };
}

function isForRouteTable({ api }: System, { pathname }: URL, { headers }: IncomingMessage): boolean {
  if (pathname !== "/") return api.fixed.hasRoot(pathname);
  // Old Crux clients ask the root for the node's status.
  return `${headers.accept} ${headers["content-type"]}`.includes("application/edn");
}

function urlOf({ url = "/" }: IncomingMessage): URL {
  if (url.startsWith("/")) return new URL(`http://localhost${url}`);
  throw new ExplorerError("The request's target must be a path.", { code: "invalid-path" });
}

function headersOf({ headers }: IncomingMessage): Headers {
  return new Headers(Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]));
}

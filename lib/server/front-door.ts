import type { IncomingMessage, ServerResponse } from "node:http";
import { ExplorerError } from "../support/errors.ts";
import { authorize } from "../http/access/authorize.ts";
import { checkHost } from "../http/access/origins.ts";
import { errorResponse, toClientError } from "../http/problems.ts";
import { decodeSegment } from "../http/route-table.ts";
import { duringVisit, type System } from "./system.ts";
import { contentSecurityPolicy } from "./content-policy.ts";
import type { Listener } from "./listener.ts";
import type { NextApp } from "./next-app.ts";
import { swaggerAssetAt } from "./swagger-assets.ts";
import { visitOf } from "./visits.ts";

const ROOT = new URL("http://localhost");
const SIGN_IN_PATH = "/sign-in";

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

/** These hold no data, and the sign-in page and Swagger UI need them. */
const OPEN_PATHS = /^\/(?:$|sign-in$|icon\.svg$|_next\/static\/)/;

/** Decides what a request is for, guards the pages, and hands it to Next.js. */
export function frontDoor(system: System, app: NextApp, dev: boolean): Listener {
  async function admitPage(url: URL, req: IncomingMessage, res: ServerResponse): Promise<Listener> {
    const headers = headersOf(req);
    checkHost(headers, system.settings);
    decodeSegment(url.pathname);
    const policy = contentSecurityPolicy(dev);
    req.headers["content-security-policy"] = policy;
    res.setHeader("content-security-policy", policy);
    res.setHeader("referrer-policy", "same-origin");
    const asset = swaggerAssetAt(url.pathname);
    if (asset || OPEN_PATHS.test(url.pathname)) return asset ?? app.pages;
    await authorize("read", headers, system).catch(() => {
      // Without its query, Next.js would redirect a click on a link, and the visitor would lose the page.
      req.url = SIGN_IN_PATH + url.search;
      res.statusCode = 401;
      res.setHeader("www-authenticate", "Bearer");
    });
    return app.pages;
  }

  return async (req, res) => {
    let url = ROOT;
    res.setHeader("x-content-type-options", "nosniff");
    res.once("finish", () => discardUnread(req));
    try {
      url = urlOf(req);
      checkMethod(req, res);
      if (system.log.isLevelEnabled("debug")) logWhenDone(system, url, req, res);
      const listener = isForRouteTable(system, url, req) ? app.routeHandler : await admitPage(url, req, res);
      const visit = visitOf(system, url, () => headersOf(req));
      await duringVisit(visit, () => listener(req, res));
    } catch (thrown) {
      const request = new Request(url, { method: METHODS.find((method) => method === req.method) });
      const response = errorResponse(toClientError(thrown, request, url, system), request);
      if (res.headersSent) res.destroy();
      else res.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
    }
  };
}

/** Leaves out the query string and the headers, which may hold credentials. */
function logWhenDone({ log }: System, { pathname: path }: URL, { method }: IncomingMessage, res: ServerResponse): void {
  const start = performance.now();
  res.once("close", () => {
    log.debug({ method, path, status: res.statusCode, ms: Math.round(performance.now() - start) }, "request");
  });
}

function isForRouteTable({ api }: System, { pathname }: URL, { headers }: IncomingMessage): boolean {
  if (pathname !== "/") return api.fixed.hasRoot(pathname);
  // Old Crux clients ask the root for the node's status.
  return `${headers.accept} ${headers["content-type"]}`.includes("application/edn");
}

function checkMethod({ method = "" }: IncomingMessage, res: ServerResponse): void {
  if (METHODS.includes(method)) return;
  res.setHeader("allow", METHODS.join(", "));
  throw new ExplorerError(`No route takes the method ${method}.`, { code: "wrong-method", kind: "wrong-method" });
}

/** Node does this only if nobody began to read. After a refusal midway, the connection would stay stuck. */
function discardUnread(req: IncomingMessage): void {
  if (!req.complete) req.removeAllListeners("readable").removeAllListeners("data").resume();
}

function urlOf({ url = "/" }: IncomingMessage): URL {
  if (url.startsWith("/")) return new URL(ROOT.origin + url);
  throw new ExplorerError("The request's target must be a path.", { code: "invalid-path" });
}

function headersOf({ headers }: IncomingMessage): Headers {
  return new Headers(Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]));
}

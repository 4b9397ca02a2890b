import type { IncomingMessage, ServerResponse } from "node:http";
import { errorResponse, toClientError } from "../../http/problems.ts";
import { decodeSegment } from "../../http/route-table.ts";
import { ExplorerError } from "../../support/errors.ts";
import type { System } from "../system.ts";
import type { NextApp } from "./next-app.ts";

export type RequestListener = (req: IncomingMessage, res: ServerResponse) => Promise<void>;

const ROOT = new URL("http://localhost");
const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

/**
 * Hands each request to Next.js. It answers only those that Next.js would refuse without saying why: an unknown method
 * or a malformed path. Access is checked behind the router, so it is the same under `next start`.
 */
export function requestListener(system: System, app: NextApp): RequestListener {
  return async (req, res) => {
    let url = ROOT;
    try {
      url = urlOf(req);
      checkMethod(req, res);
      if (system.log.isLevelEnabled("debug")) logWhenDone(system, url, req, res);
      for (const segment of url.pathname.split("/")) decodeSegment(segment);
      noteClientAddress(system, req);
      await app.handle(req, res);
    } catch (thrown) {
      const method = METHODS.find((known) => known === req.method);
      const request = new Request(url, { method, headers: { accept: req.headers.accept ?? "*/*" } });
      const response = errorResponse(toClientError(thrown, request, url, system), request);
      const headers = { ...Object.fromEntries(response.headers), "x-content-type-options": "nosniff" };
      if (res.headersSent) res.destroy();
      else res.writeHead(response.status, headers).end(await response.text());
    }
  };
}

/** The rate limit reads the client's address from this header. With no proxy, a client could put anything there. */
function noteClientAddress({ settings }: System, { headers, socket }: IncomingMessage): void {
  if (settings.RATE_LIMIT !== undefined && settings.PROXY_COUNT === 0)
    headers["x-forwarded-for"] = socket.remoteAddress;
}

/** Leaves out the query string and the headers, which may hold credentials. */
function logWhenDone({ log }: System, { pathname: path }: URL, { method }: IncomingMessage, res: ServerResponse): void {
  const start = performance.now();
  res.once("close", () => {
    log.debug({ method, path, status: res.statusCode, ms: Math.round(performance.now() - start) }, "request");
  });
}

function checkMethod({ method = "" }: IncomingMessage, res: ServerResponse): void {
  if (METHODS.includes(method)) return;
  res.setHeader("allow", METHODS.join(", "));
  throw new ExplorerError(`No route takes the method ${method}.`, { code: "wrong-method", kind: "wrong-method" });
}

function urlOf({ url = "/" }: IncomingMessage): URL {
  if (url.startsWith("/")) return new URL(ROOT.origin + url);
  throw new ExplorerError("The request's target must be a path.", { code: "invalid-path" });
}

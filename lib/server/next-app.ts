import { existsSync } from "node:fs";
import type { Server, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { ExplorerError } from "../support/errors.ts";
import { PACKAGE_ROOT } from "../support/package-root.ts";
import { compressed } from "./compress.ts";
import { sparingTheScript } from "./error-listeners.ts";
import type { Listener } from "./listener.ts";

export interface NextApp {
  readonly pages: Listener;
  /** The one route handler, which serves the whole route table. */
  readonly routeHandler: Listener;
  close(): Promise<void>;
}

const require = createRequire(import.meta.url);

const BUILD = join(PACKAGE_ROOT, ".next");
const ROUTE_HANDLER_PATH = "/api";

export async function startNextApp(httpServer: Server, address: URL, dev: boolean): Promise<NextApp> {
  if (!dev && !existsSync(join(BUILD, "BUILD_ID"))) {
    throw new ExplorerError("The site is not built. Run npm run build.", { code: "not-built" });
  }
  // Next.js and React read these, and offer no option in their place.
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  const app = await sparingTheScript(async () => {
    if (!dev) await loadConfigQuietly();
    const { default: next } = await import("next");
    const made = next({ dev, dir: PACKAGE_ROOT, httpServer, hostname: address.hostname, port: Number(address.port) });
    await made.prepare();
    return made;
  });
  const pages = app.getRequestHandler();
  const handler: Listener = dev ? pages : compressed(builtRouteHandler());
  const routeHandler: Listener = (req, res) => {
    req.url = ROUTE_HANDLER_PATH;
    return handler(req, res);
  };
  // In production the servers of a process share one renderer, which holds nothing open and cannot be reopened.
  return { pages, routeHandler, close: () => (dev ? app.close() : Promise.resolve()) };
}

/** Unless it has the configuration cached, a starting Next.js reports loading it, on standard output. */
async function loadConfigQuietly(): Promise<void> {
  const { default: loadConfig } = require("next/dist/server/config") as typeof import("next/dist/server/config");
  await loadConfig("phase-production-server", PACKAGE_ROOT);
}

interface Entrypoint {
  handler(...args: [...Parameters<Listener>, context: { requestMeta: { relativeProjectDir: string } }]): Promise<void>;
}

/**
 * The route handler's entrypoint, called as Next.js documents for deployment adapters. The request has been routed
 * already, and Next.js's router would cost more than most answers do.
 */
function builtRouteHandler(): Listener {
  const entrypoint = require(join(BUILD, "server/app/api/route.js")) as Entrypoint;
  return (req, res) => {
    joinFirstWrites(res);
    return entrypoint.handler(req, res, { requestMeta: { relativeProjectDir: relative(".", PACKAGE_ROOT) } });
  };
}

/** Next.js sends the head ahead of the body. This holds it for one turn, so that a short answer is one packet. */
function joinFirstWrites(res: ServerResponse): void {
  const flushHeaders = res.flushHeaders.bind(res);
  res.flushHeaders = () => {
    const { socket } = res;
    socket?.cork();
    flushHeaders();
    setImmediate(() => socket?.uncork());
  };
}

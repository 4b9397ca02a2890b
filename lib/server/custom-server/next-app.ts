import { AsyncLocalStorage } from "node:async_hooks";
import { existsSync } from "node:fs";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { join } from "node:path";
import { ExplorerError } from "../../support/errors.ts";
import { PACKAGE_ROOT } from "../../support/package-root.ts";
import type { Backend } from "../backend.ts";
import { loadConfigQuietly, withNativeDate, withoutNextErrorHandlers } from "./next-internals.ts";

export interface NextApp {
  /** Sends a request through Next.js's router, to proxy.ts and a page or to a route handler. */
  handle(req: IncomingMessage, res: ServerResponse): Promise<void>;
  close(): Promise<void>;
}

export async function startNextApp(backend: Backend, httpServer: Server, address: URL, dev: boolean): Promise<NextApp> {
  if (!dev && !existsSync(join(PACKAGE_ROOT, ".next", "BUILD_ID"))) {
    throw new ExplorerError("The site is not built. Run npm run build.", { code: "not-built" });
  }
  // Next.js and React read these, and offer no option in their place.
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  // This also tells instrumentation.ts not to start a second system.
  const requestBackend = (globalThis.heroExplorerRequestBackend ??= new AsyncLocalStorage());
  const prepare = async (): Promise<ReturnType<typeof import("next").default>> => {
    if (!dev) await loadConfigQuietly();
    const { default: next } = await import("next");
    const created = next({
      dev,
      dir: PACKAGE_ROOT,
      httpServer,
      hostname: address.hostname,
      port: Number(address.port),
    });
    await created.prepare();
    return created;
  };
  const app = await withNativeDate(() => withoutNextErrorHandlers(prepare));
  const handle = app.getRequestHandler();
  return {
    handle: (req, res) => requestBackend.run(backend, () => handle(req, res)),
    // In production the servers of a process share one renderer, which holds nothing open and cannot be reopened.
    close: () => (dev ? app.close() : Promise.resolve()),
  };
}

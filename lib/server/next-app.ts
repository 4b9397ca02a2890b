import { existsSync } from "node:fs";
import type { Server } from "node:http";
import { join } from "node:path";
import { ExplorerError } from "../errors.ts";
import { PACKAGE_ROOT } from "../package-root.ts";
import type { Listener } from "./front-door.ts";

export interface NextApp {
  readonly listener: Listener;
  close(): Promise<void>;
}

export async function startNextApp(httpServer: Server, address: URL, dev: boolean): Promise<NextApp> {
  if (!dev && !existsSync(join(PACKAGE_ROOT, ".next", "BUILD_ID"))) {
    throw new ExplorerError("The site is not built. Run npm run build.", { code: "not-built" });
  }
  // Next.js and React read these, and offer no option in their place.
  Object.assign(process.env, { NODE_ENV: dev ? "development" : "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { default: next } = await import("next");
  const app = next({ dev, dir: PACKAGE_ROOT, httpServer, hostname: address.hostname, port: Number(address.port) });
  await app.prepare();
  return { listener: app.getRequestHandler(), close: () => app.close() };
}

import type { Backend } from "../../lib/server/backend.ts";

/** proxy.ts passes a page its own URL in this header, as Next.js gives layouts and not-found pages no way to read it. */
export const PAGE_URL_HEADER = "x-hero-explorer-url";

/** The running system that the current request is for. */
export function backend(): Backend {
  const found = globalThis.heroExplorerRequestBackend?.getStore() ?? globalThis.heroExplorerBackend;
  if (!found) throw new Error("The system is not running. instrumentation.ts or the custom server must start it.");
  return found;
}

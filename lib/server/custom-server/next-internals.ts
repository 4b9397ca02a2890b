// The only use of Next.js's internals. `start()` promises that a script keeps its standard output and still dies of its
// own errors, and Next.js has no option for either. test/e2e/in-a-script.test.ts fails if an upgrade breaks this.
import { AsyncLocalStorage } from "node:async_hooks";
import { createRequire } from "node:module";
import { PACKAGE_ROOT } from "../../support/package-root.ts";

const NativeDate = Date;

/** Next.js prints how long its configuration took to load, unless it finds the configuration already cached. */
export async function loadConfigQuietly(): Promise<void> {
  const require = createRequire(import.meta.url);
  const { default: loadConfig } = require("next/dist/server/config") as typeof import("next/dist/server/config");
  await loadConfig("phase-production-server", PACKAGE_ROOT);
}

/** Runs `startNext`, and takes away the handlers with which Next.js would swallow every crash in the process. */
export async function withoutNextErrorHandlers<T>(startNext: () => Promise<T>): Promise<T> {
  // Each render installs the listener that it finds under this key, so it must be replaced and not just removed.
  Object.assign(globalThis, { [Symbol.for("next.unhandledRejectionListener")]: onRejection });
  process.env.NEXT_UNHANDLED_REJECTION_FILTER = "disabled";

  // The script may add listeners of its own while Next.js starts. The async context tells the two apart.
  const insideNext = new AsyncLocalStorage<true>();
  const added: NodeJS.UncaughtExceptionListener[] = [];
  const onNewListener = (event: string, listener: NodeJS.UncaughtExceptionListener): void => {
    if (event === "uncaughtException" && insideNext.getStore()) added.push(listener);
  };
  process.on("newListener", onNewListener);
  try {
    return await insideNext.run(true, startNext);
  } finally {
    insideNext.disable();
    process.off("newListener", onNewListener);
    for (const listener of added) process.off("uncaughtException", listener);
  }
}

/**
 * Runs `startNext`, and puts back the `Date` that Next.js wraps to watch prerendering, which we do not use. Dates made
 * through the wrapper take several times as long to make and to read, and an export makes millions.
 */
export async function withNativeDate<T>(startNext: () => Promise<T>): Promise<T> {
  try {
    return await startNext();
  } finally {
    globalThis.Date = NativeDate.prototype.constructor = NativeDate;
  }
}

/** A rejection during a request is logged. Any other is the script's own, and ends the process as Node would. */
function onRejection(reason: unknown): void {
  if (process.listenerCount("unhandledRejection") > 1) return;
  if (!globalThis.heroExplorerRequestBackend?.getStore()) throw reason;
  console.error(reason);
}

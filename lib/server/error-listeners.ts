// Next.js listens for the whole process's errors, which would swallow the crashes of a script that starts us.
import { AsyncLocalStorage } from "node:async_hooks";

/** Runs `startNext`, and leaves it in charge of only the rejections that happen during a visit. */
export async function sparingTheScript<T>(startNext: () => Promise<T>): Promise<T> {
  // Each render installs the listener that it finds here, so removing it would not last.
  Object.assign(globalThis, { [Symbol.for("next.unhandledRejectionListener")]: onRejection });
  process.env.NEXT_UNHANDLED_REJECTION_FILTER = "disabled";

  // The script may add listeners of its own meanwhile.
  const starting = new AsyncLocalStorage<true>();
  const added: NodeJS.UncaughtExceptionListener[] = [];
  const note = (event: string, listener: NodeJS.UncaughtExceptionListener): void => {
    if (event === "uncaughtException" && starting.getStore()) added.push(listener);
  };
  process.on("newListener", note);
  try {
    return await starting.run(true, startNext);
  } finally {
    starting.disable();
    process.off("newListener", note);
    for (const listener of added) process.off("uncaughtException", listener);
  }
}

function onRejection(reason: unknown): void {
  if (process.listenerCount("unhandledRejection") > 1) return;
  if (!globalThis.heroExplorerVisits?.getStore()) throw reason;
  console.error(reason);
}

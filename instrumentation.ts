/** Next.js calls this once, before it answers the first request. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME === "nodejs") await (await import("./app/_server/start-backend.ts")).startBackend();
}

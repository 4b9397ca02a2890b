// Under `next dev` and `next start`, Next.js owns the listener, and instrumentation.ts starts the system from here.
import { ExplorerError } from "../support/errors.ts";
import { accessWarnings } from "./access-warnings.ts";
import { backendOf } from "./backend.ts";
import { seedNewStore, startSystem } from "./system.ts";

export async function startUnderNextCli(): Promise<void> {
  // Next.js does not tell us which address it bound, and its default is all of them.
  const env = { ...process.env, HOST: process.env.HOST?.trim() || "0.0.0.0" };
  try {
    const system = await startSystem({ env });
    await seedNewStore(system, (step) => console.error(`${step}…`));
    for (const warning of accessWarnings(system.settings)) console.error(warning);
    // Next.js waits for open responses before it exits, and an event stream would never end.
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => system.drain());
    globalThis.heroExplorerBackend = backendOf(system);
  } catch (error) {
    // Next.js would go on listening, and answer every request with a 500.
    console.error(error instanceof ExplorerError ? `Error: ${error.message}` : error);
    process.exit(1);
  }
}

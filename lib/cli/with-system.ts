import type { System } from "../system.ts";

/** Runs a command's work on its own system. The import is late so that `--help` stays quick. */
export async function withSystem<T>(work: (system: System) => Promise<T>): Promise<T> {
  const { startSystem } = await import("../system.ts");
  const system = await startSystem();
  try {
    return await work(system);
  } finally {
    await system.stop();
  }
}

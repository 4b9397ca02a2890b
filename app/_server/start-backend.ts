import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

type NextCliModule = typeof import("../../lib/server/next-cli.ts");

/**
 * Starts the system under `next dev` and `next start`. The custom server has started its own already.
 *
 * Node loads the system, not the bundler. It has native modules and reads files of the package, which a bundle would
 * tie to the folder where it was built, and this way every kind of start runs the same code.
 */
export async function startBackend(): Promise<void> {
  if (globalThis.heroExplorerRequestBackend ?? globalThis.heroExplorerBackend) return;
  const root = join(fileURLToPath(import.meta.url), "../../..");
  const isDev = process.env.NODE_ENV === "development";
  if (isDev) {
    execFileSync(process.execPath, [join(root, "scripts/ready.mjs"), "generate"], { stdio: "inherit" });
    (await load<typeof import("tsx/esm/api")>("tsx/esm/api")).register();
  }
  const entry = join(root, isDev ? "lib/server/next-cli.ts" : "dist/lib/server/next-cli.js");
  await (await load<NextCliModule>(pathToFileURL(entry).href)).startUnderNextCli();
}

const load = <Module>(specifier: string): Promise<Module> =>
  import(/* turbopackIgnore: true */ specifier) as Promise<Module>;

// @ts-check
// Bundles the command into dist/command/. Node takes about a millisecond to find and load a module, so a file for each
// of our hundreds would add half a second to every run. The library is not bundled, as that would rename its classes.
import { dirname } from "node:path";
import { build } from "esbuild";

await build({
  absWorkingDir: dirname(import.meta.dirname),
  entryPoints: ["lib/cli/main.ts"],
  outdir: "dist/command",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "warning",
});

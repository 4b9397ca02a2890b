// @ts-check
// Compiles lib/ into dist/: a file for each entry, and the chunks that they share. Node takes about a millisecond to
// find and load a module, so a file for each of our hundreds would add half a second to every command.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const ROOT = dirname(import.meta.dirname);
/** Loaded by path: by bin/, and by the site under `next start`. */
const OWN_ENTRIES = ["lib/cli/main.ts", "lib/server/next-cli.ts"];

/** @type {{ exports: Record<string, string | { default: string }> }} */
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const exported = Object.values(manifest.exports).flatMap((entry) =>
  typeof entry === "string" ? [] : entry.default.replace(/^\.\/dist\/(.*)\.js$/, "$1.ts"),
);

await build({
  absWorkingDir: ROOT,
  entryPoints: [...exported, ...OWN_ENTRIES],
  outbase: ".",
  outdir: "dist",
  chunkNames: "chunks/[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  logLevel: "warning",
});

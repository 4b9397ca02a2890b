// Generates a Prisma client for each provider into lib/store/generated/, unless it is up to date. Works offline.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifestPath = createRequire(import.meta.url).resolve("prisma/package.json");
const manifest = JSON.parse(readFileSync(manifestPath, "utf8"));
const cli = join(dirname(manifestPath), manifest.bin.prisma);

const env = {
  ...process.env,
  CHECKPOINT_DISABLE: "1",
  PRISMA_HIDE_UPDATE_MESSAGE: "1",
  // Generating never runs the schema engine, but the CLI downloads it unless this names a file that exists.
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
};

for (const provider of ["sqlite", "postgresql"]) {
  const schema = join(root, "prisma", provider, "schema.prisma");
  const stampPath = join(root, "lib/store/generated", provider, ".stamp");
  const stamp = createHash("sha256").update(manifest.version).update(readFileSync(schema)).digest("hex");
  if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stamp) continue;

  const run = spawnSync(process.execPath, [cli, "generate", "--no-hints", "--schema", schema], {
    cwd: root,
    env,
    encoding: "utf8",
  });
  if (run.status !== 0) {
    console.error(`Could not generate the Prisma client for ${provider}.\n${run.error ?? run.stdout + run.stderr}`);
    process.exit(1);
  }
  writeFileSync(stampPath, stamp);
}

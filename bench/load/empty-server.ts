import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";
import { type ChildServer, startChild } from "../child-server.ts";

const NEXT = join(PACKAGE_ROOT, "node_modules/next/dist/bin/next");
const ENV = { NEXT_TELEMETRY_DISABLED: "1" };

/** The peer: a Next.js app with one empty route handler, under `next start`. */
export function startEmptyServer(): Promise<ChildServer> {
  // Inside the project, so that it finds the same Next.js.
  const folder = join(PACKAGE_ROOT, ".hero-explorer", "empty-app");
  mkdirSync(join(folder, "app"), { recursive: true });
  const handler = 'export const dynamic = "force-dynamic";\nexport const GET = () => new Response();\n';
  writeFileSync(join(folder, "app", "route.js"), handler);
  writeFileSync(
    join(folder, "next.config.mjs"),
    `export default { turbopack: { root: ${JSON.stringify(PACKAGE_ROOT)} } };\n`,
  );
  const build = spawnSync(process.execPath, [NEXT, "build", folder], { env: { ...process.env, ...ENV } });
  if (build.status !== 0) throw new Error(`The empty app did not build:\n${build.stderr.toString()}`);
  return startChild([NEXT, "start", folder, "--hostname", "127.0.0.1", "--port", "0"], ENV);
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../lib/support/package-root.ts";

export const CLI = join(PACKAGE_ROOT, "bin", "hero-explorer.js");

const NEXT = join(PACKAGE_ROOT, "node_modules", "next", "dist", "bin", "next");

/**
 * Runs the production build (`npm run build`) as its own process, on a free port and a new store.
 * It loads the bundled data unless `args` has `--empty`. Stop it when done.
 */
export function startTestServer({ env = {}, args = [] as string[], cli = CLI } = {}) {
  return startProcess([cli, "serve", ...args], env, /Swagger UI +(http:\/\/\S+)\//);
}

/** The same under `next start` or `next dev`, bound to loopback. */
export async function startUnderNext(command: "start" | "dev", env = {}) {
  const args = [NEXT, command, PACKAGE_ROOT, "--hostname", "127.0.0.1"];
  const server = await startProcess(args, { NEXT_TELEMETRY_DISABLED: "1", ...env }, /(http:\/\/127\.0\.0\.1:\d+)/);
  // Next.js prints its address before the system has started, and holds requests until then.
  await (await fetch(`${server.url}/api/health`)).text();
  return server;
}

async function startProcess(args: string[], env: Record<string, string>, addressLine: RegExp) {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-"));
  const settings = { PATH: process.env.PATH, PORT: "0", ...env };
  const child = spawn(process.execPath, args, { cwd: folder, env: settings });
  const exited = once(child, "exit");
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        output += chunk;
        const address = addressLine.exec(output);
        if (address) resolve(address[1]);
      });
    }
    void exited.then(() => reject(new Error(`The server did not start:\n${output}`)));
  });
  const stop = async () => {
    child.kill("SIGTERM");
    const [code] = await exited;
    rmSync(folder, { recursive: true, force: true });
    return code as number | null;
  };
  return { url, folder, child, output: () => output, stop };
}

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;

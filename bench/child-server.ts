import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../lib/package-root.ts";

export interface ChildServer {
  readonly url: string;
  residentMegabytes(): number;
  stop(): Promise<void>;
}

/** Runs a Node server in a new folder, and waits until it prints its loopback address. */
export async function startChild(args: readonly string[], env: Record<string, string>): Promise<ChildServer> {
  const cwd = mkdtempSync(join(tmpdir(), "hero-explorer-bench-"));
  const child = spawn(process.execPath, args, { cwd, env: { ...env, NODE_ENV: "production" } });
  const exited = once(child, "exit");
  let output = "";
  child.stderr.on("data", (chunk: Buffer) => (output += chunk.toString()));
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", (chunk: Buffer) => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(chunk.toString());
      if (address) resolve(address[0]);
    });
    void exited.then(() => reject(new Error(`The server did not start:\n${output}`)));
  });
  return {
    url,
    residentMegabytes: () => Number(execFileSync("ps", ["-o", "rss=", "-p", String(child.pid)]).toString()) / 1024,
    async stop() {
      child.kill("SIGTERM");
      await exited;
      rmSync(cwd, { recursive: true, force: true });
    },
  };
}

/** The production build, on a new store and a free port. */
export function startProduct(env: Record<string, string> = {}): Promise<ChildServer> {
  return startChild([join(PACKAGE_ROOT, "bin", "hero-explorer.js"), "serve"], { ...env, PORT: "0" });
}

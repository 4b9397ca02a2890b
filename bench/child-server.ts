import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../lib/support/package-root.ts";

const PROBE = ["--expose-gc", "--import", new URL("memory-probe.js", import.meta.url).href];

export interface Memory {
  readonly resident: number;
  /** The heap that survives a collection. */
  readonly live: number;
}

/** Memory in bytes, and the longest that the event loop has been held since the last such report. */
export interface Usage {
  readonly resident: number;
  readonly peak: number;
  readonly longestPauseMs: number;
}

export interface ChildServer {
  readonly url: string;
  memory(): Promise<Memory>;
  usage(): Promise<Usage>;
  stop(): Promise<void>;
}

/** Runs a Node server in a new folder, and waits until it prints its loopback address. */
export async function startChild(
  [script, ...args]: readonly string[],
  env: Record<string, string>,
): Promise<ChildServer> {
  const cwd = mkdtempSync(join(tmpdir(), "hero-explorer-bench-"));
  const child = fork(script, args, { cwd, env: { ...env, NODE_ENV: "production" }, execArgv: PROBE, silent: true });
  const exited = once(child, "exit");
  let output = "";
  child.stderr?.on("data", (chunk: Buffer) => (output += chunk.toString()));
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout?.on("data", (chunk: Buffer) => {
      const address = /http:\/\/127\.0\.0\.1:\d+/.exec(chunk.toString());
      if (address) resolve(address[0]);
    });
    void exited.then(() => reject(new Error(`The server did not start:\n${output}`)));
  });
  const ask = async <T>(question: string): Promise<T> => {
    child.send(question);
    return ((await once(child, "message")) as [T])[0];
  };
  return {
    url,
    memory: () => ask("memory"),
    usage: () => ask("usage"),
    async stop() {
      child.kill("SIGTERM");
      await exited;
      rmSync(cwd, { recursive: true, force: true });
    },
  };
}

/** The production build, on a free port, and on a new store unless `env` names one. */
export function startProduct(env: Record<string, string> = {}): Promise<ChildServer> {
  return startChild([join(PACKAGE_ROOT, "bin", "hero-explorer.js"), "serve"], { ...env, PORT: "0" });
}

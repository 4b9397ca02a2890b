import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** The programs that `test/neighbours` runs. `.ci/install-neighbours` installs them. */
const PROGRAMS = ["pgbouncer", "nginx", "openssl", "weed"] as const;
type Program = (typeof PROGRAMS)[number];

const CONDA_PREFIX = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "hero-explorer/neighbours");
const START_TIMEOUT_MS = 180_000;

function pathOf(program: Program): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", join(CONDA_PREFIX, program, "bin")];
  return folders.map((folder) => join(folder, program)).find(existsSync);
}

/** For `describe.skipIf(!hasProgram("nginx"))`. */
export const hasProgram = (program: Program): boolean => pathOf(program) !== undefined;

export const missingPrograms = (): Program[] => PROGRAMS.filter((program) => !hasProgram(program));

/** Starts a server in the foreground, and waits until `isReady` resolves to true. Stop it when done. */
export async function startProgram(
  program: Program,
  args: string[],
  isReady: () => Promise<boolean>,
  { stopSignal = "SIGTERM", ...options }: SpawnOptions & { stopSignal?: NodeJS.Signals } = {},
) {
  const child = spawn(pathOf(program) ?? program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  for (const output of [child.stdout, child.stderr]) output.on("data", (chunk) => (log = (log + chunk).slice(-8000)));
  await once(child, "spawn");
  const exited = once(child, "exit");
  const stop = async (): Promise<void> => void (child.kill(stopSignal), await exited);

  for (const deadline = Date.now() + START_TIMEOUT_MS; !(await isReady().catch(() => false)); await sleep(100)) {
    if (child.exitCode === null && Date.now() < deadline) continue;
    await stop();
    throw new Error(`${program} did not start:\n${log}`);
  }
  return { stop, log: () => log };
}

// npm run bench [-- SUITE [ARGUMENT …]]. Each suite is a folder here, and gets a process of its own.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";

const entryOf = (suite: string): string => join(import.meta.dirname, suite, "main.ts");
const suites = readdirSync(import.meta.dirname).filter((name) => existsSync(entryOf(name)));
const [chosen, ...rest] = process.argv.slice(2) as [string | undefined, ...string[]];

if (chosen !== undefined && !suites.includes(chosen)) {
  console.error(`Usage: npm run bench [-- SUITE], where SUITE is one of ${suites.join(", ")}.`);
  process.exit(1);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const suite of chosen === undefined ? suites : [chosen]) {
  console.log(`\n# ${suite}\n`);
  const args = ["--expose-gc", "--import", "tsx", entryOf(suite), ...rest];
  if (spawnSync(process.execPath, args, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}

import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Without what npm and Vitest add, as in a user's own shell. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|cafile)$)|NODE_ENV$|VITEST)/.test(name),
  ),
);
export const run = async (cwd: string, command: string, ...args: string[]) =>
  (await promisify(execFile)(command, args, { cwd, env, maxBuffer: Infinity })).stdout.trim();

// @ts-check
// Brings a clone up to date as far as a step, and does nothing if it already is.
// It runs before anything is installed, so it is JavaScript and uses only Node.
//
//   node scripts/ready.mjs install|generate|lib|site
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

process.chdir(join(import.meta.dirname, ".."));
Object.assign(process.env, { NEXT_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1", SCARF_ANALYTICS: "false" });

const SOURCE = ["package-lock.json", "tsconfig.json", "lib"];

/** @type {Record<string, () => void>} */
const STEPS = {
  install() {
    if (isInstalled()) return;
    // No dependency needs its install script, and some of those scripts contact other hosts.
    const args = ["ci", "--ignore-scripts", "--include=dev", "--loglevel=error"];
    const npm = process.env.npm_execpath;
    timed("Installing dependencies", () => (npm ? run(process.execPath, npm, ...args) : run("npm", ...args)));
  },
  generate() {
    STEPS.install();
    rebuild("Generating the database clients", "lib/store/generated", ["package-lock.json", "prisma"], () => {
      run(process.execPath, "scripts/generate.mjs");
    });
    copySwaggerUi();
  },
  lib() {
    STEPS.generate();
    rebuild("Compiling the server", "dist", [...SOURCE, "tsconfig.build.json", "scripts/bundle.mjs"], () => {
      rmSync("dist", { recursive: true, force: true });
      run(process.execPath, "scripts/bundle.mjs");
      run(process.execPath, "node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json");
    });
  },
  site() {
    STEPS.lib();
    rebuild(
      "Building the site",
      ".next",
      [...SOURCE, "app", "proxy.ts", "instrumentation.ts", "next.config.mjs"],
      () => {
        run(process.execPath, "node_modules/next/dist/bin/next", "build");
      },
    );
  },
};

/** We serve Swagger UI's files ourselves, so that its page needs no other host. */
function copySwaggerUi() {
  mkdirSync("public/swagger-ui", { recursive: true });
  for (const name of ["swagger-ui-bundle.js", "swagger-ui-bundle.js.LICENSE.txt", "swagger-ui.css", "LICENSE"]) {
    const [from, to] = [join("node_modules/swagger-ui-dist", name), join("public/swagger-ui", name)];
    if (!existsSync(to) || !readFileSync(to).equals(readFileSync(from))) copyFileSync(from, to);
  }
}

/** @returns {boolean} whether node_modules has every package of the lock file that this platform needs */
function isInstalled() {
  /** @type {(path: string) => Record<string, {version?: string, optional?: boolean}>} */
  const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {});
  const installed = packagesIn("node_modules/.package-lock.json");
  return Object.entries(packagesIn("package-lock.json")).every(
    ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
  );
}

/** @type {(title: string, output: string, inputs: string[], build: () => void) => void} */
function rebuild(title, output, inputs, build) {
  const stamp = join(output, ".inputs");
  const wanted = fingerprint(inputs);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  rmSync(stamp, { force: true });
  timed(title, build);
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, wanted);
}

/** @type {(paths: string[]) => string} */
function fingerprint(paths) {
  const hash = createHash("sha256");
  /** @type {(path: string) => void} */
  const add = (path) => {
    if (!statSync(path).isDirectory()) hash.update(path).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  paths.filter(existsSync).forEach(add);
  return hash.digest("hex");
}

/** @type {(title: string, work: () => void) => void} */
function timed(title, work) {
  const start = Date.now();
  process.stderr.write(`${title}… `);
  work();
  process.stderr.write(`${((Date.now() - start) / 1000).toFixed(1)} s\n`);
}

/**
 * Shows the command's output only if it fails.
 * @type {(command: string, ...args: string[]) => void}
 */
function run(command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", maxBuffer: Infinity });
  if (status === 0) return;
  process.stderr.write(`failed.\n${error?.message ?? stdout + stderr}\n`);
  process.exit(status ?? 1);
}

STEPS[process.argv[2]]();

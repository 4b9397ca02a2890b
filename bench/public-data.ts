import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../lib/support/package-root.ts";

/** The public files are not ours to redistribute. The tests look for them in the same place. */
export const PUBLIC_DATA_DIR: string = resolve(
  process.env.PUBLIC_DATA_DIR || join(PACKAGE_ROOT, "..", "shared", "datasets"),
);

/** `HERO_DATA_DIR`, or else the public files, or else the bundled ones. */
export function heroFolder(): string {
  return process.env.HERO_DATA_DIR ?? (existsSync(PUBLIC_DATA_DIR) ? PUBLIC_DATA_DIR : join(PACKAGE_ROOT, "data"));
}

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import type { InputFile } from "../../lib/files/index.ts";

export const csvFile = (content: string | Uint8Array, name = "table.csv"): InputFile => ({
  name,
  bytes: typeof content === "string" ? Buffer.from(content) : content,
});

/** A folder that is removed after the running test. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "hero-files-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Writes each content to a file of its own, and returns the paths. */
export function writeFiles(...contents: (string | Uint8Array)[]): string[] {
  const folder = scratchFolder();
  return contents.map((content, index) => {
    const path = join(folder, `file-${index + 1}.csv`);
    writeFileSync(path, content);
    return path;
  });
}

import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { basename } from "node:path";
import { type CsvFile, type CsvLimits, DEFAULT_CSV_LIMITS, fileError } from "./types.ts";

const CAUSES = new Map([
  ["ENOENT", "there is no such file or folder."],
  ["ENOTDIR", "there is no such file or folder."],
  ["EISDIR", "this is a folder, not a file."],
  ["EACCES", "there is no permission to read it."],
]);

export function checkFileSize(file: string, bytes: number, { maxFileBytes }: CsvLimits = DEFAULT_CSV_LIMITS): void {
  if (bytes <= maxFileBytes) return;
  const cause = `the file is larger than the limit of ${maxFileBytes / 2 ** 20} MB (MAX_CSV_MB).`;
  throw fileError(file, cause, { code: "file-too-large", kind: "too-large" });
}

/** Reads a file or a pipe, and stops at the size limit. */
export async function readCsvFile(path: string, limits?: CsvLimits): Promise<CsvFile> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 }) as AsyncIterable<Buffer>) {
      checkFileSize(path, (size += chunk.length), limits);
      chunks.push(chunk);
    }
  } catch (error) {
    const { syscall, code = "" } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw error;
    const cause = CAUSES.get(code) ?? `it cannot be read (${code}).`;
    throw fileError(path, cause, { code: "unreadable-file", cause: error });
  }
  return { name: basename(path), bytes: Buffer.concat(chunks) };
}

export const sha256 = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

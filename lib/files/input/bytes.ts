import { createHash } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";
import type { DiskBytes, InputFile } from "../types.ts";

/** Small enough to be parsed in a few milliseconds, and for its text to stay out of V8's space for large objects. */
const CHUNK_BYTES = 64 * 1024;
const READ_BYTES = 16 * CHUNK_BYTES;

export async function bytesAt({ bytes }: InputFile, start = 0, end = bytes.length): Promise<Buffer> {
  const [from, to] = [Math.max(0, Math.min(start, bytes.length)), Math.min(end, bytes.length)];
  if (!(bytes instanceof Uint8Array)) return bytes.read(from, Math.max(from, to));
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).subarray(from, to);
}

/** The bytes in order. Other work gets a turn at least once a megabyte. */
export async function* chunksOf(file: InputFile, start = 0, end = file.bytes.length): AsyncGenerator<Buffer> {
  for (let from = start; from < end; from += READ_BYTES) {
    if (from > start) await setImmediate();
    const read = await bytesAt(file, from, Math.min(end, from + READ_BYTES));
    for (let at = 0; at < read.length; at += CHUNK_BYTES) yield read.subarray(at, at + CHUNK_BYTES);
  }
}

export function diskBytes(handle: FileHandle, length: number): DiskBytes {
  return {
    length,
    async read(start, end) {
      const buffer = Buffer.allocUnsafeSlow(end - start);
      let filled = 0;
      while (filled < buffer.length) {
        const { bytesRead } = await handle.read(buffer, filled, buffer.length - filled, start + filled);
        if (bytesRead === 0) break;
        filled += bytesRead;
      }
      return buffer.subarray(0, filled);
    },
  };
}

export const sha256 = (bytes: Uint8Array): string => createHash("sha256").update(bytes).digest("hex");

export async function sha256OfFile(file: InputFile): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of chunksOf(file)) hash.update(chunk);
  return hash.digest("hex");
}

import { randomUUID } from "node:crypto";
import { type FileHandle, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { MEGABYTE } from "../../support/settings.ts";
import { checkFileSize, DEFAULT_LIMITS } from "../limits.ts";
import { fileError, type FileLimits, type InputFile } from "../types.ts";
import { diskBytes } from "./bytes.ts";

/** Streams are held in memory up to this size in all, and beyond it in temporary files. */
const IN_MEMORY_BYTES = 32 * MEGABYTE;

const CAUSES = new Map([
  ["ENOENT", "there is no such file or folder."],
  ["ENOTDIR", "there is no such file or folder."],
  ["EISDIR", "this is a folder, not a file."],
  ["EACCES", "there is no permission to read it."],
]);

/** Opens the files of one import, so that each can be read more than once. They are readable until `close`. */
export class Inputs {
  readonly limits: FileLimits;
  private readonly handles: FileHandle[] = [];
  private bytesInMemory = 0;

  constructor(limits = DEFAULT_LIMITS) {
    this.limits = limits;
  }

  /** A file or a named pipe. */
  async open(path: string): Promise<InputFile> {
    try {
      const handle = await open(path);
      this.handles.push(handle);
      const stats = await handle.stat();
      if (!stats.isFile()) return await this.receive(basename(path), handle.createReadStream());
      checkFileSize(path, stats.size, this.limits);
      return { name: basename(path), bytes: diskBytes(handle, stats.size) };
    } catch (error) {
      const { syscall, code = "" } = error as NodeJS.ErrnoException;
      if (syscall === undefined) throw error;
      throw fileError(path, CAUSES.get(code) ?? `it cannot be read (${code}).`, {
        code: "unreadable-file",
        cause: error,
      });
    }
  }

  /** Keeps a stream that can be read only once, such as an upload. It stops at the size limit. */
  async receive(name: string, chunks: AsyncIterable<Uint8Array>): Promise<InputFile> {
    const held: Uint8Array[] = [];
    let [size, written] = [0, 0];
    let handle: FileHandle | undefined;
    const spill = async (): Promise<void> => {
      try {
        handle ??= await this.temporaryFile();
        await handle.appendFile(Buffer.concat(held.splice(0)));
        written = size;
      } catch (cause) {
        const problem = `it cannot be kept in the temporary folder (${(cause as NodeJS.ErrnoException).code}).`;
        const hint = "Make room there, or name another folder with TMPDIR.";
        throw fileError(name, problem, { code: "no-temporary-space", kind: "too-large", hint, cause });
      }
    };
    for await (const chunk of chunks) {
      checkFileSize(name, (size += chunk.length), this.limits);
      held.push(chunk);
      if (this.bytesInMemory + size > IN_MEMORY_BYTES && size - written >= MEGABYTE) await spill();
    }
    if (handle) {
      await spill();
      return { name, bytes: diskBytes(handle, size) };
    }
    this.bytesInMemory += size;
    return { name, bytes: Buffer.concat(held) };
  }

  async close(): Promise<void> {
    await Promise.all(this.handles.splice(0).map((handle) => handle.close()));
  }

  /** The file loses its name at once, so that not even a kill leaves a user's data behind. */
  private async temporaryFile(): Promise<FileHandle> {
    const path = join(tmpdir(), `hero-explorer-${randomUUID()}`);
    const handle = await open(path, "wx+", 0o600);
    this.handles.push(handle);
    await rm(path);
    return handle;
  }
}

export async function withInputs<T>(limits: FileLimits | undefined, work: (inputs: Inputs) => Promise<T>): Promise<T> {
  const inputs = new Inputs(limits);
  try {
    return await work(inputs);
  } finally {
    await inputs.close();
  }
}

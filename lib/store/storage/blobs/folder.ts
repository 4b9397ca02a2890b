import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, readdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { unavailable } from "../../errors.ts";
import type { Blobs } from "./blobs.ts";

/**
 * Blobs as files. Each is written to `NAME.UUID.partial` and then renamed. If a crash leaves such a file behind, `list`
 * returns it, so that it can be pruned.
 */
export class Folder implements Blobs {
  readonly place: string;
  private readonly path: string;

  constructor(path: string) {
    this.path = path;
    this.place = `the folder ${path}`;
  }

  async list(prefix: string): Promise<string[]> {
    const names = await readdir(this.path).catch((error: unknown) => this.ignoreMissing(error));
    return names?.filter((name) => name.startsWith(prefix)) ?? [];
  }

  get(name: string, maxBytes?: number): Promise<Buffer | undefined> {
    const path = join(this.path, name);
    const content = maxBytes === undefined ? readFile(path) : buffer(createReadStream(path, { end: maxBytes - 1 }));
    return content.catch((error: unknown) => this.ignoreMissing(error));
  }

  async put(name: string, content: Uint8Array): Promise<void> {
    const partial = join(this.path, `${name}.${randomUUID()}.partial`);
    try {
      await mkdir(this.path, { recursive: true });
      const file = await open(partial, "wx");
      await file
        .writeFile(content)
        .then(() => file.sync())
        .finally(() => file.close());
      await rename(partial, join(this.path, name));
      await syncFolder(this.path);
    } catch (error) {
      // A sweep has taken the unfinished file for one that a crash left behind.
      const { code, syscall } = error as NodeJS.ErrnoException;
      if (code === "ENOENT" && syscall === "rename") return this.put(name, content);
      await rm(partial, { force: true }).catch(() => undefined);
      throw unavailable(this.place, error);
    }
  }

  async remove(name: string): Promise<void> {
    await rm(join(this.path, name)).catch((error: unknown) => this.ignoreMissing(error));
  }

  private ignoreMissing(error: unknown): undefined {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw unavailable(this.place, error);
  }
}

/** Makes a rename durable. Windows cannot open a folder, and has no need to. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const folder = await open(path, "r");
  await folder.sync().finally(() => folder.close());
}

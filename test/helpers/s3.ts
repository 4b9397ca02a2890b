import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort } from "./postgres.ts";

const S3rver = createRequire(import.meta.url)("s3rver");

/** A local S3 server with the bucket `heroes`, whose objects are files under `folder`. Stop it when done. */
export async function startS3() {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-s3-"));
  const port = await freePort();
  const settings = {
    address: "127.0.0.1",
    port,
    directory: folder,
    silent: true,
    configureBuckets: [{ name: "heroes" }],
  };
  let server = new S3rver(settings);
  await server.run();

  async function halt(): Promise<void> {
    const closed = server.close();
    server.httpServer?.closeAllConnections();
    await closed;
  }

  return {
    folder,
    options: { endpoint: `http://127.0.0.1:${port}`, accessKeyId: "S3RVER", secretAccessKey: "S3RVER" },
    halt,
    async start(): Promise<void> {
      server = new S3rver(settings);
      await server.run();
    },
    async stop(): Promise<void> {
      await halt();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type S3 = Awaited<ReturnType<typeof startS3>>;

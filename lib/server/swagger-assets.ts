import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

const TYPES = new Map([
  ["/swagger-ui/swagger-ui-bundle.js", "text/javascript; charset=utf-8"],
  ["/swagger-ui/swagger-ui.css", "text/css; charset=utf-8"],
]);

export const isSwaggerAsset = (pathname: string): boolean => TYPES.has(pathname);

/** Sends Swagger UI's own files from its package, so that the page needs no other host. */
export async function sendSwaggerAsset(pathname: string, req: IncomingMessage, res: ServerResponse): Promise<void> {
  const file = createRequire(import.meta.url).resolve(pathname.replace("/swagger-ui/", "swagger-ui-dist/"));
  const bytes = await readFile(file);
  const zipped = /\bgzip\b/.test(req.headers["accept-encoding"] ?? "");
  res.writeHead(200, {
    "content-type": TYPES.get(pathname),
    "cache-control": "public, max-age=3600",
    vary: "Accept-Encoding",
    ...(zipped && { "content-encoding": "gzip" }),
  });
  res.end(zipped ? await promisify(gzip)(bytes) : bytes);
}

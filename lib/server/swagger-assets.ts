import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { compressed } from "./compress.ts";
import type { Listener } from "./listener.ts";

const TYPES = new Map([
  ["/swagger-ui/swagger-ui-bundle.js", "text/javascript; charset=utf-8"],
  ["/swagger-ui/swagger-ui.css", "text/css; charset=utf-8"],
]);

/** What sends one of Swagger UI's own files, if the path names one. The page thus needs no other host. */
export function swaggerAssetAt(pathname: string): Listener | undefined {
  const type = TYPES.get(pathname);
  if (type === undefined) return undefined;
  return compressed(async (_, res) => {
    const file = createRequire(import.meta.url).resolve(pathname.replace("/swagger-ui/", "swagger-ui-dist/"));
    const bytes = await readFile(file);
    res.writeHead(200, { "content-type": type, "cache-control": "public, max-age=3600" }).end(bytes);
  });
}

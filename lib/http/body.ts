import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { ExplorerError } from "../support/errors.ts";
import { MEGABYTE, type Settings } from "../support/settings.ts";

export type BodyLimit = "MAX_BODY_MB" | "MAX_CSV_MB";

/** Reads the whole body, and unpacks it if it is gzipped. The limit holds for both sizes, whatever `Content-Length` claims. */
export async function readBytes(request: Request, settings: Settings, limit: BodyLimit): Promise<Buffer> {
  const maxBytes = settings[limit] * MEGABYTE;
  const tooLarge = (what: string): ExplorerError =>
    new ExplorerError(`${what} is larger than ${settings[limit]} MB (the ${limit} limit).`, {
      code: "body-too-large",
      kind: "too-large",
    });
  const refuse = (error: ExplorerError): never => {
    discardRest(request).catch(() => undefined);
    throw error;
  };
  const encoding = request.headers.get("content-encoding")?.toLowerCase() || "identity";
  if (!ENCODINGS.includes(encoding)) refuse(unsupportedEncoding(encoding));
  const isDeclaredTooLarge = Number(request.headers.get("content-length")) > maxBytes;
  const sent = (isDeclaredTooLarge ? undefined : await readUpTo(request, maxBytes)) ?? refuse(tooLarge("The body"));
  if (encoding === "identity" || sent.length === 0) return sent;
  return promisify(gunzip)(sent, { maxOutputLength: maxBytes }).catch((cause: NodeJS.ErrnoException) => {
    if (cause.code === "ERR_BUFFER_TOO_LARGE") throw tooLarge("The unpacked body");
    throw new ExplorerError(`The body is not valid gzip: ${cause.message}.`, { code: "invalid-body", cause });
  });
}

const ENCODINGS = ["identity", "gzip", "x-gzip"];

function unsupportedEncoding(encoding: string): ExplorerError {
  return new ExplorerError(`This server cannot read a body with the Content-Encoding ${encoding}.`, {
    code: "unsupported-encoding",
    kind: "unsupported",
    hint: "Send it as it is, or with gzip.",
  });
}

/** Undefined if the body is longer. */
async function readUpTo({ body }: Request, maxBytes: number): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > maxBytes) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

const MAX_DISCARDED_BYTES = 1024 * MEGABYTE;

/**
 * Reads and drops what is left of a refused body. Cancelling it would close the connection before the client has read
 * our refusal, and leaving it unread would block the connection's next request.
 */
async function discardRest({ body }: Request): Promise<void> {
  let size = 0;
  for await (const chunk of body ?? []) if ((size += chunk.length) > MAX_DISCARDED_BYTES) return;
}

export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new ExplorerError("The body is not valid UTF-8.", { code: "invalid-encoding", cause });
  }
}

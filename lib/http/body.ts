import { ExplorerError } from "../support/errors.ts";
import { MEGABYTE, type Settings } from "../support/settings.ts";

export type BodyLimit = "MAX_BODY_MB" | "MAX_CSV_MB";

/** Reads the whole body, and stops at the limit whatever `Content-Length` claims. */
export async function readBytes(request: Request, settings: Settings, limit: BodyLimit): Promise<Buffer> {
  const maxBytes = settings[limit] * MEGABYTE;
  const isDeclaredTooLarge = Number(request.headers.get("content-length")) > maxBytes;
  const bytes = isDeclaredTooLarge ? undefined : await readUpTo(request, maxBytes);
  if (bytes) return bytes;
  discardRest(request).catch(() => undefined);
  throw new ExplorerError(`The body is larger than ${settings[limit]} MB (the ${limit} limit).`, {
    code: "body-too-large",
    kind: "too-large",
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

import { ExplorerError } from "../support/errors.ts";
import { MEGABYTE, type Settings } from "../support/settings.ts";

export type BodyLimit = "MAX_BODY_MB" | "MAX_CSV_MB";

/** Reads the whole body, and stops at the limit whatever `Content-Length` claims. */
export async function readBytes(request: Request, settings: Settings, limit: BodyLimit): Promise<Buffer> {
  const most = settings[limit] * MEGABYTE;
  const tooLarge = (): ExplorerError =>
    new ExplorerError(`The body is larger than ${settings[limit]} MB (the ${limit} limit).`, {
      code: "body-too-large",
      kind: "too-large",
    });
  if (Number(request.headers.get("content-length")) > most) throw tooLarge();
  const chunks: Uint8Array[] = [];
  let size = 0;
  // Cancelling would close the connection before the client has read our refusal.
  for await (const chunk of request.body?.values({ preventCancel: true }) ?? []) {
    size += chunk.length;
    if (size > most) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new ExplorerError("The body is not valid UTF-8.", { code: "invalid-encoding", cause });
  }
}

import { pipeline, Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGunzip } from "node:zlib";
import { ExplorerError } from "../support/errors.ts";
import { MEGABYTE, type Settings } from "../support/settings.ts";

type BodyLimit = "MAX_BODY_MB" | "MAX_CSV_MB";

/** The body as it arrives, unpacked if it is gzipped. The limit holds for both sizes, whatever `Content-Length` claims. */
export async function* bodyChunks(request: Request, settings: Settings, limit: BodyLimit): AsyncGenerator<Uint8Array> {
  const maxBytes = settings[limit] * MEGABYTE;
  const tooLarge = (what: string): ExplorerError =>
    new ExplorerError(`${what} is larger than ${settings[limit]} MB (the ${limit} limit).`, {
      code: "body-too-large",
      kind: "too-large",
    });
  async function* limited(chunks: AsyncIterable<Uint8Array> | [], what: string): AsyncGenerator<Uint8Array> {
    let size = 0;
    for await (const chunk of chunks) {
      if ((size += chunk.length) > maxBytes) throw tooLarge(what);
      yield chunk;
    }
  }
  const sent = limited(request.body?.values({ preventCancel: true }) ?? [], "The body");
  try {
    const encoding = request.headers.get("content-encoding")?.toLowerCase() || "identity";
    if (!ENCODINGS.includes(encoding)) throw unsupportedEncoding(encoding);
    if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge("The body");
    yield* encoding === "identity" ? sent : limited(gunzipped(sent), "The unpacked body");
  } finally {
    discardRest(request, sent).catch(() => undefined);
  }
}

export const readBytes = (request: Request, settings: Settings): Promise<Buffer> =>
  buffer(bodyChunks(request, settings, "MAX_BODY_MB"));

async function* gunzipped(sent: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    // A failure of either stream also ends the iteration, and is thrown from there.
    yield* pipeline(Readable.from(sent), createGunzip(), () => undefined) as AsyncIterable<Buffer>;
  } catch (cause) {
    if (cause instanceof ExplorerError) throw cause;
    throw new ExplorerError(`The body is not valid gzip: ${(cause as Error).message}.`, {
      code: "invalid-body",
      cause,
    });
  }
}

const ENCODINGS = ["identity", "gzip", "x-gzip"];

function unsupportedEncoding(encoding: string): ExplorerError {
  return new ExplorerError(`This server cannot read a body with the Content-Encoding ${encoding}.`, {
    code: "unsupported-encoding",
    kind: "unsupported",
    hint: "Send it as it is, or with gzip.",
  });
}

const MAX_DISCARDED_BYTES = 2048 * MEGABYTE;

/**
 * Reads and drops what is left of a refused body. Cancelling it would close the connection before the client has read
 * our refusal, and leaving it unread would block the connection's next request.
 */
async function discardRest({ body }: Request, reader: AsyncGenerator): Promise<void> {
  await reader.return(undefined);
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

import { posix } from "node:path";
import { fileError, type InputFile, type Inputs, tablePathsAt, unpack } from "../files/index.ts";
import { checkFileSize } from "../files/limits.ts";
import { ExplorerError } from "../support/errors.ts";

/**
 * Opens what a command line names: files, folders, `-` and URLs, with archives unpacked. Only the commands fetch a URL.
 * The server never does, so no request can make it call another machine.
 */
export async function openSources(sources: readonly string[], inputs: Inputs, timeoutMs: number): Promise<InputFile[]> {
  const files: InputFile[] = [];
  for (const source of sources) {
    if (source === "-") files.push(await inputs.receive("stdin", process.stdin));
    else if (/^https?:\/\//i.test(source)) files.push(await download(source, inputs, timeoutMs));
    else for (const path of await tablePathsAt(source)) files.push(await inputs.open(path));
  }
  const tables: InputFile[] = [];
  for (const file of files) tables.push(...(await unpack(file, inputs)));
  return tables;
}

/** Gives up when nothing has arrived for `timeoutMs`, however long the whole download takes. */
async function download(address: string, inputs: Inputs, timeoutMs: number): Promise<InputFile> {
  if (!URL.canParse(address)) throw new ExplorerError("That is not a valid URL.", { code: "download-failed" });
  const url = new URL(address);
  // A password or a query's token stays out of messages.
  const shown = url.origin + url.pathname;
  const failure = (cause: string): Error => fileError(shown, cause, { code: "download-failed" });
  const credentials = Buffer.from(`${decoded(url.username)}:${decoded(url.password)}`).toString("base64");
  const headers: HeadersInit = url.username ? { authorization: `Basic ${credentials}` } : {};
  url.username = url.password = "";

  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(), timeoutMs);
  async function* refreshing(chunks: AsyncIterable<Uint8Array> | []): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      timer.refresh();
      yield chunk;
    }
  }
  try {
    const response = await fetch(url, { headers, signal: silence.signal });
    if (!response.ok) throw failure(`the server answered ${`${response.status} ${response.statusText}`.trim()}.`);
    checkFileSize(shown, Number(response.headers.get("content-length")), inputs.limits);
    return await inputs.receive(fileNameOf(response, url), refreshing(response.body ?? []));
  } catch (error) {
    if (error instanceof ExplorerError) throw error;
    if (silence.signal.aborted) throw failure(`nothing arrived for ${timeoutMs} ms (DOWNLOAD_TIMEOUT_MS).`);
    const { cause, message } = error as Error & { cause?: Error };
    throw failure(`it cannot be downloaded (${cause?.message || message}).`);
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

function fileNameOf({ headers }: Response, { pathname, hostname }: URL): string {
  const given = /filename="?([^";]+)/i.exec(headers.get("content-disposition") ?? "")?.[1];
  return posix.basename(given ?? decoded(pathname)) || `${hostname}.csv`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { sha256 } from "../../../files/index.ts";
import { ExplorerError } from "../../../support/errors.ts";

interface PublicFile {
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
  readonly credit: string;
}

/** Pinned to one commit of the repository of Mark Bastian's Clojure/north 2020 workshop. */
export const PUBLIC_FILES_URL =
  "https://raw.githubusercontent.com/markbastian/clojure-north-2020/084a7af30c08a3cabefe1314744f50edd8043c4a/resources/";

export const PUBLIC_FILES: readonly PublicFile[] = [
  {
    name: "heroes_information.csv",
    bytes: 49_195,
    sha256: "cfaf4b9ec24e4d45aa9e9416057957bffc9988022ceb485c7256d2b72bcee47b",
    credit: 'claudiodavi, "Super Heroes Dataset", on Kaggle',
  },
  {
    name: "super_hero_powers.csv",
    bytes: 672_305,
    sha256: "dcc8d749b97dc33c4a29ff5e1c35b8b81e973d97ea30b0d0e32ab637bf669602",
    credit: 'claudiodavi, "Super Heroes Dataset", on Kaggle',
  },
  {
    name: "SuperheroDataset.csv",
    bytes: 334_198,
    sha256: "ebcca6c42e8c5c88ad08402dc1c41156f6f876c18e72b41e7ac9c37f0518cdfd",
    credit: 'thec03u5, "Complete Superhero Dataset", on Kaggle',
  },
];

interface DownloadOptions {
  /** The address of the folder that the files are in. */
  readonly from: string;
  /** Where they are kept. One that is there, with the right checksum, is not fetched again. */
  readonly folder: string;
  /** For each file. */
  readonly timeoutMs: number;
  readonly onFetch?: (name: string) => void;
}

/** Returns the files' paths. */
export async function download(files: readonly PublicFile[], options: DownloadOptions): Promise<string[]> {
  const paths: string[] = [];
  for (const file of files) {
    const path = join(options.folder, file.name);
    const cached = await readFile(path).catch(() => undefined);
    if (!cached || sha256(cached) !== file.sha256) {
      options.onFetch?.(file.name);
      const bytes = await fetchChecked(file, options);
      await mkdir(options.folder, { recursive: true });
      const partial = `${path}.${randomUUID()}.part`;
      await writeFile(partial, bytes);
      await rename(partial, path);
    }
    paths.push(path);
  }
  return paths;
}

async function fetchChecked(file: PublicFile, { from, folder, timeoutMs }: DownloadOptions): Promise<Buffer> {
  const url = `${from.replace(/\/$/, "")}/${file.name}`;
  const failure = (why: string, code: string, cause?: unknown): ExplorerError =>
    new ExplorerError(`Could not download ${url}: ${why}.`, {
      code,
      kind: "unavailable",
      hint: `Nothing was loaded. Try again, or put the file in ${folder} yourself.`,
      cause,
    });

  const signal = AbortSignal.timeout(timeoutMs);
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    const response = await fetch(url, { signal });
    if (!response.ok) throw failure(`the server answered ${response.status}`, "download-failed");
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk);
      if ((size += chunk.length) > file.bytes) break;
    }
  } catch (error) {
    if (error instanceof ExplorerError) throw error;
    if (signal.aborted)
      throw failure(`it took longer than ${timeoutMs} ms (DOWNLOAD_TIMEOUT_MS)`, "download-timeout", error);
    const { message, cause } = error as Error;
    throw failure((cause instanceof Error && cause.message) || message, "download-failed", error);
  }
  const bytes = Buffer.concat(chunks);
  if (sha256(bytes) !== file.sha256) throw failure("its SHA-256 checksum is not the expected one", "checksum-mismatch");
  return bytes;
}

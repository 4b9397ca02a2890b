import { posix } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { MEGABYTE } from "../../support/settings.ts";
import { checkFileSize } from "../limits.ts";
import { damaged, fileError, type InputFile } from "../types.ts";
import { chunksOf } from "./bytes.ts";
import { isHidden, isTableName } from "./folders.ts";
import { containerOf } from "./formats.ts";
import type { Inputs } from "./inputs.ts";
import { Zip } from "./zip.ts";

/** Enough for a gzip file in a zip archive, and an end to an archive that holds itself. */
const DEEPEST = 2;

/** The table files in an archive. Any other file is returned as it is. The size limit is for all of them together. */
export async function unpack(archive: InputFile, inputs: Inputs): Promise<InputFile[]> {
  let unpackedBytes = 0;
  const count = (bytes: number): void => checkFileSize(archive.name, (unpackedBytes += bytes), inputs.limits, true);

  async function tablesIn(file: InputFile, depth: number): Promise<InputFile[]> {
    const container = await containerOf(file);
    const zip = container === "zip" ? await Zip.open(file) : undefined;
    if (zip ? zip.isDocument : container !== "gzip") return [file];
    if (depth === DEEPEST) {
      const details = { code: "not-csv", hint: "Unpack it first." };
      throw fileError(archive.name, "this archive holds archives within archives.", details);
    }
    if (!zip) {
      // A gzip file's stated size cannot be trusted. Counting first refuses a huge one without keeping any of it.
      for await (const chunk of gunzipped(file)) count(chunk.length);
      return tablesIn(await inputs.receive(file.name.replace(/\.(gz|gzip)$/i, ""), gunzipped(file)), depth + 1);
    }
    const entries = tableEntries(file.name, zip);
    for (const { uncompressedSize } of entries) count(uncompressedSize);
    const tables: InputFile[] = [];
    for (const entry of entries) {
      const packed = await inputs.receive(posix.basename(entry.fileName), zip.read(entry));
      tables.push(...(await tablesIn(packed, depth + 1)));
    }
    return tables;
  }
  return tablesIn(archive, 0);
}

async function* gunzipped(file: InputFile): AsyncGenerator<Buffer> {
  try {
    // A failure of either stream also ends the iteration, and is thrown from there.
    const stream = pipeline(Readable.from(chunksOf(file)), createGunzip({ chunkSize: MEGABYTE }), () => undefined);
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    throw damaged(file.name, "gzip archive", error);
  }
}

/** The entries that are named like tables or, in an archive of one file, that file whatever its name. */
function tableEntries(file: string, { entries }: Zip): Zip["entries"] {
  const visible = entries.filter(({ fileName }) => !fileName.endsWith("/") && !isHidden(posix.basename(fileName)));
  const tables = visible.length === 1 ? visible : visible.filter(({ fileName }) => isTableName(fileName));
  if (tables.length > 0) return tables.toSorted((a, b) => (a.fileName < b.fileName ? -1 : 1));
  throw fileError(file, "this archive has no CSV, TSV, workbook, JSON or Parquet file.", { code: "no-files" });
}

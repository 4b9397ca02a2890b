import { Readable } from "node:stream";
import { crc32 } from "node:zlib";
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from "yauzl";
import { damaged, fileError, type InputFile } from "../types.ts";
import { chunksOf } from "./bytes.ts";
import { passwordProtected } from "./formats.ts";

class InputReader extends RandomAccessReader {
  private readonly file: InputFile;

  constructor(file: InputFile) {
    super();
    this.file = file;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksOf(this.file, start, end), { objectMode: false });
  }
}

const WHAT = "workbook or zip archive";

/** A zip archive. The sizes that it states can be trusted: reading stops as soon as an entry outgrows its own. */
export class Zip {
  readonly entries: readonly Entry[];
  private readonly name: string;
  private readonly archive: ZipFile;

  private constructor(name: string, archive: ZipFile, entries: readonly Entry[]) {
    this.name = name;
    this.archive = archive;
    this.entries = entries;
  }

  static async open(file: InputFile): Promise<Zip> {
    try {
      const archive = await fromRandomAccessReaderPromise(new InputReader(file), file.bytes.length, {
        autoClose: false,
      });
      const entries: Entry[] = [];
      for await (const entry of archive.eachEntry()) entries.push(entry);
      return new Zip(file.name, archive, entries);
    } catch (error) {
      throw damaged(file.name, WHAT, error);
    }
  }

  /** Letter case is ignored, as it is in the names of a workbook's parts. */
  find(path: string): Entry | undefined {
    return this.entries.find(({ fileName }) => fileName.toLowerCase() === path.toLowerCase());
  }

  /** Whether the archive is one document of an office program, and not a collection of files. */
  get isDocument(): boolean {
    return this.find("[Content_Types].xml") !== undefined || this.find("META-INF/manifest.xml") !== undefined;
  }

  async *read(entry: Entry): AsyncGenerator<Buffer> {
    if (entry.isEncrypted()) throw passwordProtected(this.name, "zip archive");
    if (!entry.canDecodeFileData()) {
      throw fileError(this.name, `${entry.fileName} is packed by a method that cannot be read.`, {
        code: "not-csv",
        hint: "Unpack it first, or pack it with Deflate, the usual method.",
      });
    }
    try {
      let checksum = 0;
      for await (const chunk of (await this.archive.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw new Error(`${entry.fileName} does not match its checksum`);
    } catch (error) {
      throw damaged(this.name, WHAT, error);
    }
  }
}

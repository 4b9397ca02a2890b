import iconv from "iconv-lite";
import { chunksOf } from "../input/bytes.ts";
import { maxRowLength, rowTooLong } from "../limits.ts";
import type { Reading } from "../reading.ts";
import type { Encoding } from "./encoding.ts";

const DOS_END_OF_FILE = "\x1a";

export interface TextChunk {
  readonly text: string;
  /** How much of the file has been read, from 0 to 1. */
  readonly fraction: number;
}

/** The file's text as it was written, in chunks that may end anywhere. */
export async function* decodedChunks({ file }: Reading, encoding: Encoding): AsyncGenerator<TextChunk> {
  const decoder = iconv.getDecoder(encoding.name);
  let read = 0;
  for await (const bytes of chunksOf(file)) {
    yield { text: decoder.write(bytes), fraction: (read += bytes.length) / file.bytes.length };
  }
  yield { text: decoder.end() ?? "", fraction: 1 };
}

/** The file's text in chunks of whole lines. Each line ends in `\n` whatever it ended in, though the last may not. */
export async function* lineChunks(reading: Reading, encoding: Encoding): AsyncGenerator<TextChunk> {
  let rest = "";
  for await (const { text, fraction } of decodedChunks(reading, encoding)) {
    // A CR near the end may belong to a line end that the next chunk completes.
    const end = text.lastIndexOf("\n") + 1 || text.replace(/\r{1,2}$/, "").lastIndexOf("\r") + 1;
    if (end > 0) yield { text: normalized(rest + text.slice(0, end)), fraction };
    rest = end > 0 ? text.slice(end) : rest + text;
    if (rest.length > maxRowLength(reading.limits)) throw rowTooLong(reading.file.name, undefined, reading.limits);
  }
  const last = rest.endsWith(DOS_END_OF_FILE) ? rest.slice(0, -1) : rest;
  if (last !== "") yield { text: normalized(last), fraction: 1 };
}

/** With `\n` for every line end, and accents composed. */
export function normalized(text: string): string {
  const lines = text.includes("\r") ? text.replace(/\r\r?\n|\r/g, "\n") : text;
  // Text without characters from U+0300 up is already in NFC, and this test is much quicker than normalising.
  return /[\u0300-\uffff]/.test(lines) ? lines.normalize("NFC") : lines;
}

export function countLines(text: string, end = text.length): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Where line number `line` starts, or the text's length if it has fewer lines. */
export function offsetOfLine(text: string, line: number): number {
  let offset = 0;
  for (let passed = 1; passed < line && offset < text.length; passed++) {
    offset = text.indexOf("\n", offset) + 1 || text.length;
  }
  return offset;
}

import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { bytesAt, chunksOf } from "../input/bytes.ts";
import type { Reading } from "../reading.ts";
import { fileError, type InputFile } from "../types.ts";
import { guessCodePage } from "./code-pages.ts";

export interface Encoding {
  readonly name: string;
  /** Whether a replacement character in the text stands for bad bytes. A Unicode file may hold one in its own right. */
  readonly marksDamage: boolean;
  /** Whether the file has the byte of a backslash. If not, nothing in it is escaped with one. */
  readonly hasBackslash: boolean;
}

/** By their first bytes, in hexadecimal. */
const BYTE_ORDER_MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

const SAMPLE_BYTES = 64 * 1024;
const SAMPLE_WORDS = 4096;
const BACKSLASH = 0x5c;
export const REPLACEMENT = "\uFFFD";

export async function detectEncoding(reading: Reading): Promise<Encoding> {
  const { file, options } = reading;
  const head = await bytesAt(file, 0, SAMPLE_BYTES);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.toString("hex", 0, 4).startsWith(mark))?.[1];
  const { damage, intact, hasBackslash } = await surveyUtf8(reading);
  // A UTF-8 file with a few damaged bytes still counts as UTF-8, and is then refused. Reading it as a code page would
  // garble all its accents.
  const isMostlyUtf8 = damage <= intact;
  const known =
    options.encoding?.toLowerCase() ?? marked ?? unmarkedUtf16(head) ?? (isMostlyUtf8 ? "utf-8" : undefined);
  if (known !== undefined && (!iconv.encodingExists(known) || /^(base64|hex)$/.test(known))) {
    const hint = "Try utf-8, utf-16le or windows-1252.";
    throw fileError(file.name, `there is no encoding called ${options.encoding}.`, { code: "unknown-encoding", hint });
  }
  let name = known;
  if (name === undefined) {
    const { words, line } = await wordsBeyondAscii(file);
    name = await guessCodePage(words, reading.pacer);
    reading.assume(line, `The file is not Unicode and does not name its code page, so it is read as ${name}.`);
  }
  return { name, marksDamage: /^utf-?8$/.test(name) ? damage > 0 : !name.startsWith("utf"), hasBackslash };
}

/** Counts the characters beyond ASCII that are and are not valid UTF-8. A valid chunk's count is an estimate. */
async function surveyUtf8({ file }: Reading): Promise<{ damage: number; intact: number; hasBackslash: boolean }> {
  const survey = { damage: 0, intact: 0, hasBackslash: false };
  const count = (bytes: Buffer): void => {
    if (isAscii(bytes)) return;
    const text = bytes.toString();
    if (isUtf8(bytes)) return void (survey.intact += Math.ceil((bytes.length - text.length) / 2));
    for (let at = 0; at < text.length; at++) {
      if (text.charCodeAt(at) > 0x7f) survey[text[at] === REPLACEMENT ? "damage" : "intact"]++;
    }
  };
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunksOf(file)) {
    survey.hasBackslash ||= chunk.includes(BACKSLASH);
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    // A character that may go on in the next chunk is counted with that chunk.
    const lastStart = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const end = lastStart < 0 ? bytes.length : Math.max(0, bytes.length - 3) + lastStart;
    count(bytes.subarray(0, end));
    rest = bytes.subarray(end);
  }
  count(rest);
  return survey;
}

/** Separators and line ends are ASCII, so in UTF-16 they leave zeros on one side of the byte pairs. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  if (!sample.includes(0)) return undefined;
  const zerosAt = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= Math.max(1, sample.length / 20, 4 * Math.min(even, odd))) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** The first words that have a byte above ASCII, each byte as one character, and the line of the very first. */
async function wordsBeyondAscii(file: InputFile): Promise<{ words: string[]; line: number }> {
  const words: string[] = [];
  let line = 1;
  for await (const chunk of chunksOf(file)) {
    const text = chunk.toString("latin1");
    if (words.length === 0) line += text.split(/[\x80-\xff]/, 1)[0].split(/\r\r?\n|\r|\n/).length - 1;
    if (isAscii(chunk)) continue;
    words.push(...(text.match(/[@-\xff]{1,64}/g) ?? []).filter((word) => /[\x80-\xff]/.test(word)));
    if (words.length >= SAMPLE_WORDS) break;
  }
  return { words: words.slice(0, SAMPLE_WORDS), line };
}

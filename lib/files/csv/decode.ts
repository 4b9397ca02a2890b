import { isUtf8 } from "node:buffer";
import { analyse } from "chardet";
import iconv from "iconv-lite";
import { type CsvFile, fileError, type ReadNote } from "./types.ts";

interface Decoded {
  /** Every line ends in `\n`, whatever it ended in. */
  readonly text: string;
  readonly encoding: string;
  readonly notes: readonly ReadNote[];
}

/** By their first bytes, in hexadecimal. */
const BYTE_ORDER_MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

const BINARY_FORMATS = [
  ["504b0304", "a spreadsheet workbook or a zip archive"],
  ["d0cf11e0", "an Excel workbook"],
  ["1f8b", "a gzip archive"],
  ["255044462d", "a PDF document"],
  ["53514c69746520666f726d6174203300", "an SQLite database"],
] as const;

/** The code pages tried for text in the Latin script. If two fit equally well, the earlier is chosen. */
const LATIN_CODE_PAGES = ["windows-1252", "windows-1250", "macintosh", "cp850"];
const SAMPLE_BYTES = 64 * 1024;
const SAVE_AS_CSV = "Save or export it as CSV.";
const REPLACEMENT = "\uFFFD";

export function decode(file: CsvFile, given?: string): Decoded {
  const bytes = Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.byteLength);
  const start = bytes.toString("hex", 0, 16);
  const [, binary] = BINARY_FORMATS.find(([magic]) => start.startsWith(magic)) ?? [];
  if (binary) throw fileError(file.name, `this is ${binary}, not a CSV file.`, { code: "not-csv", hint: SAVE_AS_CSV });

  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const known = given?.toLowerCase() ?? marked ?? unmarkedUtf16(bytes) ?? (isMostlyUtf8(bytes) ? "utf-8" : undefined);
  const encoding = known ?? guessCodePage(bytes);
  if (!iconv.encodingExists(encoding) || /^(base64|hex)$/.test(encoding)) {
    const hint = "Try utf-8, utf-16le or windows-1252.";
    throw fileError(file.name, `there is no encoding called ${given}.`, { code: "unknown-encoding", hint });
  }

  const text = normalizeText(iconv.decode(bytes, encoding));
  checkText(file.name, text, bytes, encoding);
  if (known) return { text, encoding, notes: [] };
  const reason = `The file is not Unicode and does not name its code page, so it is read as ${encoding}.`;
  return { text, encoding, notes: [{ line: lineAt(text, text.search(/\P{ASCII}/u)), action: "assumed", reason }] };
}

function normalizeText(text: string): string {
  const DOS_END_OF_FILE = "\x1a";
  const content = text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text;
  const lines = content.replace(/\r\r?\n|\r/g, "\n");
  // Text without characters from U+0300 up is already in NFC, and this test is much quicker than normalising.
  return /[\u0300-\uffff]/.test(lines) ? lines.normalize("NFC") : lines;
}

function checkText(file: string, text: string, bytes: Buffer, encoding: string): void {
  const nul = text.indexOf("\0");
  if (nul >= 0) {
    const details = { code: "not-csv", line: lineAt(text, nul), hint: SAVE_AS_CSV };
    throw fileError(file, "this is binary data (it has a NUL byte), not a CSV file.", details);
  }
  if (/^utf-?16/.test(encoding) && bytes.length % 2 === 1) {
    const details = { code: "bad-encoding", line: lineAt(text, text.length) };
    throw fileError(file, "the file ends in the middle of a UTF-16 character, so it was cut short.", details);
  }
  // A Unicode file may hold the replacement character in its own right.
  const isValid = /^utf-?8$/.test(encoding) ? isUtf8(bytes) : /^utf/.test(encoding) || !text.includes(REPLACEMENT);
  if (isValid) return;
  throw fileError(file, `the bytes here are not valid ${encoding}.`, {
    code: "bad-encoding",
    line: lineAt(text, text.indexOf(REPLACEMENT)),
    hint: "Name the file's encoding with the encoding option, or save it as UTF-8.",
  });
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** Separators and line ends are ASCII, so in UTF-16 they leave zeros on one side of the byte pairs. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= Math.max(1, sample.length / 20, 4 * Math.min(even, odd))) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/**
 * A UTF-8 file with a few damaged bytes still counts as UTF-8, and is then refused. Reading it as a code page would
 * garble all its accents.
 */
function isMostlyUtf8(bytes: Buffer): boolean {
  if (isUtf8(bytes)) return true;
  let balance = 0;
  for (const [character] of bytes.toString("utf8").matchAll(/\P{ASCII}/gu))
    balance += character === REPLACEMENT ? -1 : 1;
  return balance >= 0;
}

function guessCodePage(bytes: Buffer): string {
  const words: string[] = [];
  for (const [word] of bytes.toString("latin1").matchAll(/[@-\xff]+/g)) {
    if (/[\x80-\xff]/.test(word) && words.push(word) >= SAMPLE_BYTES / 8) break;
  }
  const sample = Buffer.from(words.join(" "), "latin1");
  // A Latin word has an accent here and there; in other scripts nearly every byte is above ASCII.
  const otherScript = words.filter((word) => /[\x80-\xff]{3}/.test(word)).length > words.length / 3;
  const candidates = otherScript ? otherScriptCodePages(sample) : [];
  const mojibakeCount = (encoding: string): number => iconv.decode(sample, encoding).match(MOJIBAKE)?.length ?? 0;
  return [...candidates, ...LATIN_CODE_PAGES].reduce((best, next) =>
    mojibakeCount(next) < mojibakeCount(best) ? next : best,
  );
}

/** Character sequences that are typical of text decoded with the wrong code page. */
const MOJIBAKE = new RegExp(
  [
    /[\uFFFD\x80-\x9f\u2500-\u25ff\uff61-\uff9f\p{Co}]/u, // no character, a box, or one that is hardly used
    /(?<=\p{L})[¡-©«-±³¶-¹¼-¿‚ƒ„†‡ˆ‰‹˜•]+(?=\p{L})/u, // a symbol in a word
    /(?<=\p{Ll})(?!\p{ASCII})\p{Lu}/u, // a capital after a small letter
    /(?<=\p{sc=Cyrillic})[a-zA-Z]|(?<=[À-ÿ]{3})[À-ÿ]/u, // two scripts in a word, or accents alone
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

function otherScriptCodePages(sample: Buffer): string[] {
  const detected = analyse(sample)
    .filter(({ name, confidence }) => confidence > 10 && !/^(UTF|ISO-2022|ISO-8859-[129]$|windows-125[024])/.test(name))
    .map(({ name }) => name.toLowerCase());
  return [...detected, "windows-1251", "shift_jis", "cp949", "gb18030"].filter((name) => iconv.encodingExists(name));
}

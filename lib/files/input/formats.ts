import { fileError, type InputFile, type TableFileFormat } from "../types.ts";
import { bytesAt, chunksOf } from "./bytes.ts";

/** A workbook is a zip archive too, and only its list of entries tells. */
export type Container = Exclude<TableFileFormat, "xlsx"> | "zip" | "gzip";

const SAVE_AS = "Save or export it as CSV or .xlsx.";
const UNPACK = "Unpack it first. Only zip and gzip archives are read.";

/** By their first bytes, in hexadecimal. */
const CONTAINERS: readonly (readonly [RegExp, Container])[] = [
  [/^504b0(304|506)/, "zip"],
  [/^1f8b/, "gzip"],
  [/^5041523115/, "parquet"],
];

const UNREADABLE: readonly (readonly [RegExp, string, string])[] = [
  [/^255044462d/, "a PDF document", SAVE_AS],
  [/^53514c69746520666f726d6174203300/, "an SQLite database", SAVE_AS],
  [/^4152524f57310000/, "an Arrow file", "Save it as Parquet or CSV."],
  [/^425a683.314159/, "a bzip2 archive", UNPACK],
  [/^fd377a585a00/, "an xz archive", UNPACK],
  [/^28b52ffd/, "a Zstandard archive", UNPACK],
  [/^377abcaf271c/, "a 7-Zip archive", UNPACK],
  [/^526172211a07/, "a RAR archive", UNPACK],
  [/^.{514}7573746172(00|202000)/, "a tar archive", UNPACK],
];

/** The container of .xls workbooks, and of .xlsx workbooks that have a password. */
const COMPOUND_FILE = "d0cf11e0";
const ENCRYPTED_PARQUET = "50415245";

/** An object, or an array of objects or of arrays. A CSV header such as `[id],[name]` is neither. */
const JSON_START = /^\s*(?:(?:\[\s*)?\{\s*(?:"(?:[^"\\]|\\.)*"\s*:|\})|\[\s*(?:\[\s*["\d-]|\]\s*$))/;

/** Tells a file's format from its bytes, whatever its name. Throws for a format that is known but not read. */
export async function containerOf(file: InputFile): Promise<Container> {
  const head = await bytesAt(file, 0, 4096);
  const hex = head.toString("hex", 0, 512);
  const [, container] = CONTAINERS.find(([magic]) => magic.test(hex)) ?? [];
  if (container) return container;
  const [, what, hint] = UNREADABLE.find(([magic]) => magic.test(hex)) ?? [];
  if (what) throw fileError(file.name, `this is ${what}, which cannot be imported.`, { code: "not-csv", hint });

  if (hex.startsWith(COMPOUND_FILE)) {
    if (await hasEncryptedPackage(file)) throw passwordProtected(file.name, "workbook");
    const cause = "this is an Excel workbook in the old .xls format, or another Office file.";
    throw fileError(file.name, cause, { code: "not-csv", hint: SAVE_AS });
  }
  const ending = hex.startsWith(ENCRYPTED_PARQUET) && (await bytesAt(file, file.bytes.length - 4)).toString("hex");
  if (ending === ENCRYPTED_PARQUET) throw passwordProtected(file.name, "Parquet file");
  // Dropping byte order marks and zeros makes UTF-16 look like ASCII.
  const start = head.toString("latin1").replace(/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, "");
  return JSON_START.test(start.replaceAll("\0", "")) ? "json" : "csv";
}

export function passwordProtected(file: string, what: string): Error {
  return fileError(file, `this ${what} is protected by a password.`, {
    code: "password-protected",
    hint: "Save a copy without the password, and import that.",
  });
}

async function hasEncryptedPackage(file: InputFile): Promise<boolean> {
  // The names in a compound file start at multiples of 128 bytes, so none lies across two chunks.
  for await (const chunk of chunksOf(file)) if (chunk.includes("EncryptedPackage", 0, "utf16le")) return true;
  return false;
}

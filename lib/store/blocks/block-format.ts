import { promisify } from "node:util";
import { brotliCompress, brotliDecompress, constants } from "node:zlib";
import type { Rows } from "../../datalog/bulk/index.ts";
import { type ColumnVector, type DictionaryVector, NO_CODE, NONE } from "../../datalog/host.ts";
import { type Edn, parseEdn, printEdn } from "../../edn/index.ts";
import { STORED_DEPTH } from "../log/hashes.ts";
import { byteWidth, decodeIntegers, decodeNumbers, encodeNumbers, type NumberEncoding } from "./number-encoding.ts";

// A block is stored like a document, as one line of text: PREFIX, then these bytes compressed with Brotli, in base64.
//
//   header       one line of JSON, a `Header`
//   entities     the ids, ascending, as a column of numbers (see number-encoding.ts)
//   each column  in the header's order: its numbers, or else its codes and then its dictionary as a JSON array
//
// A dictionary's entry is a string, or `[text]` for any other value as EDN. A code is a position in the dictionary.
const PREFIX = "#block ";

interface Header {
  readonly rows: number;
  readonly entities: NumberEncoding;
  readonly columns: readonly ColumnHeader[];
  /** The name of the block that this one replaces after an eviction. It keeps the text apart from any other block's. */
  readonly replaces?: string;
}

interface ColumnHeader {
  readonly name: string;
  readonly kind: ColumnVector["kind"];
  readonly numbers: NumberEncoding;
  readonly dictionaryBytes?: number;
}

type StoredEntry = string | [edn: string];

/** Higher qualities take from twice as long up, and save only a few per cent. */
const COMPRESSION = { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } };
/** Each chunk of output is a round trip between threads. */
const CHUNKS = { chunkSize: 1 << 20 };

const [compress, decompress] = [promisify(brotliCompress), promisify(brotliDecompress)];

export const isBlockText = (text: string): boolean => text.startsWith(PREFIX);

/** The rows' entities are whole numbers in ascending order. Only values that some row has are stored. */
export async function encodeBlock({ entities, columns }: Rows, replaces?: string): Promise<string> {
  const [entityEncoding, entityBytes] = encodeNumbers(new Float64Array(entities));
  const parts: Uint8Array[] = [entityBytes];
  const headers: ColumnHeader[] = [];
  for (const [name, vector] of columns) {
    if (!vector) continue;
    const [cells, dictionary] = vector.kind === "dictionary" ? usedEntries(vector) : [vector.numbers];
    if (cells.every(Number.isNaN)) continue;
    const [numbers, bytes] = encodeNumbers(cells);
    headers.push({ name, kind: vector.kind, numbers, dictionaryBytes: dictionary?.length });
    parts.push(bytes, ...(dictionary ? [dictionary] : []));
  }
  const header: Header = { rows: entities.length, entities: entityEncoding, columns: headers, replaces };
  const bytes = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), ...parts]);
  return PREFIX + (await compress(bytes, COMPRESSION)).toString("base64");
}

export async function decodeBlock(text: string): Promise<Rows> {
  const bytes = await decompress(Buffer.from(text.slice(PREFIX.length), "base64"), CHUNKS);
  let at = 0;
  const take = (length: number): Buffer => bytes.subarray(at, (at += length));
  const header = JSON.parse(take(bytes.indexOf("\n") + 1).toString()) as Header;
  const takePlanes = (encoding: NumberEncoding): Buffer => take(header.rows * byteWidth(encoding));

  const entities = decodeIntegers(header.entities, takePlanes(header.entities), NONE);
  const columns = new Map<string, ColumnVector>();
  for (const { name, kind, numbers: encoding, dictionaryBytes = 0 } of header.columns) {
    const planes = takePlanes(encoding);
    columns.set(
      name,
      kind === "dictionary"
        ? { kind, codes: decodeIntegers(encoding, planes, NO_CODE), dictionary: readDictionary(take(dictionaryBytes)) }
        : { kind, numbers: decodeNumbers(encoding, planes) },
    );
  }
  return { entities, columns };
}

/** Numbers the entries in order of first use, and leaves out the others. */
function usedEntries({ codes, dictionary }: DictionaryVector): [codes: Float64Array, dictionary: Buffer] {
  const newCodes = new Int32Array(dictionary.length).fill(NO_CODE);
  const entries: StoredEntry[] = [];
  const cells = new Float64Array(codes.length).fill(NaN);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code === NO_CODE) continue;
    if (newCodes[code] === NO_CODE) newCodes[code] = entries.push(storedEntry(dictionary[code])) - 1;
    cells[row] = newCodes[code];
  }
  return [cells, Buffer.from(JSON.stringify(entries))];
}

const storedEntry = (value: Edn): StoredEntry => (typeof value === "string" ? value : [printEdn(value)]);

function readDictionary(json: Buffer): Edn[] {
  const entries = JSON.parse(json.toString()) as StoredEntry[];
  return entries.map((entry) => (typeof entry === "string" ? entry : parseEdn(entry[0], STORED_DEPTH)));
}

import { setImmediate } from "node:timers/promises";
import {
  type Edn,
  type EdnRecord,
  isMap,
  isRecord,
  isSet,
  jsonKey,
  kw,
  List,
  printEdn,
  sequenceItems,
  Tagged,
  toJson,
} from "../../../edn/index.ts";
import { withClientIds } from "../ids.ts";
import type { Encoding, LongValue } from "../records.ts";
import type { Namespaces } from "../namespaces.ts";
import { contentTypeOf, type Format, isTableFormat, type ValueFormat } from "../../../http/formats/negotiate.ts";
import { batches, textStream } from "../../../http/formats/streams.ts";
import { markLargeDoubles } from "../../../http/formats/json.ts";
import { printUncachedTransit } from "../../../http/formats/transit.ts";
import { encodeValue } from "../../../http/formats/values.ts";

/** EDN comes first, so it is what a client gets that names no format. */
export const XTDB_FORMATS = ["edn", "json", "transit"] as const;

type Items = Iterable<Edn> | AsyncIterable<Edn>;

/** Marks where a list's items go, in the text of a value that holds nothing of a user's. */
const PLACEHOLDER = "the items";
const CHUNK_CHARACTERS = 65_536;

/** Encodes responses in one format, with XTDB's or Crux's names. */
export class Encoder implements Encoding {
  readonly names: Namespaces;
  private readonly format: ValueFormat;

  constructor(names: Namespaces, format: Format) {
    this.names = names;
    this.format = isTableFormat(format) ? "edn" : format;
  }

  readonly hash = (hex: string): Edn =>
    new Tagged(`${this.names.product}/${this.format === "transit" ? "oid" : "id"}`, hex);

  readonly operation = (name: string): Edn => kw(this.format === "json" ? name : `${this.names.tx}/${name}`);

  /** In JSON the protocol's own keys lose their namespace and go to camel case. */
  readonly protocolMap = (record: EdnRecord): EdnRecord => {
    if (this.format !== "json") return record;
    return Object.fromEntries(Object.entries(record).map(([key, value]) => [camelCase(kw(key).name), value]));
  };

  get isJson(): boolean {
    return this.format === "json";
  }

  send(value: Edn, init: ResponseInit = {}): Response {
    return new Response(this.encode(value), this.typed(init));
  }

  /** Sends a list. It is encoded in full before any is sent, so that a failure gets an error status and not a 200. */
  async sendAll(items: Items, init: ResponseInit = {}): Promise<Response> {
    const pieces: string[] = [];
    for await (const piece of this.pieces(items)) pieces.push(piece);
    return new Response(new Blob(pieces), this.typed(init));
  }

  /** For a list that may not fit in memory, nor may one of its items. A failure on the way breaks the connection. */
  stream(items: AsyncIterable<LongValue>, init: ResponseInit = {}): Response {
    return new Response(textStream(inChunks(this.longPieces(items))), this.typed(init));
  }

  private async *longPieces(values: AsyncIterable<LongValue>): AsyncGenerator<string> {
    const between = this.format === "edn" ? " " : ",";
    const around = (value: Edn): string[] => this.encodeJoinable(value).split(JSON.stringify(PLACEHOLDER));
    const [open, close] = around(new List([PLACEHOLDER]));
    yield open;
    let count = 0;
    for await (const { holding, parts } of values) {
      const [before, after] = around(holding([PLACEHOLDER]));
      yield (count++ > 0 ? between : "") + before;
      let lead = "";
      for await (const part of parts) {
        yield lead + this.encodeJoinable(part).slice(1, -1);
        lead = between;
      }
      yield after;
    }
    yield close;
  }

  private encodeJoinable(value: Edn): string {
    if (this.format !== "transit") return this.encode(value);
    return markLargeDoubles(printUncachedTransit(withClientIds(value, this.names)));
  }

  private async *pieces(items: Items): AsyncGenerator<string> {
    // Transit's cache of keys runs through the whole text, so it cannot be written in pieces.
    if (this.format === "transit") {
      const all: Edn[][] = [];
      for await (const batch of batches(items)) all.push(batch);
      yield this.encode(new List(all.flat()));
      return;
    }
    const [open, between, close] = this.isJson ? "[,]" : "( )";
    let lead = open;
    for await (const batch of batches(items)) {
      yield lead + this.encode(batch).slice(1, -1);
      lead = between;
    }
    yield lead === open ? open + close : close;
  }

  private encode(value: Edn): string {
    return this.isJson ? printJson(value) : encodeValue(withClientIds(value, this.names), this.format);
  }

  private typed({ status, headers }: ResponseInit): ResponseInit {
    return { status, headers: [...new Headers(headers), ["content-type", contentTypeOf(this.format)]] };
  }
}

/** Joins small pieces, and lets other requests run between chunks. */
async function* inChunks(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = "";
  for await (const piece of pieces) {
    if ((chunk += piece).length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
    await setImmediate();
  }
  yield chunk;
}

const camelCase = (name: string): string => name.replace(/-([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** XTDB's JSON differs from ours: a big integer is a number, and an instant has no milliseconds. */
function printJson(value: Edn): string {
  if (typeof value === "bigint") return String(value);
  // A large double gets an exponent, so that it is not read back as an integer.
  if (Number.isFinite(value)) return printEdn(value);
  if (value instanceof Date) return `"${value.toISOString().replace(/\.\d+Z$/, "Z")}"`;
  if (value instanceof Tagged) return printJson(value.value);
  const items = isSet(value) ? [...value] : sequenceItems(value);
  if (items) return `[${items.map(printJson).join(",")}]`;
  if (!isMap(value)) return JSON.stringify(toJson(value));
  const fields = isRecord(value)
    ? Object.entries(value)
    : [...new Map(Array.from(value, ([key, item]) => [jsonKey(key), item]))];
  return `{${fields.map(([key, item]) => `${JSON.stringify(key)}:${printJson(item)}`).join(",")}}`;
}

export function lastModified(txTime: number | undefined): Record<string, string> {
  return txTime === undefined ? {} : { "last-modified": new Date(txTime).toUTCString() };
}

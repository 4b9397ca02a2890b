import { crc32 } from "node:zlib";
import { loadDb, saveDb } from "../../datalog/host.ts";
import type { IndexState } from "../log/indexer.ts";
import { eachInTurns } from "../pacing.ts";
import { Timelines } from "../history/timelines.ts";

// A checkpoint is: MAGIC; a line of JSON, the Header; the timelines, one a line; the database value; and the CRC-32 of
// all that, in four bytes, big-endian.
const MAGIC = "hero-explorer checkpoint 1\n";
const CHECKSUM_BYTES = 4;

interface Header {
  readonly hash: string;
  readonly nextEntityId: number;
  readonly from: number;
  /** Null for ever. */
  readonly until: number | null;
  readonly timelineBytes: number;
  readonly txTimes: number[];
}

/** The state must not move until this resolves. */
export async function encodeCheckpoint({
  present,
  timelines,
  txTimes,
  hash,
  nextEntityId,
}: IndexState): Promise<Buffer> {
  const lines: string[] = [];
  await eachInTurns(timelines.encode(), (line) => lines.push(line));
  const timelineText = Buffer.from(lines.join("\n"));
  const { from, until } = present;
  const header: Header = { hash, nextEntityId, from, until, timelineBytes: timelineText.length, txTimes };
  const start = Buffer.from(`${MAGIC}${JSON.stringify(header)}\n`);
  const bytes = Buffer.concat([start, timelineText, saveDb(present.db), Buffer.alloc(CHECKSUM_BYTES)]);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, -CHECKSUM_BYTES)), bytes.length - CHECKSUM_BYTES);
  return bytes;
}

/** Throws, with the reason, unless the bytes are a whole checkpoint that this version reads. */
export function decodeCheckpoint(bytes: Buffer): IndexState {
  if (bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) throw new Error("it is not a checkpoint of this format");
  const content = bytes.subarray(0, -CHECKSUM_BYTES);
  if (crc32(content) !== bytes.readUInt32BE(content.length)) throw new Error("it is damaged or incomplete");

  const headerEnd = content.indexOf("\n", MAGIC.length) + 1;
  const header = JSON.parse(content.toString("utf8", MAGIC.length, headerEnd)) as Header;
  const { hash, nextEntityId, from, until, timelineBytes, txTimes } = header;
  const timelineText = content.toString("utf8", headerEnd, headerEnd + timelineBytes);
  const timelines = Timelines.decode(timelineText === "" ? [] : timelineText.split("\n"));
  const db = loadDb(content.subarray(headerEnd + timelineBytes));
  const present = { db, txId: txTimes.length - 1, from, until: until ?? Infinity };
  return { present, timelines, txTimes, hash, nextEntityId };
}

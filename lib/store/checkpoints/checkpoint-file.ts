import { crc32 } from "node:zlib";
import { loadDb, saveDb } from "../../datalog/host.ts";
import type { IndexState } from "../log/indexer.ts";
import { withoutEntities } from "../../datalog/bulk/index.ts";
import { forEachYielding, runYielding } from "../batching.ts";
import { BEFORE_ALL, planRowChanges } from "../blocks/row-changes.ts";
import { type EncodedRows, Timelines } from "../history/timelines.ts";

// The layout of a checkpoint file, in order:
//
//   MAGIC       one line
//   header      one line of JSON, a `Header`
//   timelines   `header.timelineBytes` bytes, one entity per line (see `Timelines.encode`)
//   database    the current database value, as `saveDb` writes it, without the rows of blocks. Loading those from their
//               blocks is as fast, and keeps a checkpoint small and quick to save
//   checksum    the CRC-32 of everything before it: four bytes, big-endian
const MAGIC = "hero-explorer checkpoint 1\n";
const CHECKSUM_BYTES = 4;

interface Header {
  readonly hash: string;
  readonly nextEntityId: number;
  readonly from: number;
  /** The database value holds for valid times from `from` up to `until`. Null means that there is no end. */
  readonly until: number | null;
  readonly timelineBytes: number;
  readonly txTimes: number[];
  /** Absent from a checkpoint of a format 1 store. */
  readonly rows?: EncodedRows;
}

/** Serializes a node's index. This yields to the event loop, so the caller must hold the follower's lock. */
export async function encodeCheckpoint({
  present,
  timelines,
  txTimes,
  hash,
  nextEntityId,
}: IndexState): Promise<Buffer> {
  const lines: string[] = [];
  await forEachYielding(timelines.encode(), (line) => lines.push(line));
  const timelineText = Buffer.from(lines.join("\n"));
  const { from, until } = present;
  const rows = timelines.encodeRows();
  const header: Header = { hash, nextEntityId, from, until, timelineBytes: timelineText.length, txTimes, rows };
  const inBlocks = planRowChanges(timelines, BEFORE_ALL, { validTime: from, txId: present.txId }).stale;
  const db = await runYielding(withoutEntities(present.db, inBlocks));
  const start = Buffer.from(`${MAGIC}${JSON.stringify(header)}\n`);
  const bytes = Buffer.concat([start, timelineText, saveDb(db), Buffer.alloc(CHECKSUM_BYTES)]);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, -CHECKSUM_BYTES)), bytes.length - CHECKSUM_BYTES);
  return bytes;
}

/** Reads a checkpoint file. Throws, with the reason, if it is damaged, incomplete or of another format. */
export function decodeCheckpoint(bytes: Buffer): IndexState {
  if (bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) throw new Error("it is not a checkpoint of this format");
  const content = bytes.subarray(0, -CHECKSUM_BYTES);
  if (crc32(content) !== bytes.readUInt32BE(content.length)) throw new Error("it is damaged or incomplete");

  const headerEnd = content.indexOf("\n", MAGIC.length) + 1;
  const header = JSON.parse(content.toString("utf8", MAGIC.length, headerEnd)) as Header;
  const { hash, nextEntityId, from, until, timelineBytes, txTimes, rows } = header;
  const timelineText = content.toString("utf8", headerEnd, headerEnd + timelineBytes);
  const timelines = Timelines.decode(timelineText === "" ? [] : timelineText.split("\n"), rows);
  const db = loadDb(content.subarray(headerEnd + timelineBytes));
  const present = { db, txId: txTimes.length - 1, from, until: until ?? Infinity, lacksRows: true };
  return { present, timelines, txTimes, hash, nextEntityId };
}

/** How much of a checkpoint file `logHashOf` needs. */
export const LOG_HASH_BYTES = 256;

/** The hash of the last log entry in a checkpoint. In every format, it is the first field of the header. */
export const logHashOf = (start: Buffer): string | undefined =>
  /^.*\n\{"hash":"([\da-f]{64})"/.exec(start.toString("latin1"))?.[1];

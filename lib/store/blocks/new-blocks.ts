import { filterRows, readRows, type Rows, whichHaveFacts } from "../../datalog/bulk/index.ts";
import type { Db } from "../../datalog/index.ts";
import { type Edn, printEdn } from "../../edn/index.ts";
import { forEachYielding, runYielding } from "../batching.ts";
import type { HistorySources } from "../history/snapshot.ts";
import type { Timelines } from "../history/timelines.ts";
import { idHash, textHash } from "../log/hashes.ts";
import type { BlockOp } from "../types.ts";
import { type NewDocument, newDocument } from "../write/new-document.ts";
import { encodeBlock } from "./block-format.ts";
import { runsOf } from "./block-ops.ts";

/** Fewer rows than this are logged as documents, which every later read and start can fetch singly. */
const MIN_ROWS = 32;
const MAX_ROWS = 4096;
/** A block's size before compression. It has fewer rows if they are wide or long, which keeps each step short. */
const TARGET_BYTES = 1_000_000;
const BYTES_PER_CELL = 8;

export interface BlockChange<Op extends BlockOp = BlockOp> {
  readonly op: Op;
  /** The block's text. Its `idHash` is the block's name. */
  readonly document?: NewDocument;
}

/**
 * Of the entities that a bulk write has changed, returns those that go in blocks, and adds the others to `documents`.
 * A block takes only whole-number ids that have no timeline of their own, and are not about to get one.
 */
export async function rowsForBlocks(
  db: Db,
  changed: Int32Array,
  timelines: Timelines,
  documents: Map<string, Edn>,
): Promise<Int32Array> {
  const rows = new Int32Array(changed.length);
  let count = 0;
  await forEachYielding(changed, (entity) => {
    const id = db.values.decode(entity);
    const hash = idHash(id);
    if (entity < 0 || timelines.hasOwn(hash) || documents.has(hash)) documents.set(hash, id);
    else rows[count++] = entity;
  });
  if (count >= MIN_ROWS) return rows.subarray(0, count);
  for (const id of rows.subarray(0, count)) documents.set(idHash(id), id);
  return rows.subarray(0, 0);
}

/** The operations that take the entities, which are in ascending order, from one database to the other. */
export async function* blocksOf(
  before: Db,
  after: Db,
  entities: Int32Array,
  range: { readonly start?: number },
): AsyncGenerator<BlockChange> {
  const exist = await runYielding(whichHaveFacts(after, entities));
  const gone = entities.filter((_, at) => exist[at] === 0);
  const existed = await runYielding(whichHaveFacts(before, gone));
  const deleted = gone.filter((_, at) => existed[at] === 1);
  if (deleted.length > 0) yield { op: { op: "delete-block", ids: runsOf(deleted), ...range } };

  const put = async (rows: Rows): Promise<BlockChange> => {
    const text = await encodeBlock(rows);
    const block = textHash(text);
    const op = { op: "put-block", block, ids: runsOf(rows.entities), ...range } as const;
    return { op, document: { hash: block, idHash: block, text } };
  };
  // One block is compressed, on another thread, while the next is read.
  let compressing: Promise<BlockChange> | undefined;
  for (const rows of cutIntoBlocks(after, gone.length === 0 ? entities : entities.filter((_, at) => exist[at] === 1))) {
    const previous = compressing;
    compressing = put(rows);
    if (previous) yield await previous;
  }
  if (compressing) yield await compressing;
}

/** Sizes each block by how large the last one's rows were, and tries again if its own are much larger. */
function* cutIntoBlocks(db: Db, entities: Int32Array): Generator<Rows> {
  let count = entities.length * db.indexes.length * BYTES_PER_CELL < TARGET_BYTES ? MAX_ROWS : MIN_ROWS;
  for (let from = 0; from < entities.length;) {
    const rows = readRows(db, entities.subarray(from, from + Math.min(count, MAX_ROWS)));
    const [size, bytes] = [rows.entities.length, bytesOf(rows)];
    count = Math.ceil((size * TARGET_BYTES) / bytes);
    if (bytes > 2 * TARGET_BYTES && count < size) continue;
    from += size;
    yield rows;
  }
}

function bytesOf({ entities, columns }: Rows): number {
  let bytes = entities.length * (columns.size + 1) * BYTES_PER_CELL;
  for (const vector of columns.values()) {
    if (vector?.kind !== "dictionary") continue;
    for (const entry of vector.dictionary) bytes += (typeof entry === "string" ? entry : printEdn(entry)).length;
  }
  return bytes;
}

/** Each block that still holds one of the evicted rows, encoded again without them. */
export async function* rewritesWithout(
  evicted: ReadonlySet<number>,
  { timelines, contents }: HistorySources,
): AsyncGenerator<BlockChange<Extract<BlockOp, { op: "rewrite-block" }>>> {
  const names = new Set(
    [...evicted].flatMap((id) => timelines.blocks.versionsWith(id).flatMap(({ block }) => block ?? [])),
  );
  for (const block of names) {
    const stored = await contents.block(block);
    const kept = filterRows(stored, (id) => !evicted.has(id));
    if (kept === stored) continue;
    const document = newDocument(block, await encodeBlock(kept, block));
    yield { op: { op: "rewrite-block", block, contentHash: document.hash }, document };
  }
}

import { type Edn, Keyword, parseEdn, printEdn } from "../../edn/index.ts";
import { isBlockOp } from "../blocks/block-ops.ts";
import { BlockTimelines, type EncodedBlocks } from "../blocks/block-timelines.ts";
import { hashGivenAs, integerHashedLike, STORED_DEPTH } from "../log/hashes.ts";
import { type TimelineEntry, type Timeline, writeVersion } from "./timeline.ts";
import type { EntityId, LoggedOp, TxRef } from "../types.ts";

/** What a checkpoint's header holds of the timelines. */
export interface EncodedRows extends EncodedBlocks {
  readonly rowsWithOwn: readonly number[];
}

interface EntityTimeline {
  /** The entity's id. The log holds only its hash, so it is undefined until one of its documents is read or put. */
  id: Edn | undefined;
  entries: TimelineEntry[];
}

type EncodedEntry = [validTime: number, txId: number, contentHash: string | null];

const ID_HASH_LENGTH = 40;
const NO_ENTRIES: Timeline = [];

/**
 * Every entity's timeline, by the hash of its id. A draft or a replay writes to a fork, so that readers see nothing
 * until it has succeeded:
 *
 *   const fork = new Timelines(base);
 *   fork.record(put, tx);     // copies that entity's timeline; `base.of(idHash)` is unchanged
 *   base.merge(fork);         // now `base` has the new version
 *
 * A row in a block has no timeline of its own: `blocks` works it out from the row's id. The first put, delete or
 * eviction of the row copies that timeline here. From then on the copy alone counts, and no new block takes the row.
 */
export class Timelines {
  /** A string is a checkpoint's line, decoded on first use. Null marks an entity that this fork has evicted. */
  private readonly own = new Map<string, EntityTimeline | string | null>();
  private readonly base: Timelines | undefined;
  /** A fork has none until it records a block. It is replaced and never changed by a merge. */
  private ownBlocks: BlockTimelines | undefined;
  /** The ids of the rows that have been given a timeline of their own. */
  private readonly rowsWithOwn = new Set<number>();

  constructor(base?: Timelines) {
    this.base = base;
  }

  static decode(lines: readonly string[], rows?: EncodedRows): Timelines {
    const timelines = new Timelines();
    for (const line of lines) timelines.own.set(line.slice(0, ID_HASH_LENGTH), line);
    for (const id of rows?.rowsWithOwn ?? []) timelines.rowsWithOwn.add(id);
    timelines.ownBlocks = rows && BlockTimelines.decode(rows);
    return timelines;
  }

  get blocks(): BlockTimelines {
    return this.ownBlocks ?? this.base?.blocks ?? (this.ownBlocks = new BlockTimelines());
  }

  encodeRows(): EncodedRows {
    return { ...this.blocks.encode(), rowsWithOwn: [...this.rowsWithOwn] };
  }

  /**
   * One checkpoint line per entity: the 40 hex digits of its id's hash, then the JSON `[id, [[validTime, txId,
   * contentHash], …]]`. An id that is not a number is an EDN string.
   */
  *encode(): Generator<string> {
    for (const [idHash, entity] of this.own) {
      if (entity !== null) yield typeof entity === "string" ? entity : idHash + encodeEntity(entity);
    }
  }

  /** `id` is needed to find a row in a block. */
  of(idHash: string, id: EntityId | undefined): Timeline {
    const own = this.find(idHash)?.entries;
    const row = own ? undefined : this.rowOf(id);
    return own ?? (row === undefined ? NO_ENTRIES : this.blocks.timelineOf(row));
  }

  hasOwn(idHash: string): boolean {
    return this.find(idHash) !== undefined;
  }

  /** Leaves out the rows that have a timeline of their own. */
  withoutOwn(rows: Int32Array): Int32Array {
    const inherited = this.base?.withoutOwn(rows) ?? rows;
    return this.rowsWithOwn.size === 0 ? inherited : inherited.filter((id) => !this.rowsWithOwn.has(id));
  }

  /** The id as a number, if a block has held the entity. */
  rowOf(id: EntityId | undefined): number | undefined {
    if (typeof id !== "number" && typeof id !== "bigint") return undefined;
    return this.blocks.versionsWith(Number(id)).length > 0 ? Number(id) : undefined;
  }

  /** The id of an entity that has its own timeline, if it is known. */
  idOf(idHash: string): Edn | undefined {
    return this.find(idHash)?.id;
  }

  /** The id that is in use with the same hash as `id`. It is usually `id` itself, or undefined. */
  holderOf(idHash: string, id: EntityId): Edn | undefined {
    return this.idOf(idHash) ?? (id instanceof Keyword ? this.rowOf(integerHashedLike(id)) : undefined);
  }

  /** Turns an id that was given as a hash into the id itself, if that is known. Any other id stays as it is. */
  resolve(id: EntityId): EntityId {
    const hash = hashGivenAs(id);
    if (hash === undefined) return id;
    return (this.hasOwn(hash) ? this.idOf(hash) : this.blocks.idWithHash(hash)) ?? id;
  }

  noteId(idHash: string, id: Edn): void {
    const entity = this.find(idHash);
    if (entity) entity.id ??= id;
  }

  /** The entities that this fork has changed. */
  changed(): Iterable<string> {
    return this.own.keys();
  }

  /** The entities that have a timeline of their own. */
  *all(): Generator<string> {
    yield* this.own.keys();
    for (const idHash of this.base?.all() ?? []) if (!this.own.has(idHash)) yield idHash;
  }

  record(op: LoggedOp, tx: TxRef): void {
    if (isBlockOp(op)) return (this.ownBlocks ??= this.blocks.copy()).record(op, tx);
    if (op.op === "match" || op.op === "call") return;
    if (op.row !== undefined) this.rowsWithOwn.add(op.row);
    if (op.op === "evict") {
      // An evicted row keeps an empty timeline, which hides its versions in blocks.
      this.own.set(op.idHash, op.row === undefined ? null : { id: op.row, entries: [] });
      return;
    }
    const contentHash = op.op === "put" ? op.contentHash : null;
    const entity = this.editable(op.idHash, op.row);
    writeVersion(entity.entries, tx.txId, contentHash, { start: op.start ?? tx.txTime, end: op.end });
    // Copy to an array of exact size: V8 leaves 16 spare slots in one that has grown, and most entities have one
    // version.
    if (entity.entries.length === 1) entity.entries = [entity.entries[0]];
  }

  /** Applies a fork's changes to these timelines. */
  merge(fork: Timelines): void {
    for (const [idHash, entity] of fork.own) {
      if (entity === null) this.own.delete(idHash);
      else this.own.set(idHash, entity);
    }
    for (const id of fork.rowsWithOwn) this.rowsWithOwn.add(id);
    this.ownBlocks = fork.blocks;
  }

  private find(idHash: string): EntityTimeline | undefined {
    const found = this.own.get(idHash);
    if (found === undefined) return this.base?.find(idHash);
    if (typeof found !== "string") return found ?? undefined;
    const decoded = decodeEntity(found.slice(ID_HASH_LENGTH));
    this.own.set(idHash, decoded);
    return decoded;
  }

  private editable(idHash: string, row: number | undefined): EntityTimeline {
    const found = this.find(idHash);
    if (found && this.own.has(idHash)) return found;
    const copy = { id: found?.id ?? row, entries: this.of(idHash, row).slice() };
    this.own.set(idHash, copy);
    return copy;
  }
}

function encodeEntity({ id, entries }: EntityTimeline): string {
  const encoded = entries.map((entry): EncodedEntry => [entry.validTime, entry.txId, entry.contentHash]);
  return JSON.stringify([typeof id === "number" ? id : printEdn(id), encoded]);
}

function decodeEntity(text: string): EntityTimeline {
  const [id, entries] = JSON.parse(text) as [number | string, EncodedEntry[]];
  return {
    id: typeof id === "number" ? id : (parseEdn(id, STORED_DEPTH) ?? undefined),
    entries: entries.map(([validTime, txId, contentHash]) => ({ validTime, txId, contentHash })),
  };
}

import { type Edn, parseEdn, printEdn } from "../../edn/index.ts";
import { STORED_DEPTH } from "../log/hashes.ts";
import { type TimelineEntry, type Timeline, writeVersion } from "./timeline.ts";
import type { LoggedOp, TxRef } from "../types.ts";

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
 */
export class Timelines {
  /** A string is a checkpoint's line, decoded on first use. Null marks an entity that this fork has evicted. */
  private readonly own = new Map<string, EntityTimeline | string | null>();
  private readonly base: Timelines | undefined;

  constructor(base?: Timelines) {
    this.base = base;
  }

  static decode(lines: readonly string[]): Timelines {
    const timelines = new Timelines();
    for (const line of lines) timelines.own.set(line.slice(0, ID_HASH_LENGTH), line);
    return timelines;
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

  of(idHash: string): Timeline {
    return this.find(idHash)?.entries ?? NO_ENTRIES;
  }

  idOf(idHash: string): Edn | undefined {
    return this.find(idHash)?.id;
  }

  noteId(idHash: string, id: Edn): void {
    const entity = this.find(idHash);
    if (entity) entity.id ??= id;
  }

  /** The entities that this fork has changed. */
  changed(): Iterable<string> {
    return this.own.keys();
  }

  *all(): Generator<string> {
    yield* this.own.keys();
    for (const idHash of this.base?.all() ?? []) if (!this.own.has(idHash)) yield idHash;
  }

  record(op: LoggedOp, tx: TxRef): void {
    if (op.op === "evict") this.own.set(op.idHash, null);
    if (op.op !== "put" && op.op !== "delete") return;
    const contentHash = op.op === "put" ? op.contentHash : null;
    const entity = this.editable(op.idHash);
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
  }

  private find(idHash: string): EntityTimeline | undefined {
    const found = this.own.get(idHash);
    if (found === undefined) return this.base?.find(idHash);
    if (typeof found !== "string") return found ?? undefined;
    const decoded = decodeEntity(found.slice(ID_HASH_LENGTH));
    this.own.set(idHash, decoded);
    return decoded;
  }

  private editable(idHash: string): EntityTimeline {
    const found = this.find(idHash);
    if (found && this.own.has(idHash)) return found;
    const copy = { id: found?.id, entries: found?.entries.slice() ?? [] };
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

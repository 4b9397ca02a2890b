import { type Edn, parseEdn, printEdn } from "../../edn/index.ts";
import { STORED_DEPTH } from "../log/hashes.ts";
import { type TimelineEntry, type Timeline, writeVersion } from "./timeline.ts";
import type { LoggedOp, TxRef } from "../types.ts";

interface Tracked {
  /** The log holds only hashes, so this is known once a document of the entity has been read or put. */
  id: Edn | undefined;
  entries: TimelineEntry[];
}

type EncodedEntry = [validTime: number, txId: number, contentHash: string | null];

const ID_HASH_LENGTH = 40;
const NO_ENTRIES: Timeline = [];

/** Every entity's timeline, by the hash of its id. A fork takes changes without showing them in its base. */
export class Timelines {
  /** A string is a line of a checkpoint, decoded when first needed. Null hides an evicted entity of the base. */
  private readonly own = new Map<string, Tracked | string | null>();
  private readonly base: Timelines | undefined;

  constructor(base?: Timelines) {
    this.base = base;
  }

  static decode(lines: readonly string[]): Timelines {
    const timelines = new Timelines();
    for (const line of lines) timelines.own.set(line.slice(0, ID_HASH_LENGTH), line);
    return timelines;
  }

  /** One line for each entity. */
  *encode(): Generator<string> {
    for (const [idHash, tracked] of this.own) {
      if (tracked !== null) yield typeof tracked === "string" ? tracked : idHash + encodeTracked(tracked);
    }
  }

  of(idHash: string): Timeline {
    return this.find(idHash)?.entries ?? NO_ENTRIES;
  }

  idOf(idHash: string): Edn | undefined {
    return this.find(idHash)?.id;
  }

  noteId(idHash: string, id: Edn): void {
    const tracked = this.find(idHash);
    if (tracked) tracked.id ??= id;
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
    const tracked = this.editable(op.idHash);
    writeVersion(tracked.entries, tx.txId, contentHash, { start: op.start ?? tx.txTime, end: op.end });
    // Most entities never get a second version, and an array that has grown keeps room for sixteen more.
    if (tracked.entries.length === 1) tracked.entries = [tracked.entries[0]];
  }

  /** Takes over a fork's changes. */
  merge(fork: Timelines): void {
    for (const [idHash, tracked] of fork.own) {
      if (tracked === null) this.own.delete(idHash);
      else this.own.set(idHash, tracked);
    }
  }

  private find(idHash: string): Tracked | undefined {
    const found = this.own.get(idHash);
    if (found === undefined) return this.base?.find(idHash);
    if (typeof found !== "string") return found ?? undefined;
    const decoded = decodeTracked(found.slice(ID_HASH_LENGTH));
    this.own.set(idHash, decoded);
    return decoded;
  }

  private editable(idHash: string): Tracked {
    const found = this.find(idHash);
    if (found && this.own.has(idHash)) return found;
    const copy = { id: found?.id, entries: found?.entries.slice() ?? [] };
    this.own.set(idHash, copy);
    return copy;
  }
}

function encodeTracked({ id, entries }: Tracked): string {
  const encoded = entries.map((entry): EncodedEntry => [entry.validTime, entry.txId, entry.contentHash]);
  return JSON.stringify([typeof id === "number" ? id : printEdn(id), encoded]);
}

function decodeTracked(text: string): Tracked {
  const [id, entries] = JSON.parse(text) as [number | string, EncodedEntry[]];
  return {
    id: typeof id === "number" ? id : (parseEdn(id, STORED_DEPTH) ?? undefined),
    entries: entries.map(([validTime, txId, contentHash]) => ({ validTime, txId, contentHash })),
  };
}

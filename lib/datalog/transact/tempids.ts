import { FIRST_TX } from "../db.ts";
import type { PendingDb } from "./pending-db.ts";
import type { TxOptions } from "./types.ts";

type Tempid = string | number;

export function isTempid(form: unknown): form is Tempid {
  return typeof form === "string" || (typeof form === "number" && form < 0 && Number.isInteger(form));
}

/**
 * Gives new entities their ids. A tempid can turn out to mean an existing entity after it has been used:
 *
 *   [:db/add "x" :age 31]          "x" is given the new id 7
 *   [:db/add "x" :name "Storm"]    :name is an identity, and entity 1 has this value
 *
 * That is recorded as a merge of 7 into 1, and the transaction runs again from the start, now with "x" as 1. Every pass
 * allocates the same ids, so the merges of earlier passes stay valid.
 */
export class Tempids {
  /** What each tempid means in this pass. */
  bound = new Map<Tempid, number>();
  /** Whether this pass found a merge. If so, its writes are discarded and the transaction runs again. */
  merged = false;
  private readonly options: TxOptions;
  private next: number;
  /** Ids at or above `next` that the transaction uses explicitly, and that new entities must therefore skip. */
  private claimed: Set<number> | undefined;
  private readonly allocated = new Map<Tempid, number>();
  private readonly owners = new Map<number, Tempid>();
  private readonly merges = new Map<number, number>();
  /** The ids of maps with no `:db/id`, by their ordinal in the transaction. */
  private readonly anonymous: (number | undefined)[] = [];
  private anonymousSeen = 0;

  constructor(options: TxOptions, maxEntityId: number) {
    this.options = options;
    this.next = options.nextEntityId ?? maxEntityId + 1;
  }

  get nextEntityId(): number {
    return this.next;
  }

  restart(): void {
    this.bound = new Map();
    this.merged = false;
    this.anonymousSeen = 0;
  }

  /** The entity that the tempid means so far, if any. */
  peek(tempid: Tempid): number | undefined {
    const bound = this.bound.get(tempid);
    if (bound !== undefined) return this.finalEntity(bound);
    const earlier = this.allocated.get(tempid);
    return earlier !== undefined && this.merges.has(earlier) ? this.finalEntity(earlier) : undefined;
  }

  /** Returns the tempid's entity. A tempid that has none yet gets `upserted`, or a new id if there is no upsert. */
  resolve(pending: PendingDb, tempid: Tempid, upserted?: number): number {
    let entity = this.peek(tempid);
    if (entity === undefined) {
      entity = this.allocated.get(tempid) ?? upserted ?? this.allocateFor(pending, tempid);
      if (upserted !== undefined && upserted !== entity && this.merge(entity, upserted)) entity = upserted;
    }
    this.bound.set(tempid, entity);
    return entity;
  }

  /** The entity of the next map that has no id. */
  resolveAnonymous(pending: PendingDb, upserted: number | undefined): number {
    const ordinal = this.anonymousSeen++;
    if (ordinal === this.anonymous.length) this.anonymous.push(undefined);
    return upserted ?? (this.anonymous[ordinal] ??= this.allocate(pending));
  }

  /**
   * Records that `entity` is the same as `into`. Returns false if that is impossible: only a tempid's new id can merge.
   */
  merge(entity: number, into: number): boolean {
    const from = this.finalEntity(entity);
    const to = this.finalEntity(into);
    if (from === to) return this.merged;
    if (!this.owners.has(from)) return false;
    this.merges.set(from, to);
    return (this.merged = true);
  }

  /** Keeps an id that the transaction names from being given to a new entity. */
  claim(id: number): void {
    if (id < this.next || id >= FIRST_TX) return;
    if (this.options.nextEntityId === undefined) this.next = id + 1;
    else (this.claimed ??= new Set()).add(id);
  }

  /** Each tempid that was given a new entity, paired with that entity. */
  *created(): Generator<[Tempid, number]> {
    for (const entry of this.bound) if (this.owners.get(entry[1]) === entry[0]) yield entry;
  }

  private finalEntity(entity: number): number {
    for (let next = this.merges.get(entity); next !== undefined; next = this.merges.get(entity)) entity = next;
    return entity;
  }

  private allocateFor(pending: PendingDb, tempid: Tempid): number {
    const entity = this.allocate(pending);
    this.allocated.set(tempid, entity);
    this.owners.set(entity, tempid);
    return entity;
  }

  private allocate(pending: PendingDb): number {
    for (;;) {
      // Ids from FIRST_TX up belong to transactions, so the search wraps around to look for unused lower ids.
      if (this.next >= FIRST_TX) this.next = 1;
      const id = this.next++;
      const inUse = this.claimed?.has(id) || (id <= pending.maxEntityId && pending.hasFacts(id));
      if (!inUse && !this.options.isTaken?.(id)) return id;
    }
  }
}

import { FIRST_TX } from "../db.ts";
import type { PendingDb } from "./pending-db.ts";
import type { TxOptions } from "./types.ts";

type Tempid = string | number;

export function isTempid(form: unknown): form is Tempid {
  return typeof form === "string" || (typeof form === "number" && form < 0 && Number.isInteger(form));
}

/**
 * Gives new entities their ids. A tempid may turn out, by an upsert, to mean another entity after it has been used.
 * That is noted as a merge, and the transaction runs again; each pass gets the same ids, so merges keep their meaning.
 */
export class Tempids {
  /** What each tempid means in this pass. */
  bound = new Map<Tempid, number>();
  /** Whether this pass has found a merge, so that what it wrote is wrong. */
  merged = false;
  private readonly options: TxOptions;
  private next: number;
  /** Ids from `next` on that the transaction names outright. */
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
    if (bound !== undefined) return this.survivor(bound);
    const earlier = this.allocated.get(tempid);
    return earlier !== undefined && this.merges.has(earlier) ? this.survivor(earlier) : undefined;
  }

  /** The entity of a tempid; `upserted` if it has none yet, and failing that a new one. */
  resolve(draft: PendingDb, tempid: Tempid, upserted?: number): number {
    let entity = this.peek(tempid);
    if (entity === undefined) {
      entity = this.allocated.get(tempid) ?? upserted ?? this.allocateFor(draft, tempid);
      if (upserted !== undefined && upserted !== entity && this.merge(entity, upserted)) entity = upserted;
    }
    this.bound.set(tempid, entity);
    return entity;
  }

  /** The entity of the next map that has no id. */
  unnamed(draft: PendingDb, upserted: number | undefined): number {
    const ordinal = this.anonymousSeen++;
    if (ordinal === this.anonymous.length) this.anonymous.push(undefined);
    return upserted ?? (this.anonymous[ordinal] ??= this.allocate(draft));
  }

  /** Notes that `entity` is really `into`. False if it cannot be, as it is not a tempid's new entity. */
  merge(entity: number, into: number): boolean {
    const from = this.survivor(entity);
    const to = this.survivor(into);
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

  /** The tempids that were given a new entity, with it. */
  *created(): Generator<[Tempid, number]> {
    for (const entry of this.bound) if (this.owners.get(entry[1]) === entry[0]) yield entry;
  }

  private survivor(entity: number): number {
    for (let next = this.merges.get(entity); next !== undefined; next = this.merges.get(entity)) entity = next;
    return entity;
  }

  private allocateFor(draft: PendingDb, tempid: Tempid): number {
    const entity = this.allocate(draft);
    this.allocated.set(tempid, entity);
    this.owners.set(entity, tempid);
    return entity;
  }

  private allocate(draft: PendingDb): number {
    for (;;) {
      // Ids from FIRST_TX on are those of transactions, so the search goes on among the gaps below.
      if (this.next >= FIRST_TX) this.next = 1;
      const id = this.next++;
      const inUse = this.claimed?.has(id) || (id <= draft.maxEntityId && draft.hasFacts(id));
      if (!inUse && !this.options.isTaken?.(id)) return id;
    }
  }
}

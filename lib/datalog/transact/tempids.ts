import { type Edn, Keyword, kw, sequenceItems, Tagged } from "../../edn/index.ts";
import { FIRST_TX } from "../db.ts";
import { DB_ID } from "../schema/schema.ts";
import type { PendingDb } from "./pending-db.ts";
import type { TxOptions } from "./types.ts";

/**
 * A string, a negative number, or Datomic's older literal. `#db/id [:db.part/user -1]` is the tempid -1, and each
 * `#db/id [:db.part/user]` is a tempid of its own.
 */
export type Tempid = string | number | Tagged;

const CURRENT_TX = new Set(["db/current-tx", ":db/current-tx", "datomic.tx", "datascript.tx"]);

/** The partition and the optional number in a `#db/id` literal. Undefined for any other form. */
function literalParts(form: unknown): readonly Edn[] | undefined {
  const parts = form instanceof Tagged && form.tag === DB_ID ? sequenceItems(form.value) : undefined;
  const isWellFormed = parts?.length === 1 || (parts?.length === 2 && Number.isInteger(parts[1]));
  return isWellFormed && parts[0] instanceof Keyword ? parts : undefined;
}

export function isTempid(form: unknown): form is Tempid {
  if (typeof form === "number") return form < 0 && Number.isInteger(form);
  return typeof form === "string" || literalParts(form) !== undefined;
}

export function isCurrentTx(form: unknown): boolean {
  if (typeof form === "string") return CURRENT_TX.has(form);
  if (form instanceof Keyword) return form.text === "db/current-tx";
  return form instanceof Tagged && literalParts(form)?.[0] === kw("db.part/tx");
}

/** The same value for all the ways to write one tempid. */
function keyOf(tempid: Tempid): Tempid {
  return typeof tempid === "object" ? ((literalParts(tempid)?.at(1) as number | undefined) ?? tempid) : tempid;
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
  peek(written: Tempid): number | undefined {
    const tempid = keyOf(written);
    const bound = this.bound.get(tempid);
    if (bound !== undefined) return this.finalEntity(bound);
    const earlier = this.allocated.get(tempid);
    return earlier !== undefined && this.merges.has(earlier) ? this.finalEntity(earlier) : undefined;
  }

  /** Returns the tempid's entity. A tempid that has none yet gets `upserted`, or a new id if there is no upsert. */
  resolve(pending: PendingDb, written: Tempid, upserted?: number): number {
    const tempid = keyOf(written);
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

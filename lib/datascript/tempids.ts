// Numbers new entities as DataScript does, so that a program gets the same ids from both. A tempid takes the next id at
// the moment that a datom first needs it, and a datom's value is resolved before its entity:
//
//   [":db/add", -1, "mentor", -2]   -2 becomes 1, and -1 becomes 2
//   [":db/add", -2, "name", "Storm"]
//
// If a tempid that has an id is then given another entity's identity, the transaction starts again with that tempid
// bound to that entity. The others keep their ids.

import { show } from "../datalog/host.ts";
import { DatalogError } from "../datalog/index.ts";
import { setField } from "../edn/index.ts";
import { TX0 } from "./datom.ts";

/** A symbol stands in for the id of a map that has none. */
export type Tempid = string | number | symbol;

export const CURRENT_TX = ":db/current-tx";
export const TX_NAMES: ReadonlySet<unknown> = new Set([CURRENT_TX, "datomic.tx", "datascript.tx"]);

export const isTempid = (form: unknown): form is Tempid =>
  typeof form === "string" || typeof form === "symbol" || (typeof form === "number" && form < 0);

/** Thrown to start the transaction again. */
export class Restart extends Error {}

export class Tempids {
  maxEntityId = 0;
  private readonly ids = new Map<Tempid, number>();
  /** The tempids that have caused a restart. Each may do so only once. */
  private readonly rebound = new Set<Tempid>();
  private readonly anonymous: symbol[] = [];
  private anonymousSeen = 0;
  private tx = 0;
  /** The entities that this attempt has given a fact, and those that it has referred to by tempid. */
  private written = new Set<number>();
  private referenced = new Map<number, Tempid>();

  startAttempt(maxEntityId: number, tx: number): void {
    this.maxEntityId = maxEntityId;
    this.tx = tx;
    this.anonymousSeen = 0;
    this.written = new Set();
    this.referenced = new Map();
  }

  /** The tempid of the next map that has no id. It is the same in every attempt. */
  nextAnonymous(): symbol {
    return (this.anonymous[this.anonymousSeen++] ??= Symbol());
  }

  /** The tempid's entity so far, if it has one. */
  peek(tempid: Tempid): number | undefined {
    return TX_NAMES.has(tempid) ? this.tx : this.ids.get(tempid);
  }

  /** The tempid's entity. `holder` is the entity that has an identity which the tempid is being given. */
  resolve(tempid: Tempid, holder?: number): number {
    const id = this.peek(tempid) ?? holder ?? this.maxEntityId + 1;
    if (holder !== undefined && holder !== id) this.rebind(tempid, holder);
    this.ids.set(tempid, id);
    this.claim(id);
    return id;
  }

  /** As `resolve`, for the value of a reference. */
  refer(tempid: Tempid): number {
    const id = this.resolve(tempid);
    if (id !== this.tx) this.referenced.set(id, tempid);
    return id;
  }

  noteWritten(id: number): void {
    this.written.add(id);
    this.claim(id);
  }

  /** Restarts the transaction if `entity`, which is being given an identity of `holder`, came from a tempid. */
  onClash(entity: number, holder: number): void {
    for (const [tempid, id] of this.ids) if (id === entity) this.rebind(tempid, holder);
  }

  /** Returns each tempid's entity, for the report. Throws if one is referred to but has no facts. */
  finish(): Record<string, number> {
    for (const [id, tempid] of this.referenced) {
      if (this.written.has(id)) continue;
      const subject = typeof tempid === "symbol" ? "A nested map" : `The tempid ${show(tempid)}`;
      throw new DatalogError(`${subject} is referred to, but is given no facts.`, { code: "unused-tempid" });
    }
    const report: Record<string, number> = {};
    for (const [tempid, id] of this.ids) if (typeof tempid !== "symbol") setField(report, String(tempid), id);
    report[CURRENT_TX] = this.tx;
    return report;
  }

  private claim(id: number): void {
    if (id > this.maxEntityId && id < TX0) this.maxEntityId = id;
  }

  /** Returns only if the tempid cannot be bound again. The engine then refuses the write as a conflict. */
  private rebind(tempid: Tempid, id: number): void {
    if (this.rebound.has(tempid) || TX_NAMES.has(tempid)) return;
    this.rebound.add(tempid);
    this.ids.set(tempid, id);
    throw new Restart();
  }
}

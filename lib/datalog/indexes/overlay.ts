import { NONE } from "../values/ids.ts";
import { countDistinct, lowerBound } from "./sorted-pairs.ts";
import { type Columns, copyRows, newColumns, Segment } from "./segment.ts";
import { Tail } from "./tail.ts";
import { findLeaf, leavesOf, type Owner, type Trie, withLeaf } from "./trie.ts";

/** All that the entity `key` now has, in place of its rows in the segment. */
interface Patch {
  readonly key: number;
  /** Value and transaction by turns, sorted by value id. */
  facts: number[];
  readonly owner: Owner;
}

/** A list of patched or appended entities that have, or once had, the value `key`. */
interface Holder {
  readonly key: number;
  readonly entity: number;
  readonly next: Holder | undefined;
}

/** Patches are packed into a new segment once there have been this many edits, plus a share of its size. */
const MIN_EDITS_TO_PACK = 128;
const SHARE_TO_PACK = 1 / 8;

/**
 * The datoms of one attribute: a packed segment under persistent patches. Only the writer that forked an overlay
 * may change it, and only until it is put in a database.
 */
export class Overlay {
  readonly segment: Segment;
  size: number;
  entityCount: number;
  edits = 0;
  private patches: Trie<Patch>;
  /** Kept up only from the first read by value. */
  private holders: Trie<Holder>;
  /** Stands in for the segment once a writer has done so much that packing is certain. No database holds one. */
  private tail: Tail | undefined;
  private readonly owner: Owner = {};

  private constructor(segment: Segment, size: number, entityCount: number) {
    this.segment = segment;
    this.size = size;
    this.entityCount = entityCount;
  }

  static of(columns: Columns = newColumns(0)): Overlay {
    return new Overlay(new Segment(columns), columns.entities.length, countDistinct(columns.entities));
  }

  fork(): Overlay {
    const fork = new Overlay(this.segment, this.size, this.entityCount);
    fork.edits = this.edits;
    fork.patches = this.patches;
    fork.holders = this.holders;
    return fork;
  }

  patchOf(entity: number): Patch | undefined {
    return findLeaf(this.patches, entity);
  }

  /** In order of entity id. */
  allPatches(): Patch[] {
    return leavesOf(this.patches);
  }

  /** The entity's value of lowest id, or NONE. */
  firstValue(entity: number): number {
    const patch = this.patchOf(entity);
    if (patch) return patch.facts.length > 0 ? patch.facts[0] : NONE;
    return this.base.firstValue(entity);
  }

  /** In order of id. */
  valuesOf(entity: number): number[] {
    const facts = this.patchOf(entity)?.facts ?? this.tail?.factsOf(entity);
    if (!facts) return this.segment.valuesOf(entity);
    const values: number[] = [];
    for (let at = 0; at < facts.length; at += 2) values.push(facts[at]);
    return values;
  }

  /** The transaction that added the datom, or NONE if there is no such datom. */
  txOf(entity: number, value: number): number {
    const facts = this.patchOf(entity)?.facts;
    if (facts) {
      const at = position(facts, value);
      return at < facts.length && facts[at] === value ? facts[at + 1] : NONE;
    }
    return this.base.txOf(entity, value);
  }

  /** In order of id. */
  entitiesWith(value: number): number[] {
    const run = this.segment.byValue;
    const group = run.group(value);
    const entities: number[] = [];
    for (let row = run.starts[group]; row < run.starts[group + 1]; row++) {
      if (!this.patchOf(run.items[row])) entities.push(run.items[row]);
    }
    const unpatched = entities.length;
    for (let holder = findLeaf(this.trackHolders(), value); holder; holder = holder.next) {
      if (this.txOf(holder.entity, value) !== NONE) entities.push(holder.entity);
    }
    if (entities.length === unpatched || entities.length === 1) return entities;
    return entities.sort((a, b) => a - b).filter((entity, at) => at === 0 || entity !== entities[at - 1]);
  }

  /** The datom must be absent. */
  add(entity: number, value: number, tx: number): void {
    if (!this.append(entity, value, tx)) this.insert(entity, value, tx);
    this.size++;
    if (this.holders) this.noteHolder(entity, value);
  }

  private append(entity: number, value: number, tx: number): boolean {
    if (!this.isWorthPacking || this.patchOf(entity)) return false;
    this.tail ??= new Tail(this.segment.columns);
    const isNewEntity = this.tail.isBefore(entity);
    if (!this.tail.append(entity, value, tx)) return false;
    if (isNewEntity) this.entityCount++;
    return true;
  }

  private insert(entity: number, value: number, tx: number): void {
    const patch = this.ownPatch(entity);
    if (patch.facts.length === 0) {
      patch.facts = [value, tx];
      this.entityCount++;
    } else if (value > patch.facts[patch.facts.length - 2]) patch.facts.push(value, tx);
    else patch.facts.splice(position(patch.facts, value), 0, value, tx);
  }

  /** The datom must be present. */
  remove(entity: number, value: number): void {
    const patch = this.ownPatch(entity);
    if (patch.facts.length > 2) patch.facts.splice(position(patch.facts, value), 2);
    else {
      patch.facts = [];
      this.entityCount--;
    }
    this.size--;
  }

  get isWorthPacking(): boolean {
    return this.edits > MIN_EDITS_TO_PACK + this.segment.columns.entities.length * SHARE_TO_PACK;
  }

  /** The same datoms with no patches. */
  packed(columns: Columns = this.merge()): Overlay {
    return new Overlay(new Segment(columns, this.segment), this.size, this.entityCount);
  }

  merge(): Columns {
    const old = this.tail?.rows ?? this.segment.columns;
    if (this.edits === 0) return old;
    const merged = newColumns(this.size);
    const oldSize = old.entities.length;
    let read = 0;
    let size = 0;
    for (const { key: entity, facts } of this.allPatches()) {
      if (read < oldSize && old.entities[read] < entity) {
        const end = lowerBound(old.entities, entity, read, oldSize);
        size = copyRows(old, read, end, merged, size);
        read = end;
      }
      while (read < oldSize && old.entities[read] === entity) read++;
      for (let at = 0; at < facts.length; at += 2, size++) {
        merged.entities[size] = entity;
        merged.values[size] = facts[at];
        merged.txs[size] = facts[at + 1];
      }
    }
    copyRows(old, read, oldSize, merged, size);
    return merged;
  }

  /** The rows under the patches. */
  private get base(): Segment | Tail {
    return this.tail ?? this.segment;
  }

  private ownPatch(entity: number): Patch {
    this.edits++;
    const earlier = this.patchOf(entity);
    if (earlier?.owner === this.owner) return earlier;
    const patch = { key: entity, facts: earlier?.facts.slice() ?? this.base.factsOf(entity), owner: this.owner };
    this.patches = withLeaf(this.patches, patch, this.owner);
    if (this.holders && !earlier) this.noteHolders(patch);
    return patch;
  }

  private trackHolders(): Trie<Holder> {
    if (this.holders) return this.holders;
    // No datom has the value NONE: this leaf only marks that tracking has begun.
    this.noteHolder(NONE, NONE);
    for (const patch of this.allPatches()) this.noteHolders(patch);
    const rows = this.tail?.rows ?? this.segment.columns;
    for (let row = this.segment.columns.entities.length; row < rows.entities.length; row++) {
      this.noteHolder(rows.entities[row], rows.values[row]);
    }
    return this.holders;
  }

  private noteHolders({ key, facts }: Patch): void {
    for (let at = 0; at < facts.length; at += 2) this.noteHolder(key, facts[at]);
  }

  private noteHolder(entity: number, value: number): void {
    this.holders = withLeaf(this.holders, { key: value, entity, next: findLeaf(this.holders, value) }, this.owner);
  }
}

/** Where `value` is in `facts`, or would go. */
function position(facts: readonly number[], value: number): number {
  let from = 0;
  let to = facts.length >> 1;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (facts[middle * 2] < value) from = middle + 1;
    else to = middle;
  }
  return from * 2;
}

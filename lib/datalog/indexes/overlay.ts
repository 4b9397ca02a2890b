// Makes small writes cheap without copying an attribute's columns. The packed segment never changes. A write gives the
// entity a patch, which replaces all of that entity's rows.
//
//   segment                    (1, 30) (2, 19) (3, 45)      as (entity, value)
//   set entity 2 to 20         patch 2 → [20]
//   retract entity 3's value   patch 3 → []
//   a read now sees            (1, 30) (2, 20)
//
// Patches are kept in a persistent trie, so a fork shares them with the older database, which still sees (2, 19). After
// enough edits, `packed` merges the patches into a new segment.

import { NONE } from "../values/ids.ts";
import type { ValueTable } from "../values/table.ts";
import { PatchOrder } from "./patch-order.ts";
import { mergeRows, rowsInRange, type ValueRange } from "./range.ts";
import { countDistinct } from "./directory.ts";
import { lowerBound, type Pairs } from "./sorted-pairs.ts";
import { type Columns, copyRows, newColumns, Segment } from "./segment.ts";
import { AppendBuffer } from "./append-buffer.ts";
import { findLeaf, leavesOf, type Owner, type Trie, withLeaf } from "./trie.ts";

/** All current datoms of the entity `key`. They replace its rows in the segment. */
interface Patch {
  readonly key: number;
  /** A flat list of [value id, transaction, value id, transaction, …], sorted by value id. */
  facts: number[];
  readonly owner: Owner;
}

/**
 * A linked list of the patched or appended entities that have had the value `key`. Stale entries stay, so readers
 * check.
 */
interface ReverseEntry {
  readonly key: number;
  readonly entity: number;
  readonly next: ReverseEntry | undefined;
}

/** Patches are packed into a new segment once there have been this many edits, plus a share of its size. */
const MIN_EDITS_TO_PACK = 128;
const SHARE_TO_PACK = 1 / 8;

/**
 * The datoms of one attribute: a segment plus patches. Only the writer that forked an overlay may change it, and only
 * until it is put in a database.
 */
export class Overlay {
  readonly segment: Segment;
  size: number;
  entityCount: number;
  edits = 0;
  private patches: Trie<Patch>;
  /** Finds patched entities by value. It is built by the first read by value, and maintained from then on. */
  private reverseIndex: Trie<ReverseEntry>;
  /** Finds patched rows by range. It too is built by the first read that needs it. */
  private patchOrder: PatchOrder | undefined;
  /** Replaces the segment during a write so large that it will be packed at commit. No committed overlay has one. */
  private appended: AppendBuffer | undefined;
  private readonly owner: Owner = {};

  private constructor(segment: Segment, size: number, entityCount: number) {
    this.segment = segment;
    this.size = size;
    this.entityCount = entityCount;
  }

  static of(columns: Columns = newColumns(0), entityCount = countDistinct(columns.entities)): Overlay {
    return new Overlay(new Segment(columns), columns.entities.length, entityCount);
  }

  fork(): Overlay {
    const fork = new Overlay(this.segment, this.size, this.entityCount);
    fork.edits = this.edits;
    fork.patches = this.patches;
    fork.reverseIndex = this.reverseIndex;
    fork.patchOrder = this.patchOrder;
    return fork;
  }

  patchOf(entity: number): Patch | undefined {
    return this.patches && this.segment.patched.mayHave(entity) ? findLeaf(this.patches, entity) : undefined;
  }

  /** In order of entity id. */
  private allPatches(): Patch[] {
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
    const facts = this.patchOf(entity)?.facts ?? this.appended?.factsOf(entity);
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
    const pairs = this.segment.byValue;
    const group = pairs.group(value);
    const entities: number[] = [];
    for (let row = pairs.starts[group]; row < pairs.starts[group + 1]; row++) {
      if (!this.patchOf(pairs.items[row])) entities.push(pairs.items[row]);
    }
    const unpatched = entities.length;
    for (let entry = findLeaf(this.ensureReverseIndex(), value); entry; entry = entry.next) {
      if (this.txOf(entry.entity, value) !== NONE) entities.push(entry.entity);
    }
    if (entities.length === unpatched || entities.length === 1) return entities;
    return entities.sort((a, b) => a - b).filter((entity, at) => at === 0 || entity !== entities[at - 1]);
  }

  /** The datoms whose value is in the range, in the order of `compareValues` and then by entity id. */
  range(table: ValueTable, range: ValueRange): Pairs {
    const packed = rowsInRange(this.segment.inValueOrder(table), table, range);
    if (this.edits === 0) return packed;
    this.patchOrder = this.patchOrder?.settled(table) ?? PatchOrder.of(table, this.allPatches());
    const patched = this.patchOrder.range(table, range);
    return mergeRows(table, packed, (entity) => this.patchOf(entity) !== undefined, patched);
  }

  /** The datom must be absent. */
  add(entity: number, value: number, tx: number): void {
    if (!this.append(entity, value, tx)) this.insert(entity, value, tx);
    this.size++;
    if (this.reverseIndex) this.indexDatom(entity, value);
  }

  private append(entity: number, value: number, tx: number): boolean {
    if (!this.isWorthPacking || this.patchOf(entity)) return false;
    this.appended ??= new AppendBuffer(this.segment.columns);
    const isNewEntity = this.appended.isBefore(entity);
    if (!this.appended.append(entity, value, tx)) return false;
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
    const old = this.appended?.rows ?? this.segment.columns;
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
  private get base(): Segment | AppendBuffer {
    return this.appended ?? this.segment;
  }

  private ownPatch(entity: number): Patch {
    this.edits++;
    const earlier = this.patchOf(entity);
    const patch =
      earlier?.owner === this.owner
        ? earlier
        : { key: entity, facts: earlier?.facts.slice() ?? this.base.factsOf(entity), owner: this.owner };
    this.patchOrder = this.patchOrder?.withEdit(patch);
    if (patch === earlier) return patch;
    this.patches = withLeaf(this.patches, patch, this.owner);
    this.segment.patched.add(entity);
    if (this.reverseIndex && !earlier) this.indexPatch(patch);
    return patch;
  }

  private ensureReverseIndex(): Trie<ReverseEntry> {
    if (this.reverseIndex) return this.reverseIndex;
    // No datom has the value NONE: this leaf only marks that tracking has begun.
    this.indexDatom(NONE, NONE);
    for (const patch of this.allPatches()) this.indexPatch(patch);
    const rows = this.appended?.rows ?? this.segment.columns;
    for (let row = this.segment.columns.entities.length; row < rows.entities.length; row++) {
      this.indexDatom(rows.entities[row], rows.values[row]);
    }
    return this.reverseIndex;
  }

  private indexPatch({ key, facts }: Patch): void {
    for (let at = 0; at < facts.length; at += 2) this.indexDatom(key, facts[at]);
  }

  private indexDatom(entity: number, value: number): void {
    this.reverseIndex = withLeaf(
      this.reverseIndex,
      { key: value, entity, next: findLeaf(this.reverseIndex, value) },
      this.owner,
    );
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

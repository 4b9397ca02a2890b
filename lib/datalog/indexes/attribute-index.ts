import type { Keyword } from "../../edn/index.ts";
import { NONE } from "../values/ids.ts";
import type { ValueTable } from "../values/table.ts";
import { Cursor } from "./cursor.ts";
import type { Overlay } from "./overlay.ts";
import { packedRange, patchedRange, type ValueRange } from "./range.ts";
import type { Columns, Pairs } from "./segment.ts";

/**
 * The datoms of one attribute in one database, as ids. Its content never changes, but its layout may: reads go through
 * the overlay's patches until that has cost about as much as packing would, and then the overlay is packed.
 */
export class AttributeIndex {
  readonly keyword: Keyword;
  /** The id of `keyword`. */
  readonly id: number;
  private readonly table: ValueTable;
  private datoms: Overlay;
  private merged: Columns | undefined;
  private patchedReads = 0;

  constructor(table: ValueTable, id: number, datoms: Overlay) {
    this.keyword = table.decode(id) as Keyword;
    this.id = id;
    this.table = table;
    this.datoms = datoms;
  }

  get name(): string {
    return this.keyword.text;
  }

  /** The underlying overlay. A writer must fork it before making changes. */
  get overlay(): Overlay {
    return this.datoms;
  }

  get size(): number {
    return this.datoms.size;
  }

  /** The exact number of entities. If it equals `size`, no entity has two values. */
  get entityCount(): number {
    return this.datoms.entityCount;
  }

  /** An estimate of the number of distinct values; at least 1. */
  get valueCount(): number {
    const { segment, size } = this.datoms;
    const packedSize = segment.columns.values.length;
    return Math.max(1, packedSize > 0 ? Math.round((segment.byValue.keyCount * size) / packedSize) : size);
  }

  /** Every datom. */
  scan(): Columns {
    return (this.merged ??= this.datoms.merge());
  }

  /** From an entity to its values. `probes`, if known, is how many seeks will follow. */
  byEntity(probes = 0): Cursor {
    const datoms = this.read(probes);
    if (datoms.edits === 0) return new Cursor(datoms.segment.byEntity, undefined);
    return new Cursor(datoms.segment.byEntity, (entity) => {
      this.patchedReads++;
      return datoms.patchOf(entity) && datoms.valuesOf(entity);
    });
  }

  /** From a value to the entities that have it. */
  byValue(probes = 0): Cursor {
    const datoms = this.read(probes);
    if (datoms.edits === 0) return new Cursor(datoms.segment.byValue, undefined);
    return new Cursor(datoms.segment.byValue, (value) => {
      const entities = datoms.entitiesWith(value);
      this.patchedReads += 1 + entities.length;
      return entities;
    });
  }

  /** The entity's value of lowest id, or NONE. */
  firstValue(entity: number): number {
    return this.read(1).firstValue(entity);
  }

  /** The entity's values in order of id, in a new array. */
  valuesOf(entity: number): number[] {
    return this.read(1).valuesOf(entity);
  }

  /** The entities that have the value, in order of id, in a new array. */
  entitiesWith(value: number): number[] {
    return this.read(1).entitiesWith(value);
  }

  has(entity: number, value: number): boolean {
    return this.txOf(entity, value) !== NONE;
  }

  /** The transaction that added the datom, or NONE if there is no such datom. */
  txOf(entity: number, value: number): number {
    return this.read(1).txOf(entity, value);
  }

  /** The datoms whose value is in the range, in the order of `compareValues` and then by entity id. */
  range(range: ValueRange): Pairs {
    const datoms = this.read(this.datoms.edits);
    if (datoms.edits === 0) return packedRange(datoms, this.table, range);
    const rows = patchedRange(datoms, this.table, range);
    this.patchedReads += rows.values.length;
    return rows;
  }

  /** Estimates how many entities have the value. Patches are not counted, so use it only for planning. */
  estimateValue(value: number): number {
    return this.datoms.segment.byValue.count(value) + Math.min(this.datoms.edits, 1);
  }

  /** About how many datoms `range` gives. */
  estimateRange(range: ValueRange): number {
    return packedRange(this.datoms, this.table, range).values.length + Math.min(this.datoms.edits, 1);
  }

  private read(cost: number): Overlay {
    if (this.datoms.edits > 0 && (this.patchedReads += cost) * 2 > this.datoms.size) {
      this.datoms = this.datoms.packed(this.scan());
    }
    return this.datoms;
  }
}

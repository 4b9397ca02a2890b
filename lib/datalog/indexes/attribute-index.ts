import type { Keyword } from "../../edn/index.ts";
import { NONE } from "../values/ids.ts";
import type { ValueTable } from "../values/table.ts";
import { Cursor } from "./cursor.ts";
import type { Overlay } from "./overlay.ts";
import { rowsInRange, type ValueRange } from "./range.ts";
import type { Columns } from "./segment.ts";
import type { Pairs } from "./sorted-pairs.ts";
import type { Spread } from "./spread.ts";

/** Checking a row against the patches costs about this share of what packing it would. */
const CHECK_COST = 1 / 16;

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

  get entitySpread(): Spread {
    const { size, entityCount, segment } = this.datoms;
    return { distinct: Math.max(1, entityCount), skew: size === entityCount ? 0 : segment.entitySpread.skew };
  }

  /** An estimate. The patches are taken to be like the packed rows. */
  get valueSpread(): Spread {
    const { segment, size } = this.datoms;
    const packedSize = segment.columns.values.length;
    if (packedSize === size) return segment.valueSpread;
    const { distinct, skew } = segment.valueSpread;
    return { distinct: Math.max(1, packedSize > 0 ? Math.round((distinct * size) / packedSize) : size), skew };
  }

  /** The value of some datom, or NONE if there is none. */
  get anyValue(): number {
    const { entities } = this.datoms.segment.columns;
    const value = entities.length > 0 ? this.datoms.firstValue(entities[entities.length >> 1]) : NONE;
    return value === NONE && this.size > 0 ? this.scan().values[0] : value;
  }

  /** Whether a first `range` would be quick, or would have to sort very many texts. */
  get sortsQuickly(): boolean {
    return this.datoms.segment.sortsQuickly(this.table);
  }

  /** Every datom. */
  scan(): Columns {
    return (this.merged ??= this.datoms.merge());
  }

  /** From an entity to its values. `probes`, if known, is how many seeks will follow. */
  byEntity(probes = 0): Cursor {
    const datoms = this.read(probes * CHECK_COST);
    if (datoms.edits === 0) return new Cursor(datoms.segment.byEntity, undefined);
    return new Cursor(datoms.segment.byEntity, (entity) => {
      if (!datoms.patchOf(entity)) return undefined;
      this.patchedReads++;
      return datoms.valuesOf(entity);
    });
  }

  /** From a value to the entities that have it. */
  byValue(probes = 0): Cursor {
    const datoms = this.read(probes);
    if (datoms.edits === 0) return new Cursor(datoms.segment.byValue, undefined);
    return new Cursor(datoms.segment.byValue, (value) => {
      const entities = datoms.entitiesWith(value);
      this.patchedReads += 1 + entities.length * CHECK_COST;
      return entities;
    });
  }

  /** The entity's value of lowest id, or NONE. */
  firstValue(entity: number): number {
    return this.read(1).firstValue(entity);
  }

  /** Writes the `firstValue` of each of `count` entities to `found`. If it returns true, none is NONE. */
  firstValues(entities: Int32Array, count: number, found: Int32Array): boolean {
    const datoms = this.read(count * CHECK_COST);
    let isComplete = datoms.segment.byEntity.firstItems(entities, count, found);
    if (datoms.edits === 0) return isComplete;
    const { patched } = datoms.segment;
    for (let at = 0; at < count; at++) {
      if (!patched.mayHave(entities[at])) continue;
      if ((found[at] = datoms.firstValue(entities[at])) === NONE) isComplete = false;
      this.patchedReads++;
    }
    return isComplete;
  }

  /** The one value of each of `count` consecutive entities, if the segment holds them side by side. */
  valueSlice(firstEntity: number, count: number): Int32Array | undefined {
    const { segment, edits } = this.datoms;
    return edits > 0 && segment.patched.mayHaveAny(firstEntity, count)
      ? undefined
      : segment.byEntity.slice(firstEntity, count);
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
    const rows = this.read(1).range(this.table, range);
    this.patchedReads += rows.values.length * CHECK_COST;
    return rows;
  }

  /** `range` with no regard to patches and no copying, for estimates. */
  packedRange(range: ValueRange): Pairs {
    return rowsInRange(this.datoms.segment.inValueOrder(this.table), this.table, range);
  }

  /** Estimates how many entities have the value. Patches are not counted, so use it only for planning. */
  estimateValue(value: number): number {
    return this.datoms.segment.byValue.count(value) + Math.min(this.datoms.edits, 1);
  }

  /** About how many datoms `range` gives. */
  estimateRange(range: ValueRange): number {
    return this.packedRange(range).values.length + Math.min(this.datoms.edits, 1);
  }

  private read(cost: number): Overlay {
    if (this.datoms.edits > 0 && (this.patchedReads += cost) * 2 > this.datoms.size) {
      this.datoms = this.datoms.packed(this.scan());
    }
    return this.datoms;
  }
}

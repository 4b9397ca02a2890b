import { NONE } from "../values/ids.ts";
import { lowerBound } from "./sorted-pairs.ts";
import { type Columns, copyRows, newColumns } from "./segment.ts";

const MIN_SPARE_ROWS = 256;

const capacityFor = (size: number): number => size + (size >> 1) + MIN_SPARE_ROWS;

/**
 * A growable copy of a segment's columns, in the same order; rows from `size` on are spare capacity. A bulk write of
 * new entities appends here, which is much cheaper than a patch for each.
 */
export class AppendBuffer {
  private columns: Columns;
  private size: number;

  constructor(start: Columns) {
    this.size = start.entities.length;
    this.columns = newColumns(capacityFor(this.size));
    copyRows(start, 0, this.size, this.columns, 0);
  }

  get rows(): Columns {
    const { entities, values, txs } = this.columns;
    const { size } = this;
    return { entities: entities.subarray(0, size), values: values.subarray(0, size), txs: txs.subarray(0, size) };
  }

  /** Whether the entity sorts after every row. */
  isBefore(entity: number): boolean {
    return this.size === 0 || this.columns.entities[this.size - 1] < entity;
  }

  /** Adds the row if it sorts last, and tells whether it did. */
  append(entity: number, value: number, tx: number): boolean {
    const last = this.size - 1;
    if (!this.isBefore(entity) && (this.columns.entities[last] > entity || this.columns.values[last] > value)) {
      return false;
    }
    if (this.size === this.columns.entities.length) {
      const full = this.columns;
      this.columns = newColumns(capacityFor(this.size));
      copyRows(full, 0, this.size, this.columns, 0);
    }
    this.columns.entities[this.size] = entity;
    this.columns.values[this.size] = value;
    this.columns.txs[this.size++] = tx;
    return true;
  }

  /** The entity's first row, or `size` if it has none. */
  private firstRow(entity: number): number {
    if (this.isBefore(entity)) return this.size;
    const row = lowerBound(this.columns.entities, entity, 0, this.size);
    return this.columns.entities[row] === entity ? row : this.size;
  }

  firstValue(entity: number): number {
    const row = this.firstRow(entity);
    return row < this.size ? this.columns.values[row] : NONE;
  }

  txOf(entity: number, value: number): number {
    const from = this.firstRow(entity);
    const to = lowerBound(this.columns.entities, entity + 1, from, this.size);
    const row = lowerBound(this.columns.values, value, from, to);
    return row < to && this.columns.values[row] === value ? this.columns.txs[row] : NONE;
  }

  /** The entity's datoms, laid out as a patch's `facts` are (see overlay.ts). */
  factsOf(entity: number): number[] {
    const { entities, values, txs } = this.columns;
    const facts: number[] = [];
    for (let row = this.firstRow(entity); row < this.size && entities[row] === entity; row++) {
      facts.push(values[row], txs[row]);
    }
    return facts;
  }
}

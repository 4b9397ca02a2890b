import { compareIds } from "../values/order.ts";
import type { ValueTable } from "../values/table.ts";
import { isInRange, mergeRows, rowsInRange, type ValueRange } from "./range.ts";
import type { Pairs } from "./sorted-pairs.ts";

/** The current value ids of a patched entity. */
type ValuesOf = (entity: number) => readonly number[];

interface Edit {
  readonly entity: number;
  readonly earlier: Edit | undefined;
  /** How many edits the list has, from this one back. */
  readonly count: number;
}

const NO_ROWS: Pairs = { entities: new Int32Array(0), values: new Int32Array(0) };
const MIN_EDITS_TO_SORT = 8;

/**
 * The rows of an overlay's patches in value order, so that a range after a write need not walk them all. It is
 * immutable: a sorted copy of the rows as they once were, and a list of the entities that have been edited since.
 */
export class PatchOrder {
  private readonly sorted: Pairs;
  private readonly edits: Edit | undefined;

  private constructor(sorted: Pairs, edits?: Edit) {
    this.sorted = sorted;
    this.edits = edits;
  }

  static of(table: ValueTable, patched: readonly number[], valuesOf: ValuesOf): PatchOrder {
    return new PatchOrder(sortedRows(table, patched, valuesOf, {}));
  }

  withEdit(entity: number): PatchOrder {
    const { sorted, edits } = this;
    if (edits?.entity === entity) return this;
    return new PatchOrder(sorted, { entity, earlier: edits, count: 1 + (edits?.count ?? 0) });
  }

  /** Sorts the edits in once there are so many that walking them at each read would cost more. */
  settled(table: ValueTable, valuesOf: ValuesOf): PatchOrder {
    const isDue = (this.edits?.count ?? 0) > MIN_EDITS_TO_SORT + Math.sqrt(this.sorted.values.length) / 2;
    return isDue ? new PatchOrder(this.range(table, valuesOf, {})) : this;
  }

  range(table: ValueTable, valuesOf: ValuesOf, range: ValueRange): Pairs {
    const edited = new Set<number>();
    for (let edit = this.edits; edit; edit = edit.earlier) edited.add(edit.entity);
    const older = rowsInRange(this.sorted, table, range);
    return mergeRows(table, older, (entity) => edited.has(entity), sortedRows(table, edited, valuesOf, range));
  }
}

function sortedRows(table: ValueTable, entities: Iterable<number>, valuesOf: ValuesOf, range: ValueRange): Pairs {
  const rows: [entity: number, value: number][] = [];
  for (const entity of entities) {
    for (const value of valuesOf(entity)) if (isInRange(table.decode(value), range)) rows.push([entity, value]);
  }
  if (rows.length === 0) return NO_ROWS;
  rows.sort((a, b) => compareIds(table, a[1], b[1]) || a[0] - b[0]);
  return {
    entities: new Int32Array(rows.map(([entity]) => entity)),
    values: new Int32Array(rows.map(([, value]) => value)),
  };
}

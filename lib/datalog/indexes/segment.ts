import { NONE } from "../values/ids.ts";
import type { ValueTable } from "../values/table.ts";
import { PatchFilter } from "./patch-filter.ts";
import { type Pairs, SortedPairs, sortPairs } from "./sorted-pairs.ts";
import { type Spread, spreadOf } from "./spread.ts";
import { areNumeric, sortByComparing, sortNumeric } from "./value-order.ts";

/** Rows are distinct, and sorted by entity id and then value id. txs[i] is the transaction that added row i. */
export interface Columns extends Pairs {
  readonly txs: Int32Array;
}

export function newColumns(size: number): Columns {
  return { entities: new Int32Array(size), values: new Int32Array(size), txs: new Int32Array(size) };
}

/** Below this many rows, a loop copies faster than `set` on a subarray. */
const SHORT_COPY = 32;

/** Returns the row after the last one written. */
export function copyRows(source: Columns, from: number, to: number, target: Columns, at: number): number {
  if (to - from < SHORT_COPY) {
    for (let row = from; row < to; row++) {
      target.entities[at + row - from] = source.entities[row];
      target.values[at + row - from] = source.values[row];
      target.txs[at + row - from] = source.txs[row];
    }
  } else {
    target.entities.set(source.entities.subarray(from, to), at);
    target.values.set(source.values.subarray(from, to), at);
    target.txs.set(source.txs.subarray(from, to), at);
  }
  return at + to - from;
}

/** Sorting more different values than this by comparing them would pause a server noticeably. */
const MAX_QUICK_COMPARED = 400_000;

/** The datoms of one attribute in immutable columns. The indexes by entity and by value are each built on first use. */
export class Segment {
  readonly columns: Columns;
  private entityPairs: SortedPairs | undefined;
  private valuePairs: SortedPairs | undefined;
  private ordered: Pairs | undefined;
  private isNumeric: boolean | undefined;
  private entitySample: Spread | undefined;
  private valueSample: Spread | undefined;
  private filter: PatchFilter | undefined;
  /** Value ids in sorted order, from this segment or its predecessor, to start the next sort from. */
  private knownOrder: Int32Array | undefined;

  constructor(columns: Columns, predecessor?: Segment) {
    this.columns = columns;
    this.knownOrder = predecessor?.knownOrder;
  }

  get byEntity(): SortedPairs {
    return (this.entityPairs ??= new SortedPairs(this.columns.entities, this.columns.values));
  }

  get byValue(): SortedPairs {
    return (this.valuePairs ??= new SortedPairs(...sortPairs(this.columns.values, this.columns.entities)));
  }

  get entitySpread(): Spread {
    return (this.entitySample ??= spreadOf(this.columns.entities));
  }

  get valueSpread(): Spread {
    return (this.valueSample ??= spreadOf(this.columns.values));
  }

  get patched(): PatchFilter {
    return (this.filter ??= new PatchFilter(this.columns.entities.length));
  }

  firstValue(entity: number): number {
    const pairs = this.byEntity;
    const group = pairs.group(entity);
    return pairs.starts[group] < pairs.starts[group + 1] ? pairs.items[pairs.starts[group]] : NONE;
  }

  txOf(entity: number, value: number): number {
    const row = this.byEntity.rowOf(entity, value);
    return row < 0 ? NONE : this.columns.txs[row];
  }

  /** The entity's datoms, laid out as a patch's `facts` are (see overlay.ts). */
  factsOf(entity: number): number[] {
    const { starts } = this.byEntity;
    const group = this.byEntity.group(entity);
    const facts: number[] = [];
    for (let row = starts[group]; row < starts[group + 1]; row++) {
      facts.push(this.columns.values[row], this.columns.txs[row]);
    }
    return facts;
  }

  valuesOf(entity: number): number[] {
    const { starts, items } = this.byEntity;
    const group = this.byEntity.group(entity);
    const values: number[] = [];
    for (let row = starts[group]; row < starts[group + 1]; row++) values.push(items[row]);
    return values;
  }

  /** The rows in the order of `compareValues`, and then by entity id. */
  inValueOrder(table: ValueTable): Pairs {
    return (this.ordered ??= this.sortByValue(table));
  }

  /** Whether `inValueOrder` is ready, or takes little more than linear time. */
  sortsQuickly(table: ValueTable): boolean {
    if (this.ordered ?? this.knownOrder) return true;
    return this.valueSpread.distinct <= MAX_QUICK_COMPARED || this.hasOnlyNumbers(table);
  }

  private hasOnlyNumbers(table: ValueTable): boolean {
    return (this.isNumeric ??= areNumeric(table, this.columns.values));
  }

  private sortByValue(table: ValueTable): Pairs {
    if (this.columns.values.every((id) => id >= 0)) {
      // Small whole numbers are their own ids, so the order of ids is that of values.
      const { valuePairs, columns } = this;
      const [values, entities] = valuePairs
        ? [valuePairs.keys, valuePairs.items]
        : sortPairs(columns.values, columns.entities);
      return { entities, values };
    }
    if (this.hasOnlyNumbers(table)) return sortNumeric(table, this.columns);
    const rows = sortByComparing(table, this.byValue, this.knownOrder);
    this.knownOrder = rows.values;
    return rows;
  }
}

import { NONE } from "../values/ids.ts";
import { compareValues } from "../values/order.ts";
import type { ValueTable } from "../values/table.ts";
import { SortedPairs, sortPairs } from "./sorted-pairs.ts";

/** Row i says that entities[i] has values[i]. The arrays are shared: never write to them. */
export interface Pairs {
  readonly entities: Int32Array;
  readonly values: Int32Array;
}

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

/** The datoms of one attribute in immutable columns. The indexes by entity and by value are each built on first use. */
export class Segment {
  readonly columns: Columns;
  private entityPairs: SortedPairs | undefined;
  private valuePairs: SortedPairs | undefined;
  private ordered: Pairs | undefined;
  /**
   * The value ids in sorted order, from this segment or its predecessor. Starting from it makes the next sort nearly
   * linear.
   */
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

  private sortByValue(table: ValueTable): Pairs {
    const pairs = this.byValue;
    const { keys, items, starts } = pairs;
    const allInline = keys.length === 0 || keys[0] >= 0;
    if (allInline) return { entities: items, values: keys };
    const order = this.distinctValues().sort((a, b) => compareValues(table.decode(a), table.decode(b)));
    const entities = new Int32Array(keys.length);
    const values = new Int32Array(keys.length);
    let size = 0;
    for (const value of order) {
      const group = pairs.group(value);
      for (let row = starts[group]; row < starts[group + 1]; row++, size++) {
        entities[size] = items[row];
        values[size] = value;
      }
    }
    this.knownOrder = Int32Array.from(order);
    return { entities, values };
  }

  /** The distinct value ids: first those in `knownOrder`, in that order, and then the new ones. */
  private distinctValues(): number[] {
    const pairs = this.byValue;
    const listed = new Uint8Array(pairs.starts.length);
    const distinct: number[] = [];
    for (const candidates of [this.knownOrder ?? [], pairs.keys]) {
      for (const value of candidates) {
        const group = pairs.group(value);
        if (listed[group] === 0 && pairs.starts[group] < pairs.starts[group + 1]) distinct.push(value);
        listed[group] = 1;
      }
    }
    return distinct;
  }
}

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

/** The datoms of one attribute, packed and never changed. Each way into them is built when it is first used. */
export class Segment {
  readonly columns: Columns;
  private entityRun: SortedPairs | undefined;
  private valueRun: SortedPairs | undefined;
  private ordered: Pairs | undefined;
  /** Value ids as last sorted, here or in an earlier segment. Most still hold, so sorting again is nearly linear. */
  private knownOrder: Int32Array | undefined;

  constructor(columns: Columns, predecessor?: Segment) {
    this.columns = columns;
    this.knownOrder = predecessor?.knownOrder;
  }

  get byEntity(): SortedPairs {
    return (this.entityRun ??= new SortedPairs(this.columns.entities, this.columns.values));
  }

  get byValue(): SortedPairs {
    return (this.valueRun ??= new SortedPairs(...sortPairs(this.columns.values, this.columns.entities)));
  }

  firstValue(entity: number): number {
    const run = this.byEntity;
    const group = run.group(entity);
    return run.starts[group] < run.starts[group + 1] ? run.items[run.starts[group]] : NONE;
  }

  txOf(entity: number, value: number): number {
    const row = this.byEntity.rowOf(entity, value);
    return row < 0 ? NONE : this.columns.txs[row];
  }

  /** Value and transaction by turns. */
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
    const run = this.byValue;
    const { keys, items, starts } = run;
    const allInline = keys.length === 0 || keys[0] >= 0;
    if (allInline) return { entities: items, values: keys };
    const order = this.distinctValues().sort((a, b) => compareValues(table.decode(a), table.decode(b)));
    const entities = new Int32Array(keys.length);
    const values = new Int32Array(keys.length);
    let size = 0;
    for (const value of order) {
      const group = run.group(value);
      for (let row = starts[group]; row < starts[group + 1]; row++, size++) {
        entities[size] = items[row];
        values[size] = value;
      }
    }
    this.knownOrder = Int32Array.from(order);
    return { entities, values };
  }

  /** Those whose order is known come first, in that order. */
  private distinctValues(): number[] {
    const run = this.byValue;
    const listed = new Uint8Array(run.starts.length);
    const distinct: number[] = [];
    for (const candidates of [this.knownOrder ?? [], run.keys]) {
      for (const value of candidates) {
        const group = run.group(value);
        if (listed[group] === 0 && run.starts[group] < run.starts[group + 1]) distinct.push(value);
        listed[group] = 1;
      }
    }
    return distinct;
  }
}

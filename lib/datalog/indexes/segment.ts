import { compareValues } from "../values/order.ts";
import type { ValueTable } from "../values/table.ts";
import { Run, sortPairs } from "./run.ts";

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

/** The datoms of one attribute, packed and never changed. Each way into them is built when it is first used. */
export class Segment {
  readonly columns: Columns;
  private entityRun: Run | undefined;
  private valueRun: Run | undefined;
  private ordered: Pairs | undefined;
  /** Value ids as last sorted, here or in an earlier segment. Most still hold, so sorting again is nearly linear. */
  private knownOrder: Int32Array | undefined;

  constructor(columns: Columns, predecessor?: Segment) {
    this.columns = columns;
    this.knownOrder = predecessor?.knownOrder;
  }

  get byEntity(): Run {
    return (this.entityRun ??= new Run(this.columns.entities, this.columns.values));
  }

  get byValue(): Run {
    return (this.valueRun ??= new Run(...sortPairs(this.columns.values, this.columns.entities)));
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

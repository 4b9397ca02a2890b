import { BATCH, type Budget, type Task } from "../limits.ts";
import { NO_IDS, RowList, type Rows } from "./relation.ts";

const ABSENT = -1;

const MIN_TABLE_LENGTH = 16;

const mix = (hash: number, id: number): number => Math.imul((hash ^ (hash >>> 15)) + id, 0x9e3779b1);

/** A hash set of rows of ids. Rows are numbered from 0 in the order in which they were added. */
export class TupleSet {
  readonly rows: RowList;
  /** An open-addressed hash table, at most half full. An entry is a row's number plus one, or 0 if it is free. */
  private table: Int32Array = NO_IDS;
  private readonly budget: Budget;
  private readonly lasting: boolean;

  constructor(budget: Budget, width: number, lasting = false) {
    this.rows = new RowList(budget, width, lasting);
    this.budget = budget;
    this.lasting = lasting;
  }

  get size(): number {
    return this.rows.size;
  }

  /** Adds the rows that are new, and writes the number of each row to `numbers`. */
  *add({ size, columns }: Rows, numbers?: Int32Array): Task<void> {
    if (columns.length === 0) {
      this.rows.size ||= Math.min(size, 1);
      return;
    }
    for (let from = 0; from < size; from += BATCH) {
      const to = Math.min(size, from + BATCH);
      if ((this.size + to - from) * 2 > this.table.length) yield* this.grow(this.size + to - from);
      this.rows.reserve(to - from);
      this.probe(columns, from, to, numbers, true);
      if (this.budget.shouldYield((to - from) * columns.length)) yield;
    }
  }

  /** The number of each row, or ABSENT. The set must not be empty. */
  *find({ size, columns }: Rows): Task<Int32Array> {
    const numbers = this.budget.ints(size);
    yield* this.budget.batches(size, (from, to) => this.probe(columns, from, to, numbers, false), columns.length);
    return numbers;
  }

  private *grow(rows: number): Task<void> {
    const length = Math.max(MIN_TABLE_LENGTH, 2 ** (32 - Math.clz32(rows * 2 - 1)), this.table.length * 2);
    this.table = this.budget.ints(length, this.lasting);
    if (this.size > 0) yield* this.budget.batches(this.size, (from, to) => this.reinsert(from, to));
  }

  private reinsert(from: number, to: number): void {
    const { table } = this;
    const { columns } = this.rows;
    const [a, b = a, c = b] = columns;
    const shift = Math.clz32(table.length) + 1;
    for (let row = from; row < to; row++) {
      let hash = mix(mix(mix(0, a[row]), b[row]), c[row]);
      for (let at = 3; at < columns.length; at++) hash = mix(hash, columns[at][row]);
      let place = hash >>> shift;
      while (table[place] !== 0) place = (place + 1) & (table.length - 1);
      table[place] = row + 1;
    }
  }

  /**
   * Looks up rows `from` to `to`, and inserts the missing ones if `adds` is set. For speed the first three columns are
   * compared without a loop; a narrower row repeats its last column to make three.
   */
  private probe(
    columns: readonly Int32Array[],
    from: number,
    to: number,
    numbers: Int32Array | undefined,
    adds: boolean,
  ): void {
    const { table } = this;
    const own = this.rows.columns;
    const [a, b = a, c = b] = columns;
    const [ownA, ownB = ownA, ownC = ownB] = own;
    const width = columns.length;
    const shift = Math.clz32(table.length) + 1;
    const mask = table.length - 1;
    let { size } = this.rows;
    for (let row = from; row < to; row++) {
      const x = a[row];
      const y = b[row];
      const z = c[row];
      let hash = mix(mix(mix(0, x), y), z);
      for (let at = 3; at < width; at++) hash = mix(hash, columns[at][row]);
      let place = hash >>> shift;
      let number = table[place] - 1;
      for (; number !== ABSENT; place = (place + 1) & mask, number = table[place] - 1) {
        if (ownA[number] !== x || ownB[number] !== y || ownC[number] !== z) continue;
        let at = 3;
        while (at < width && own[at][number] === columns[at][row]) at++;
        if (at >= width) break;
      }
      if (number === ABSENT && adds) {
        number = size++;
        table[place] = size;
        ownA[number] = x;
        ownB[number] = y;
        ownC[number] = z;
        for (let at = 3; at < width; at++) own[at][number] = columns[at][row];
      }
      if (numbers) numbers[row] = number;
    }
    this.rows.size = size;
  }
}

export function* distinctRows(budget: Budget, rows: Rows): Task<Rows> {
  if (rows.size <= 1) return rows;
  const set = new TupleSet(budget, rows.columns.length);
  yield* set.add(rows);
  return set.rows;
}

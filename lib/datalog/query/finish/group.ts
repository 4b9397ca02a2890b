import type { Edn } from "../../../edn/index.ts";
import { compareIds } from "../../values/order.ts";
import { AVG, COUNT, COUNT_DISTINCT, MAX, MIN, SUM } from "../builtins/aggregates.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import type { Slot } from "../check/program.ts";
import { failureAt } from "../diagnostics.ts";
import type { Task } from "../limits.ts";
import { columnsAt, gather, type Relation } from "../run/relation.ts";
import type { Execution } from "../run/execution.ts";
import { distinctRows, TupleSet } from "../run/tuple-set.ts";
import type { Aggregation } from "../tree.ts";

/** The rows of a relation, grouped by some of its slots. */
export class Groups {
  readonly size: number;
  /** The first row of each group. */
  readonly firstRows: Int32Array;
  private readonly execution: Execution;
  private readonly rowCount: number;
  private readonly groupOfRow: Int32Array;
  private readonly counts: Int32Array;

  private constructor(execution: Execution, size: number, groupOfRow: Int32Array) {
    this.execution = execution;
    this.size = size;
    this.rowCount = groupOfRow.length;
    this.groupOfRow = groupOfRow;
    this.firstRows = execution.budget.ints(size);
    this.counts = execution.budget.ints(size);
  }

  static *of(execution: Execution, relation: Relation, slots: readonly Slot[]): Task<Groups> {
    const keys = new TupleSet(execution.budget, slots.length);
    const groupOfRow = execution.budget.ints(relation.size);
    yield* keys.add({ size: relation.size, columns: columnsAt(relation, slots) }, groupOfRow);
    const groups = new Groups(execution, keys.size, groupOfRow);
    const { counts, firstRows } = groups;
    yield* execution.budget.batches(relation.size, (from, to) => {
      for (let row = from; row < to; row++) if (counts[groupOfRow[row]]++ === 0) firstRows[groupOfRow[row]] = row;
    });
    return groups;
  }

  /** The aggregate of `ids` for each group. */
  *reduce(
    { aggregate, parameters: written, place }: Aggregation,
    ids: Int32Array,
    parameters: (group: number) => unknown[],
  ): Task<ArrayLike<Edn>> {
    if (aggregate === COUNT) return this.counts;
    if (aggregate === COUNT_DISTINCT) return yield* this.countDistinct(ids);
    if ((aggregate === MIN || aggregate === MAX) && written.length === 0) {
      return yield* this.extremes(ids, aggregate === MAX ? 1 : -1);
    }
    const { execution, counts } = this;
    const sums = aggregate === SUM || aggregate === AVG ? yield* this.sums(ids) : undefined;
    if (sums) return aggregate === SUM ? sums : sums.map((sum, group) => sum / counts[group]);
    const byGroup = yield* this.sortByGroup(ids);
    execution.budget.chargeScratch(2 * this.rowCount * ITEM_BYTES);
    const results: Edn[] = [];
    for (let group = 0, start = 0; group < this.size; start += counts[group++]) {
      const values = decodeRange(execution, byGroup, start, counts[group]);
      try {
        results.push((aggregate.reduce(values, parameters(group), execution) ?? null) as Edn);
      } catch (thrown) {
        throw failureAt(place, thrown);
      }
      const result = results[group];
      if (Array.isArray(result)) execution.budget.chargeScratch(result.length * ITEM_BYTES);
      if (execution.budget.shouldYield(16 + counts[group] + (Array.isArray(result) ? result.length : 0))) yield;
    }
    return results;
  }

  /** A fast path for the sum of each group. Undefined if any value is not a JavaScript number. */
  private *sums(ids: Int32Array): Task<Float64Array | undefined> {
    const { budget, values } = this.execution;
    const { groupOfRow } = this;
    budget.chargeScratch(2 * this.size * Float64Array.BYTES_PER_ELEMENT);
    const sums = new Float64Array(this.size);
    let areDoubles = true;
    yield* budget.batches(this.rowCount, (from, to) => {
      for (let row = from; row < to; row++) {
        const value = values.decode(ids[row]);
        // Past 2^53 a double would round a sum of integers.
        if (typeof value !== "number" || Math.abs((sums[groupOfRow[row]] += value)) > Number.MAX_SAFE_INTEGER)
          areDoubles = false;
      }
    });
    return areDoubles ? sums : undefined;
  }

  private *extremes(ids: Int32Array, sign: 1 | -1): Task<Edn[]> {
    const { budget, values } = this.execution;
    const { groupOfRow } = this;
    const [best] = yield* gather(budget, [ids], this.firstRows, this.size);
    const work = (from: number, to: number): void => {
      for (let row = from; row < to; row++) {
        if (compareIds(values, ids[row], best[groupOfRow[row]]) === sign) best[groupOfRow[row]] = ids[row];
      }
    };
    yield* budget.batches(this.rowCount, work, 4);
    budget.chargeScratch(this.size * ITEM_BYTES);
    return decodeRange(this.execution, best, 0, this.size);
  }

  private *countDistinct(ids: Int32Array): Task<Int32Array> {
    const { budget } = this.execution;
    const { size, columns } = yield* distinctRows(budget, { size: this.rowCount, columns: [this.groupOfRow, ids] });
    const counts = budget.ints(this.size);
    for (let row = 0; row < size; row++) counts[columns[0][row]]++;
    return counts;
  }

  private *sortByGroup(ids: Int32Array): Task<Int32Array> {
    if (this.size === 1) return ids;
    const { budget } = this.execution;
    const { counts, groupOfRow } = this;
    const next = budget.ints(this.size);
    for (let group = 1; group < this.size; group++) next[group] = next[group - 1] + counts[group - 1];
    const sorted = budget.ints(this.rowCount);
    yield* budget.batches(this.rowCount, (from, to) => {
      for (let row = from; row < to; row++) sorted[next[groupOfRow[row]]++] = ids[row];
    });
    return sorted;
  }
}

function decodeRange({ values }: Execution, ids: Int32Array, start: number, count: number): Edn[] {
  const decoded = new Array<Edn>(count);
  for (let at = 0; at < count; at++) decoded[at] = values.decode(ids[start + at]);
  return decoded;
}

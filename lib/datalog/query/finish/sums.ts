import type { Edn } from "../../../edn/index.ts";
import { scaleOf } from "../../../support/decimals.ts";
import type { Task } from "../../../support/task.ts";
import { NUMBER } from "../../values/table.ts";
import { AVG, SUM } from "../builtins/aggregates.ts";
import { ITEM_BYTES } from "../builtins/size.ts";
import type { Slot } from "../check/program.ts";
import type { Batch, Column } from "../run/batch.ts";
import { toNumbers, valueAt } from "../run/columns.ts";
import type { Execution } from "../run/execution.ts";
import type { Aggregation } from "../tree.ts";
import { type Accumulator, mapGroups, reduce, Totals } from "./accumulator.ts";

const FINEST_SHARED_SCALE = 1e9;

/**
 * `sum`, `avg` and `decimal-sum`, as a running double for each group. What a double cannot add exactly enough, be it a
 * big integer or no number at all, is left for the aggregate's own `reduce`.
 */
export class Sums implements Accumulator {
  private readonly execution: Execution;
  private readonly isDecimal: boolean;
  private readonly slot: Slot;
  private readonly totals: Totals;
  /** A decimal sum counts in units of the finest place so far: 100 for cents. */
  private scale = 1;
  private readonly leftOver = new Map<number, Edn[]>();

  constructor(execution: Execution, slot: Slot, isDecimal: boolean) {
    this.execution = execution;
    this.isDecimal = isDecimal;
    this.slot = slot;
    this.totals = new Totals(execution.budget);
  }

  add({ size, columns }: Batch, groups: Int32Array, groupCount: number): undefined {
    const { execution, leftOver, isDecimal } = this;
    const column = columns[this.slot];
    const numbers = toNumbers(execution, column, size, NUMBER) ?? this.numbersAmong(column, size);
    const sums = this.totals.sized(groupCount);
    for (let row = 0; row < size;) {
      row = isDecimal
        ? addUnits(numbers, this.scale, groups, row, size, sums)
        : addNumbers(numbers, groups, row, size, sums);
      if (row === size || (isDecimal && this.refine(scaleOf(numbers[row], this.scale), sums))) continue;
      execution.budget.chargeScratch(2 * ITEM_BYTES);
      const values = leftOver.get(groups[row]) ?? [];
      leftOver.set(groups[row], values);
      values.push(valueAt(execution, column, row++));
    }
  }

  *finish(counts: Float64Array, aggregation: Aggregation): Task<ArrayLike<Edn>> {
    const { execution, leftOver, scale } = this;
    const isMean = aggregation.aggregate === AVG;
    const sums = this.totals.sized(counts.length);
    if (leftOver.size === 0 && !isMean && scale === 1) return sums;
    return yield* mapGroups(execution.budget, counts.length, (group) => {
      const rest = leftOver.get(group);
      let sum: Edn = sums[group] / scale;
      if (rest) sum = reduce(execution, isMean ? { ...aggregation, aggregate: SUM } : aggregation, [sum, ...rest], []);
      return isMean ? Number(sum) / counts[group] : sum;
    });
  }

  /** NaN stands for each value that is not a double. */
  private numbersAmong(column: Column, size: number): Float64Array {
    const numbers = this.execution.buffers.floats();
    for (let row = 0; row < size; row++) {
      const value = valueAt(this.execution, column, row);
      numbers[row] = typeof value === "number" ? value : NaN;
    }
    return numbers;
  }

  /** Moves to a finer scale, unless it is so fine that few sums would fit. */
  private refine(scale: number, sums: Float64Array): boolean {
    if (scale === this.scale || scale > FINEST_SHARED_SCALE) return false;
    const factor = scale / this.scale;
    this.execution.spend(sums.length);
    if (!sums.every((sum) => isSafe(sum * factor))) return false;
    for (let group = 0; group < sums.length; group++) sums[group] *= factor;
    this.scale = scale;
    return true;
  }
}

function isSafe(sum: number): boolean {
  return Math.abs(sum) < 2 ** 53;
}

/** This loop and the next add the rows from `from` on, and return the first that they cannot add. */
function addNumbers(numbers: Float64Array, groups: Int32Array, from: number, size: number, sums: Float64Array): number {
  for (let row = from; row < size; row++) {
    const sum = sums[groups[row]] + numbers[row];
    if (!isSafe(sum)) return row;
    sums[groups[row]] = sum;
  }
  return size;
}

function addUnits(
  numbers: Float64Array,
  scale: number,
  groups: Int32Array,
  from: number,
  size: number,
  sums: Float64Array,
): number {
  for (let row = from; row < size; row++) {
    // `Math.round` would branch, and the check below catches any difference from it.
    const units = Math.floor(numbers[row] * scale + 0.5);
    const sum = sums[groups[row]] + units;
    if (units / scale !== numbers[row] || !isSafe(units) || !isSafe(sum)) return row;
    sums[groups[row]] = sum;
  }
  return size;
}

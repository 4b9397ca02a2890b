import type { Task } from "../../../../support/task.ts";
import { NONE } from "../../../values/ids.ts";
import { NUMBER } from "../../../values/table.ts";
import { type Definition, inMode, type Mode } from "../../check/program.ts";
import { type Column, type Rows, sliceRows } from "../batch.ts";
import { compareIds, toIds, toNumbers } from "../columns.ts";
import type { Execution } from "../execution.ts";
import { RowList } from "./row-list.ts";
import { TupleSet } from "./tuple-set.ts";

/** The answers of a definition in one mode. Each row is a call's number, then the values of its free arguments. */
export interface Answers {
  /** It stays current as answers are added. */
  readonly rows: Rows;
  /** How many of the rows `takeNew` has given. */
  readonly taken: number;
  add(size: number, columns: readonly Column[]): Task<void>;
  /** The next batch of the answers that have been added, or improved, since they were last taken. */
  takeNew(): Rows | undefined;
  clear(): void;
}

/** `areDistinct` promises that no answer is added twice. */
export function answersOf(execution: Execution, { aggregate }: Definition, mode: Mode, areDistinct = false): Answers {
  const freeBefore = (end: number): number => inMode([...mode.slice(0, end)], mode, "f").length;
  const width = 1 + freeBefore(mode.length);
  if (!aggregate) return new AllAnswers(execution, width, areDistinct);
  return new BestAnswers(execution, width, 1 + freeBefore(aggregate.position), aggregate.name === "max" ? 1 : -1);
}

export class AllAnswers implements Answers {
  readonly rows: RowList;
  taken = 0;
  private readonly execution: Execution;
  private readonly set: TupleSet | undefined;

  constructor(execution: Execution, width: number, areDistinct = false) {
    this.execution = execution;
    this.set = areDistinct ? undefined : new TupleSet(execution, width);
    this.rows = this.set?.rows ?? new RowList(execution.budget, width);
  }

  *add(size: number, columns: readonly Column[]): Task<void> {
    const rows = { size, columns: columns.map((column) => toIds(this.execution, column, size)) };
    if (this.set) yield* this.set.add(rows);
    else this.rows.append(rows);
  }

  takeNew(): Rows | undefined {
    const from = this.taken;
    this.taken = Math.min(this.rows.size, from + this.execution.buffers.rows);
    return from < this.taken ? sliceRows(this.rows, from, this.taken) : undefined;
  }

  clear(): void {
    this.set?.clear();
    this.rows.size = this.taken = 0;
  }
}

/**
 * The answers of a rule whose head has `(min ?x)` or `(max ?x)`: one row for each value of the other columns. A better
 * value overwrites the row's, and queues the row to be taken again.
 */
class BestAnswers implements Answers {
  readonly rows: { size: number; columns: readonly Int32Array[] } = { size: 0, columns: [] };
  taken = 0;
  private readonly execution: Execution;
  /** The aggregated column. */
  private readonly position: number;
  /** 1 if greater values are better, and -1 if lesser ones are. */
  private readonly sign: number;
  private readonly groups: TupleSet;
  /** For each group: its best value, and 1 while it is queued. */
  private readonly states: RowList;
  private readonly queue: RowList;
  private queueStart = 0;

  constructor(execution: Execution, width: number, position: number, sign: number) {
    this.execution = execution;
    this.position = position;
    this.sign = sign;
    this.groups = new TupleSet(execution, width - 1, true);
    this.states = new RowList(execution.budget, 2);
    this.queue = new RowList(execution.budget, 1);
  }

  *add(size: number, columns: readonly Column[]): Task<void> {
    const { execution, position, states, rows } = this;
    const keys = columns.toSpliced(position, 1).map((column) => toIds(execution, column, size));
    const groups = yield* this.groups.number({ size, columns: keys });
    states.reserve(this.groups.size - states.size);
    states.columns[0].fill(NONE, states.size, this.groups.size);
    states.columns[1].fill(0, states.size, this.groups.size);
    rows.size = states.size = this.groups.size;
    rows.columns = this.groups.rows.columns.toSpliced(position, 0, states.columns[0]);
    this.improve(groups, columns[position], size);
  }

  private improve(groups: Int32Array, column: Column, size: number): void {
    const { execution, queue, sign } = this;
    const [best, isQueued] = this.states.columns;
    const numbers = toNumbers(execution, column, size, NUMBER);
    queue.reserve(size);
    for (let row = 0; row < size; row++) {
      const group = groups[row];
      const held = best[group];
      // Most candidates lose, and a number that loses needs no id.
      const value = numbers && held !== NONE ? execution.decode(held) : undefined;
      if (numbers && typeof value === "number" && sign * (numbers[row] - value) <= 0) continue;
      const id = column instanceof Int32Array ? column[row] : execution.encode(column[row]);
      if (held !== NONE && sign * compareIds(execution, id, held) <= 0) continue;
      best[group] = id;
      if (isQueued[group] === 0) queue.columns[0][queue.size++] = group;
      isQueued[group] = 1;
    }
  }

  takeNew(): Rows | undefined {
    const { buffers } = this.execution;
    const { queue } = this;
    const size = Math.min(queue.size - this.queueStart, buffers.rows);
    if (size === 0) return undefined;
    const groups = queue.columns[0].subarray(this.queueStart, (this.queueStart += size));
    const columns = this.rows.columns.map((ids) => buffers.gatherIds(ids, groups, size));
    for (const group of groups) {
      this.states.columns[1][group] = 0;
      // Groups are first queued in the order of their numbers.
      if (group >= this.taken) this.taken = group + 1;
    }
    if (this.queueStart * 2 >= queue.size) {
      queue.columns[0].copyWithin(0, this.queueStart, queue.size);
      queue.size -= this.queueStart;
      this.queueStart = 0;
    }
    return { size, columns };
  }

  clear(): void {
    this.groups.clear();
    this.rows.size = this.states.size = this.queue.size = this.queueStart = this.taken = 0;
  }
}

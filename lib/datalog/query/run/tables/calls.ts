import type { Task } from "../../../../support/task.ts";
import { ROW_NUMBERS, type Rows, sliceRows, ZEROS } from "../batch.ts";
import type { Buffers } from "../buffers.ts";
import { type Memory, TupleSet } from "./tuple-set.ts";

/** Keeps the results of calls by their numbers. */
export interface Callee {
  /** Evaluates a batch of calls, which are numbered from `first` on. */
  evaluate(first: number, args: Rows): Task<void>;
  forget(): void;
}

/** Numbers the distinct arguments that a step meets, so that each call is evaluated once, in whichever batch it comes. */
export class Calls {
  /** If not, each row is a call of its own. That is cheaper where arguments seldom repeat. */
  remembers: boolean;
  private readonly memory: Memory;
  private readonly callee: Callee;
  private seen: TupleSet | undefined;
  /** Set while calls are evaluated, and so still set if one has thrown. */
  private isIncomplete = false;

  constructor(memory: Memory, callee: Callee, remembers: boolean) {
    this.memory = memory;
    this.callee = callee;
    this.remembers = remembers;
  }

  get size(): number {
    return this.seen?.size ?? 0;
  }

  /** Returns each row's call number, once the callee has evaluated the new calls. */
  *resolve(args: Rows): Task<Int32Array> {
    const { budget, buffers } = this.memory;
    if (!this.remembers || this.isIncomplete || (this.size > buffers.rows && budget.isTight)) {
      this.seen?.clear();
      this.callee.forget();
    }
    const first = this.size;
    const seen = this.remembers ? (this.seen ??= new TupleSet(this.memory, args.columns.length, true)) : undefined;
    const numbers = seen ? yield* seen.number(args) : ROW_NUMBERS;
    const fresh = seen ? sliceRows(seen.rows, first, seen.size) : args;
    this.isIncomplete = true;
    if (fresh.size > 0) yield* this.callee.evaluate(first, fresh);
    this.isIncomplete = false;
    return numbers;
  }
}

/** A column of `count` consecutive numbers from `first` on. */
export function callNumbers(buffers: Buffers, first: number, count: number): Int32Array {
  if (first === 0) return count === 1 ? ZEROS : ROW_NUMBERS;
  const numbers = buffers.ints();
  for (let row = 0; row < count; row++) numbers[row] = first + row;
  return numbers;
}

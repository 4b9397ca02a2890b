import type { Task } from "../../../support/task.ts";
import type { Slot } from "../check/program.ts";
import { type Batch, selection, sliceRows } from "./batch.ts";
import { idsAt, rowsAt } from "./columns.ts";
import type { Execution } from "./execution.ts";
import { extend } from "./extend.ts";
import type { Sink } from "./operator.ts";
import { TupleSet } from "./tables/tuple-set.ts";

/** A set of about this many batches still fits the processor's cache. */
const CACHED_BATCHES = 8;

interface Options {
  /** Set if repeats only waste time, so that the rows seen may be forgotten when memory runs short. */
  readonly mayForget?: boolean;
  /** A slot whose equal values all arrive together. Once its value has changed, no earlier row can come again. */
  readonly clusteredBy?: Slot;
}

/** Passes on each row the first time that it comes. */
export class Distinct {
  private readonly execution: Execution;
  /** The slots that tell rows apart. They determine all the others. */
  private readonly key: readonly Slot[];
  private readonly keep: readonly Slot[];
  private readonly options: Options;
  private readonly seen: TupleSet;

  constructor(execution: Execution, key: readonly Slot[], keep: readonly Slot[], options: Options = {}) {
    this.execution = execution;
    this.key = key;
    this.keep = keep;
    this.options = options;
    this.seen = new TupleSet(execution, key.length);
  }

  clear(): void {
    this.seen.clear();
  }

  *filter(batch: Batch): Task<Batch> {
    const { execution, seen, options } = this;
    if (options.mayForget && seen.size > execution.buffers.rows && execution.budget.isTight) seen.clear();
    const rows = rowsAt(execution, batch, this.key);
    const fresh = execution.buffers.ints();
    const count = yield* seen.add(rows, fresh);
    if (options.clusteredBy !== undefined && seen.size > CACHED_BATCHES * execution.buffers.rows) {
      const ids = idsAt(execution, batch, options.clusteredBy);
      const lastRun = ids.indexOf(ids[batch.size - 1]);
      if (lastRun > 0) {
        seen.clear();
        yield* seen.add(sliceRows(rows, lastRun, batch.size));
      }
    }
    return extend(execution, batch, selection(count, fresh, batch.size), this.keep);
  }
}

export class DistinctSink implements Sink {
  readonly distinct: Distinct;
  private readonly next: Sink;

  constructor(distinct: Distinct, next: Sink) {
    this.distinct = distinct;
    this.next = next;
  }

  get isFull(): boolean | undefined {
    return this.next.isFull;
  }

  get hasPage(): boolean | undefined {
    return this.next.hasPage;
  }

  *add(batch: Batch): Task<void> {
    const fresh = yield* this.distinct.filter(batch);
    if (fresh.size > 0) yield* this.next.add(fresh);
  }
}

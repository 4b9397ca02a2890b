import type { Task } from "../../../support/task.ts";
import { OTHER } from "../../values/table.ts";
import type { Program, Slot } from "../check/program.ts";
import { memoize } from "../memoize.ts";
import { type Batch, bySlot, type Rows, selection } from "../run/batch.ts";
import { compareIds, rowsAt, tagOf, toNumbers } from "../run/columns.ts";
import type { Execution } from "../run/execution.ts";
import { extend } from "../run/extend.ts";
import type { Sink } from "../run/operator.ts";
import { RowList } from "../run/tables/row-list.ts";

/** A longer page is cheaper to pick out of all the rows at the end than to keep in a heap. */
const MAX_HEAP_ROWS = 8192;

/** A variable to sort by: 1 for ascending, and -1 for descending. */
export interface SortKey {
  readonly slot: Slot;
  readonly sign: number;
}

/** The sink of a query's main body. */
export interface ResultSink extends Sink {
  /** The rows or groups, with their columns by slot. */
  readonly rows: Rows;
  /** The slots that it reads. A count reads none. */
  readonly slots: readonly Slot[];
}

/**
 * The order of the result's rows, if it is by variables alone. Ties are broken by the other variables, so that pages
 * neither overlap nor leave gaps, whatever order the rows arrive in.
 */
export const sortKeys = memoize(({ query, body, groupBy }: Program): readonly SortKey[] | undefined => {
  const slotOf = (column: number): Slot => {
    const element = query.find[column];
    const slot = element.kind === "variable" ? body.names.indexOf(element.name) : -1;
    return body.parameters.includes(slot) ? slot : -1;
  };
  const keys = query.orderBy.map(({ column, descending }) => ({ slot: slotOf(column), sign: descending ? -1 : 1 }));
  if (groupBy || keys.length === 0 || keys.some(({ slot }) => slot < 0)) return undefined;
  const others = new Set([...query.find.map((_, column) => slotOf(column)), ...body.parameters]);
  for (const slot of [-1, ...keys.map((key) => key.slot)]) others.delete(slot);
  return [...keys, ...Array.from(others, (slot) => ({ slot, sign: 1 }))];
});

/** A sink for a query without aggregates, of whose rows only the first `wanted` are returned or skipped. */
export function collectorFor(execution: Execution, wanted: number): ResultSink {
  const keys = wanted > 0 && wanted <= MAX_HEAP_ROWS ? sortKeys(execution.program) : undefined;
  return keys ? new TopRows(execution, keys, wanted) : new AllRows(execution, wanted);
}

class AllRows implements ResultSink {
  private readonly execution: Execution;
  readonly slots: readonly Slot[];
  private readonly wanted: number;
  private readonly list: RowList;

  constructor(execution: Execution, wanted: number) {
    this.execution = execution;
    this.slots = execution.program.body.parameters;
    this.wanted = wanted;
    this.list = new RowList(execution.budget, this.slots.length);
  }

  get rows(): Rows {
    return { size: this.list.size, columns: bySlot(this.slots, this.list.columns) };
  }

  get hasPage(): boolean {
    return this.list.size >= this.wanted;
  }

  get isFull(): boolean {
    return this.hasPage && this.execution.program.query.orderBy.length === 0;
  }

  *add(batch: Batch): Task<void> {
    this.list.append(rowsAt(this.execution, batch, this.slots));
    if (this.execution.budget.shouldYield(batch.size)) yield;
  }
}

/** Keeps the `wanted` first rows in a heap whose root is the last of them. A row that sorts after it costs one test. */
class TopRows implements ResultSink {
  private readonly execution: Execution;
  private readonly keys: readonly SortKey[];
  readonly slots: readonly Slot[];
  private readonly wanted: number;
  private readonly list: RowList;
  /** Row numbers. The row at i sorts after those at 2i + 1 and 2i + 2. */
  private readonly heap: number[] = [];

  constructor(execution: Execution, keys: readonly SortKey[], wanted: number) {
    this.execution = execution;
    this.keys = keys;
    this.slots = keys.map(({ slot }) => slot);
    this.wanted = wanted;
    this.list = new RowList(execution.budget, keys.length);
  }

  get rows(): Rows {
    return { size: this.list.size, columns: bySlot(this.slots, this.list.columns) };
  }

  get hasPage(): boolean {
    return this.list.size >= this.wanted;
  }

  *add(batch: Batch): Task<void> {
    const contenders = this.hasPage ? this.contenders(batch) : batch;
    if (contenders.size === 0) return;
    const { size, columns } = rowsAt(this.execution, contenders, this.slots);
    // If the rows get better as they come, each would displace another. Taken from the far end, few do.
    const isBackwards = this.compare(columns, size - 1, columns, 0) < 0;
    for (let at = 0; at < size; at++) this.offer(columns, isBackwards ? size - 1 - at : at);
    if (this.execution.budget.shouldYield(4 * size)) yield;
  }

  /** Drops the rows whose first key, as a number, puts them after the root. They then need no ids. */
  private contenders(batch: Batch): Batch {
    const { execution } = this;
    const [{ slot, sign }] = this.keys;
    const last = execution.decode(this.list.columns[0][this.heap[0]]);
    const numbers =
      tagOf(last) === OTHER ? undefined : toNumbers(execution, batch.columns[slot], batch.size, tagOf(last));
    if (!numbers) return batch;
    const bound = sign * Number(last);
    const rows = execution.buffers.ints();
    let size = 0;
    for (let row = 0; row < batch.size; row++) if (sign * numbers[row] <= bound) rows[size++] = row;
    return extend(execution, batch, selection(size, rows, batch.size), this.slots);
  }

  private offer(columns: readonly Int32Array[], row: number): void {
    const { heap, list } = this;
    const isFull = this.hasPage;
    if (isFull && this.compare(columns, row, list.columns, heap[0]) >= 0) return;
    if (!isFull) list.reserve(1);
    const place = isFull ? heap[0] : list.size++;
    for (let at = 0; at < columns.length; at++) list.columns[at][place] = columns[at][row];
    if (isFull) this.siftDown(0);
    else if (heap.push(place) === this.wanted) for (let at = heap.length >> 1; at >= 0; at--) this.siftDown(at);
  }

  private siftDown(start: number): void {
    const { heap } = this;
    const { columns } = this.list;
    const row = heap[start];
    let at = start;
    for (let child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.compare(columns, heap[child + 1], columns, heap[child]) > 0) child++;
      if (this.compare(columns, heap[child], columns, row) <= 0) break;
      heap[at] = heap[child];
    }
    heap[at] = row;
  }

  private compare(a: readonly Int32Array[], rowA: number, b: readonly Int32Array[], rowB: number): number {
    for (let at = 0; at < a.length; at++) {
      const order = compareIds(this.execution, a[at][rowA], b[at][rowB]);
      if (order !== 0) return order * this.keys[at].sign;
    }
    return 0;
  }
}

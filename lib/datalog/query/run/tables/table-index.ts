import type { Task } from "../../../../support/task.ts";
import { NO_SLOT, type Slot } from "../../check/program.ts";
import { type Rows, sliceRows } from "../batch.ts";
import type { Stream } from "../operator.ts";
import { crossJoin } from "../operators/cross.ts";
import { expand } from "../operators/expand.ts";
import { RowsByKey } from "./rows-by-key.ts";
import { type Memory, TupleSet } from "./tuple-set.ts";

/** In place of key columns: the table's first column holds call numbers, which are keys as they are. */
export const BY_CALL = "call";

/** The build side of a hash join: finds the rows of a table by some of its columns. The table may go on growing. */
export class TableIndex {
  private readonly memory: Memory;
  private readonly table: Rows;
  private readonly keyColumns: readonly number[];
  private readonly keys: TupleSet | undefined;
  private readonly rowsByKey: RowsByKey;

  constructor(memory: Memory, table: Rows, keyColumns: readonly number[] | typeof BY_CALL) {
    this.memory = memory;
    this.table = table;
    this.keyColumns = keyColumns === BY_CALL ? [0] : keyColumns;
    this.keys = keyColumns === BY_CALL ? undefined : new TupleSet(memory, keyColumns.length, true);
    this.rowsByKey = new RowsByKey(memory.budget);
  }

  /** Takes in the table's rows up to `size`. */
  *update(size = this.table.size): Task<void> {
    const { budget, buffers } = this.memory;
    const { top } = buffers;
    while (this.rowsByKey.size < size) {
      const from = this.rowsByKey.size;
      const rows = sliceRows(this.keyPart(this.table), from, Math.min(size, from + buffers.rows));
      this.rowsByKey.add(yield* this.number(rows), rows.size);
      buffers.top = top;
      if (budget.shouldYield(2 * rows.size)) yield;
    }
  }

  /** The key columns of rows that are laid out as the table's are. */
  keyPart({ size, columns }: Rows): Rows {
    return { size, columns: this.keyColumns.map((at) => columns[at]) };
  }

  /** The key of each row of key columns. Rows that the table lacks get a key too, which its later rows may share. */
  *number(rows: Rows): Task<Int32Array> {
    return this.keys ? yield* this.keys.number(rows) : rows.columns[0];
  }

  /** As `number`, but unknown rows get a key that matches nothing. */
  find(rows: Rows): Int32Array {
    return this.keys ? this.keys.find(rows) : rows.columns[0];
  }

  /** Pairs each of `count` input rows with the table's rows of its key. `slots` has an item for each column. */
  *join(keys: Int32Array, count: number, slots: readonly Slot[]): Stream {
    const { buffers } = this.memory;
    const named = slots.filter((slot) => slot !== NO_SLOT);
    for (const { size, sources, items } of expand(buffers, this.rowsByKey, keys, count)) {
      const columns = this.table.columns.filter((_, at) => slots[at] !== NO_SLOT);
      yield { size, sources, slots: named, columns: columns.map((ids) => buffers.gatherIds(ids, items, size)) };
    }
  }

  clear(): void {
    this.keys?.clear();
    this.rowsByKey.clear();
  }
}

/** Pairs each of `count` input rows with every row of a table. */
export function joinAll({ buffers }: Memory, table: Rows, count: number, slots: readonly Slot[]): Stream {
  const rows = { size: table.size, columns: table.columns.filter((_, at) => slots[at] !== NO_SLOT) };
  return crossJoin(
    buffers,
    count,
    slots.filter((slot) => slot !== NO_SLOT),
    () => rows,
  );
}

/** Divides a table's slots into those that a join is on, with their columns, and the `rest`, with NO_SLOT for those. */
export function splitSlots(
  slots: readonly Slot[],
  bound: readonly Slot[],
): { shared: Slot[]; keyColumns: number[]; rest: Slot[] } {
  const keyColumns = slots.flatMap((slot, at) => (bound.includes(slot) && slots.indexOf(slot) === at ? [at] : []));
  const rest = slots.map((slot, at) => (keyColumns.includes(at) ? NO_SLOT : slot));
  return { shared: keyColumns.map((at) => slots[at]), keyColumns, rest };
}

import { NO_SLOT, type Slot } from "../check/program.ts";
import { type Batch, type Column, type Matches, ROW_NUMBERS, selectEqual } from "./batch.ts";
import { toIds } from "./columns.ts";
import type { Execution } from "./execution.ts";

/** Joins what an operator found to its input, keeping only the slots in `keep`. */
export function extend(execution: Execution, input: Batch, matches: Matches, keep: readonly Slot[]): Batch {
  let found = matches;
  for (let at = 0; at < found.slots.length && found.size > 0; at++) found = agreeing(execution, input, found, at);
  const { size, sources, slots } = found;
  const columns: Column[] = [];
  if (size === 0) return { size, columns, rising: undefined };
  for (const slot of keep) {
    const at = slots.indexOf(slot);
    if (at >= 0) columns[slot] = found.columns[at];
    else columns[slot] = sources ? execution.buffers.gather(input.columns[slot], sources, size) : input.columns[slot];
  }
  return { size, columns, rising: sources ? found.rising : input.rising };
}

/** If the slot of the column `at` has a value already, from the input or an earlier column, keeps the rows that agree. */
function agreeing(execution: Execution, input: Batch, found: Matches, at: number): Matches {
  const { size, sources, slots, columns } = found;
  const slot = slots[at];
  if (slot === NO_SLOT) return found;
  const bound = input.columns[slot] as Column | undefined;
  const first = slots.indexOf(slot);
  if (!bound && first === at) return found;
  const { buffers } = execution;
  const known = !bound ? columns[first] : sources ? buffers.gather(bound, sources, size) : bound;
  const rows = buffers.ints();
  const count = selectEqual(toIds(execution, known, size), toIds(execution, columns[at], size), size, true, rows);
  return pickMatches(execution, found, rows, count);
}

/** The `count` matches whose positions are listed in `rows`. */
export function pickMatches({ buffers }: Execution, found: Matches, rows: Int32Array, count: number): Matches {
  if (count === found.size) return found;
  return {
    size: count,
    sources: buffers.gatherIds(found.sources ?? ROW_NUMBERS, rows, count),
    slots: found.slots,
    columns: found.columns.map((column) => buffers.gather(column, rows, count)),
  };
}

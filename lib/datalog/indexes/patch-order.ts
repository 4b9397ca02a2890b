import { compareIds } from "../values/order.ts";
import type { ValueTable } from "../values/table.ts";
import { isInRange, mergeRows, newPairs, rowsInRange, type ValueRange } from "./range.ts";
import type { Pairs } from "./sorted-pairs.ts";

/** An entity's patch (see overlay.ts). */
interface Patch {
  readonly key: number;
  readonly facts: readonly number[];
}

interface Edit {
  readonly patch: Patch;
  readonly earlier: Edit | undefined;
  /** How many edits the list has, from this one back. */
  readonly count: number;
}

const MIN_EDITS_TO_SORT = 8;

/**
 * The rows of an overlay's patches in value order, so that a range after a write need not walk them all. It is
 * immutable: a sorted copy of the rows as they once were, and a list of the patches that have been edited since.
 */
export class PatchOrder {
  private readonly sorted: Pairs;
  private readonly edits: Edit | undefined;

  private constructor(sorted: Pairs, edits?: Edit) {
    this.sorted = sorted;
    this.edits = edits;
  }

  static of(table: ValueTable, patches: readonly Patch[]): PatchOrder {
    return new PatchOrder(sortedRows(table, patches, {}));
  }

  withEdit(patch: Patch): PatchOrder {
    const { sorted, edits } = this;
    if (edits?.patch === patch) return this;
    return new PatchOrder(sorted, { patch, earlier: edits, count: 1 + (edits?.count ?? 0) });
  }

  /** Sorts the edits in once there are so many that walking them at each read would cost more. */
  settled(table: ValueTable): PatchOrder {
    const isDue = (this.edits?.count ?? 0) > MIN_EDITS_TO_SORT + Math.sqrt(this.sorted.values.length) / 2;
    return isDue ? new PatchOrder(this.range(table, {})) : this;
  }

  range(table: ValueTable, range: ValueRange): Pairs {
    const latest = new Map<number, Patch>();
    for (let edit = this.edits; edit; edit = edit.earlier) {
      if (!latest.has(edit.patch.key)) latest.set(edit.patch.key, edit.patch);
    }
    const older = rowsInRange(this.sorted, table, range);
    return mergeRows(table, older, (entity) => latest.has(entity), sortedRows(table, latest.values(), range));
  }
}

function sortedRows(table: ValueTable, patches: Iterable<Patch>, range: ValueRange): Pairs {
  const rows: [entity: number, value: number][] = [];
  for (const { key, facts } of patches) {
    for (let at = 0; at < facts.length; at += 2)
      if (isInRange(table.decode(facts[at]), range)) rows.push([key, facts[at]]);
  }
  if (rows.length > 1) rows.sort((a, b) => compareIds(table, a[1], b[1]) || a[0] - b[0]);
  const pairs = newPairs(rows.length);
  for (let at = 0; at < rows.length; at++) [pairs.entities[at], pairs.values[at]] = rows[at];
  return pairs;
}

// Compares and merges whole columns of one attribute. Every argument is sorted by entity.

import { type Columns, copyRows, newColumns } from "../indexes/segment.ts";
import type { Pairs } from "../indexes/sorted-pairs.ts";
import { advanceTo } from "./id-sets.ts";

/** Those of the entities whose values differ between `before` and `after`. */
export function differingEntities(entities: Int32Array, before: Pairs, after: Pairs): Int32Array {
  const differing = new Int32Array(entities.length);
  let size = 0;
  for (let at = 0, i = 0, j = 0; at < entities.length; at++) {
    const entity = entities[at];
    i = advanceTo(before.entities, entity, i);
    j = advanceTo(after.entities, entity, j);
    while (isAt(before, i, entity) && isAt(after, j, entity) && before.values[i] === after.values[j]) {
      i++;
      j++;
    }
    if (isAt(before, i, entity) || isAt(after, j, entity)) differing[size++] = entity;
  }
  return size === entities.length ? entities : differing.slice(0, size);
}

/** `old`, with the rows of the given entities replaced by their rows in `wanted`. */
export function replaceEntities(old: Columns, entities: Int32Array, wanted: Columns): Columns {
  const added = countRows(wanted, entities);
  const kept = old.entities.length - countRows(old, entities);
  if (kept === 0 && added === wanted.entities.length) return wanted;
  const merged = newColumns(kept + added);
  let [read, size, next] = [0, 0, 0];
  for (const entity of entities) {
    const start = advanceTo(old.entities, entity, read);
    size = copyRows(old, read, start, merged, size);
    read = advanceTo(old.entities, entity + 1, start);
    const first = advanceTo(wanted.entities, entity, next);
    next = advanceTo(wanted.entities, entity + 1, first);
    size = copyRows(wanted, first, next, merged, size);
  }
  copyRows(old, read, old.entities.length, merged, size);
  return merged;
}

/** Calls `visit` with each row that belongs to one of the entities, and with that entity's position among them. */
export function forEachRow(pairs: Pairs, entities: Int32Array, visit: (row: number, at: number) => void): void {
  for (let at = 0, row = 0; at < entities.length && row < pairs.entities.length; at++) {
    for (row = advanceTo(pairs.entities, entities[at], row); isAt(pairs, row, entities[at]); row++) visit(row, at);
  }
}

function countRows(pairs: Pairs, entities: Int32Array): number {
  let count = 0;
  forEachRow(pairs, entities, () => count++);
  return count;
}

function isAt({ entities }: Pairs, row: number, entity: number): boolean {
  return row < entities.length && entities[row] === entity;
}

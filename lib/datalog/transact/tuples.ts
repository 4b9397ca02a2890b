import type { Edn } from "../../edn/index.ts";
import { NONE } from "../values/ids.ts";
import type { PendingColumn, PendingDb } from "./pending-db.ts";

interface DerivedTuple {
  readonly column: PendingColumn;
  readonly entity: number;
  readonly value: number;
}

const NO_TUPLES: readonly DerivedTuple[] = [];

/** Builds a composite tuple from the entity's `parts`, with nil for a missing one. Undefined if all are missing. */
export function deriveTuple(pending: PendingDb, parts: readonly string[], entity: number): Edn[] | undefined {
  const ids = parts.map((name) => pending.index(name)?.firstValue(entity) ?? NONE);
  return ids.every((id) => id === NONE) ? undefined : ids.map((id) => (id === NONE ? null : pending.values.decode(id)));
}

/**
 * Removes the composite tuples whose parts have changed, and returns their replacements for the caller to add. Removing
 * them all before adding any lets two entities swap unique tuples.
 */
export function removeStaleTuples(pending: PendingDb): readonly DerivedTuple[] {
  const stale = pending.takeStaleTuples();
  if (!stale) return NO_TUPLES;
  const additions: DerivedTuple[] = [];
  for (const [entity, names] of stale) {
    for (const name of names) {
      const column = pending.column(name);
      const { tupleAttrs } = column.attribute;
      if (!tupleAttrs) continue;
      const tuple = deriveTuple(pending, tupleAttrs, entity);
      const value = tuple ? pending.values.intern(tuple) : NONE;
      const held = column.datoms.valuesOf(entity);
      for (const old of held) if (old !== value) pending.remove(column, entity, old);
      if (tuple && !held.includes(value)) additions.push({ column, entity, value });
    }
  }
  return additions;
}

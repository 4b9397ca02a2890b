import type { Edn } from "../../edn/index.ts";
import { NONE } from "../values/ids.ts";
import type { Column, PendingDb } from "./pending-db.ts";

interface DerivedTuple {
  readonly column: Column;
  readonly entity: number;
  readonly value: number;
}

const NO_TUPLES: readonly DerivedTuple[] = [];

/** What the entity's parts make of the composite tuple: nil for each that is missing, or undefined if all are. */
export function deriveTuple(draft: PendingDb, parts: readonly string[], entity: number): Edn[] | undefined {
  const ids = parts.map((name) => draft.index(name)?.firstValue(entity) ?? NONE);
  return ids.every((id) => id === NONE) ? undefined : ids.map((id) => (id === NONE ? null : draft.values.decode(id)));
}

/**
 * Removes the composite tuples whose parts have changed, and returns those that should replace them.
 * With all removals first, two entities can swap unique tuples.
 */
export function removeStaleTuples(draft: PendingDb): readonly DerivedTuple[] {
  const stale = draft.takeStaleTuples();
  if (!stale) return NO_TUPLES;
  const additions: DerivedTuple[] = [];
  for (const [entity, names] of stale) {
    for (const name of names) {
      const column = draft.column(name);
      const { tupleAttrs } = column.attribute;
      if (!tupleAttrs) continue;
      const tuple = deriveTuple(draft, tupleAttrs, entity);
      const value = tuple ? draft.values.intern(tuple) : NONE;
      const held = column.datoms.valuesOf(entity);
      for (const old of held) if (old !== value) draft.remove(column, entity, old);
      if (tuple && !held.includes(value)) additions.push({ column, entity, value });
    }
  }
  return additions;
}

// How an attribute's holders compare with a resource's members. Like a planner's statistics, it only decides which
// clauses a query can do without. An index never changes, so each answer holds for as long as both indexes live.

import type { AttributeIndex } from "../../datalog/host.ts";
import type { Db } from "../../datalog/index.ts";
import type { Resource } from "../model/catalog.ts";

export interface Coverage {
  /** Every member has the attribute. */
  readonly isComplete: boolean;
  /** Only members have it. A plain transaction can give it to any entity. */
  readonly isExclusive: boolean;
}

const sharedCounts = new WeakMap<AttributeIndex, WeakMap<AttributeIndex, number>>();

/** The number of entities in both indexes, whose rows are sorted by entity. */
function countShared(a: AttributeIndex, b: AttributeIndex): number {
  const [left, right] = [a.scan().entities, b.scan().entities];
  let shared = 0;
  for (let row = 0, other = 0; row < left.length; row++) {
    if (row > 0 && left[row] === left[row - 1]) continue;
    while (other < right.length && right[other] < left[row]) other++;
    if (other < right.length && right[other] === left[row]) shared++;
  }
  return shared;
}

/** Undefined for a resource such as heroes, where it takes more than the key to be a member. */
export function coverageOf(db: Db, { key, membership }: Resource, attribute: string): Coverage | undefined {
  const [members, holders] = [db.index(key.attribute), db.index(attribute)];
  if (!members || !holders || Object.keys(membership).length > 0) return undefined;
  const known = sharedCounts.get(members) ?? new WeakMap<AttributeIndex, number>();
  const shared = known.get(holders) ?? countShared(members, holders);
  sharedCounts.set(members, known.set(holders, shared));
  return { isComplete: shared === members.entityCount, isExclusive: shared === holders.entityCount };
}

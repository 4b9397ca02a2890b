// Compiles an aggregate to Datalog.
//
//   group-by=region,placed:month&measure=count,sum:amount
//
//   [:find ?region ?placed (count ?e) (decimal-sum ?amount)
//    :where [?e :orders/region ?region]
//           [?e :orders/placed ?exact-placed]
//           [(date-trunc :month ?exact-placed) ?placed]
//           [?e :orders/amount ?amount]]
//
// A join with a field drops the members that lack it, and repeats those that have several values. So only the fields
// with exactly one value for every member share a query. Each other field is measured by a query of its own.

import { group as groupBy } from "d3-array";
import { type Edn, isVector, type Sym } from "../../../edn/index.ts";
import type { Field } from "../../model/field.ts";
import { MEMBER, valueClauses, type Variables } from "../../read/clauses.ts";
import { isComplete } from "../../read/profile.ts";
import type { QueryParts, Selection } from "../../read/selection.ts";
import { type Group, groupClauses } from "./groups.ts";
import { aggregateCall, COUNT, type Measure } from "./measures.ts";

/** A query whose rows have a value for each group, and then one for each of these measures. */
export interface AggregateQuery {
  readonly measures: readonly Measure[];
  readonly build: (variables: Variables) => QueryParts;
}

/** The first query has the first measure. Between them, the queries give every group that has a member. */
export function queriesFor(
  selection: Selection,
  groups: readonly Group[],
  measures: readonly Measure[],
): AggregateQuery[] {
  const ownQuery = ({ field }: Measure): string | null =>
    field && (field.many || !isComplete(selection, field)) ? field.name : null;
  const sets = groupBy(measures, ownQuery);
  if (!sets.has(null) && groups.length > 0) sets.set(null, [COUNT]);
  return Array.from(sets.values(), (set) => ({
    measures: set,
    build: (variables) => partsOf(selection, groups, set, variables),
  }));
}

function partsOf(
  selection: Selection,
  groups: readonly Group[],
  measures: readonly Measure[],
  variables: Variables,
): QueryParts {
  const keys = groups.map(({ key }) => variables.fresh(key));
  const where = groups.flatMap((group, at) => groupClauses(selection, group, keys[at], variables));
  // Aggregates read a set of rows. Without the member, and the parts that hold its values, equal values would merge.
  const kept = new Set<Edn>(measures.includes(COUNT) ? [] : [MEMBER]);
  const values = new Map<string, Sym>();
  const valueOf = (field: Field): Sym => {
    const known = values.get(field.name);
    if (known) return known;
    const value = variables.fresh(field.name);
    const clauses = valueClauses(field, value, variables);
    values.set(field.name, value);
    where.push(...clauses);
    if (field.many) for (const holder of holdersIn(clauses)) kept.add(holder);
    return value;
  };
  const find = measures.map((measure) => aggregateCall(measure, measure.field ? valueOf(measure.field) : MEMBER));
  if (measures.some(({ statistic, field }) => statistic === "count" && field?.many)) kept.delete(MEMBER);
  return { find: [...keys, ...find], with: [...kept], where };
}

const holdersIn = (clauses: readonly Edn[]): Edn[] => clauses.filter(isVector).map(([entity]) => entity);

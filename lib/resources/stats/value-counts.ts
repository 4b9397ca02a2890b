import type { Edn } from "../../edn/index.ts";
import { type Field, isTemporal } from "../model/field.ts";
import { call, MEMBER, valueClauses } from "../read/clauses.ts";
import { lackingAll, querySelection, type Selection } from "../read/selection.ts";
import { bucketCall, type Buckets } from "./buckets.ts";

/**
 * `count` members have `value` on the axis, together with the values `others` in the extra fields that were asked for.
 */
export interface ValueCount {
  readonly value: Edn;
  readonly others: readonly Edn[];
  readonly count: number;
  /** Set for a many-valued field, so that a member with several values in one bin can be counted once. */
  readonly member?: Edn;
}

export interface ValueCounts {
  readonly valueCounts: readonly ValueCount[];
  readonly query: string;
}

/** Where an axis gets its values: from `field`, or from `fallback` for the members that lack it. */
export interface AxisFields {
  readonly field: Field;
  readonly fallback?: Field;
  /** If given, a value is counted under the start of its period or bin, so that the answer has few rows. */
  readonly buckets?: Buckets;
}

/** The least and the greatest value; none if no member has any. */
export function extentOf(selection: Selection, field: Field): readonly Edn[] {
  const { rows } = querySelection(selection, (variables) => {
    const value = variables.fresh(field.name);
    return {
      find: [call("min", value), call("max", value)],
      with: [MEMBER],
      where: valueClauses(field, value, variables),
    };
  });
  return rows.at(0) ?? [];
}

export function countValues(
  selection: Selection,
  { field, fallback, buckets }: AxisFields,
  others: readonly Field[] = [],
): ValueCounts {
  const { rows, text } = querySelection(selection, (variables) => {
    const columns = [field, ...others].map((one) => ({ one, variable: variables.fresh(one.name) }));
    const find = columns.map(({ variable }) => variable);
    const where = columns.flatMap(({ one, variable }) => valueClauses(one, variable, variables));
    if (buckets && (buckets.width !== undefined || isTemporal(field))) {
      find[0] = variables.fresh(buckets.interval ?? "bin");
      where.push([bucketCall(field, columns[0].variable, buckets), find[0]]);
    }
    return { find: [...find, field.many ? MEMBER : call("count", MEMBER)], where };
  });
  const valueCounts = rows.map((row): ValueCount => {
    const last = row[row.length - 1];
    const count = field.many ? 1 : Number(last);
    return { value: row[0], others: row.slice(1, -1), count, member: field.many ? last : undefined };
  });
  if (!fallback) return { valueCounts, query: text };
  const rest = countValues(lackingAll(selection, [field]), { field: fallback, buckets }, others);
  return { valueCounts: valueCounts.concat(rest.valueCounts), query: text };
}

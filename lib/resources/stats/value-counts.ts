import type { Edn } from "../../edn/index.ts";
import type { Field } from "../model/field.ts";
import { call, MEMBER, valueClauses } from "../read/clauses.ts";
import { narrowed, querySelection, type Selection } from "../read/selection.ts";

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
}

export function countValues(
  selection: Selection,
  { field, fallback }: AxisFields,
  others: readonly Field[] = [],
): ValueCounts {
  const { rows, text } = querySelection(selection, (variables) => {
    const columns = [field, ...others].map((one) => ({ one, variable: variables.fresh(one.name) }));
    return {
      find: [...columns.map(({ variable }) => variable), field.many ? MEMBER : call("count", MEMBER)],
      where: columns.flatMap(({ one, variable }) => valueClauses(one, variable, variables)),
    };
  });
  const valueCounts = rows.map((row): ValueCount => {
    const last = row[row.length - 1];
    const count = field.many ? 1 : Number(last);
    return { value: row[0], others: row.slice(1, -1), count, member: field.many ? last : undefined };
  });
  if (!fallback) return { valueCounts, query: text };
  const rest = countValues(lackingAll(selection, [field]), { field: fallback }, others);
  return { valueCounts: valueCounts.concat(rest.valueCounts), query: text };
}

export const lackingAll = (selection: Selection, fields: readonly Field[]): Selection =>
  narrowed(selection, ...fields.map((field) => ({ field, operator: "missing" as const, operands: [true] })));

import type { Edn } from "../../edn/index.ts";
import { call, MEMBER, valueClauses } from "../read/clauses.ts";
import type { Field } from "../model/field.ts";
import { ask, narrowed, type Selection } from "../read/selection.ts";

/** So many members have this value along the axis, and these values of the other fields that were asked for. */
export interface Observation {
  readonly value: Edn;
  readonly others: readonly Edn[];
  readonly count: number;
  /** Set where one member may have several values in one bin, and must count once. */
  readonly member?: Edn;
}

export interface Observed {
  readonly observations: readonly Observation[];
  readonly query: string;
}

/** Where an axis gets its values: from `field`, or from `fallback` for the members that lack it. */
export interface Source {
  readonly field: Field;
  readonly fallback?: Field;
}

export function observe(selection: Selection, { field, fallback }: Source, others: readonly Field[] = []): Observed {
  const { rows, text } = ask(selection, (variables) => {
    const columns = [field, ...others].map((one) => ({ one, variable: variables.fresh(one.name) }));
    return {
      find: [...columns.map(({ variable }) => variable), field.many ? MEMBER : call("count", MEMBER)],
      where: columns.flatMap(({ one, variable }) => valueClauses(one, variable, variables)),
    };
  });
  const observations = rows.map((row): Observation => {
    const last = row[row.length - 1];
    const count = field.many ? 1 : Number(last);
    return { value: row[0], others: row.slice(1, -1), count, member: field.many ? last : undefined };
  });
  if (!fallback) return { observations, query: text };
  const rest = observe(lackingAll(selection, [field]), { field: fallback }, others);
  return { observations: observations.concat(rest.observations), query: text };
}

export const lackingAll = (selection: Selection, fields: readonly Field[]): Selection =>
  narrowed(selection, ...fields.map((field) => ({ field, operator: "missing" as const, operands: [true] })));

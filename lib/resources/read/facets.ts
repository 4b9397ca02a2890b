import { ascending, sum } from "d3-array";
import { canonicalEdn, type Edn } from "../../edn/index.ts";
import { leastOf } from "../../stats/index.ts";
import type { Field } from "../model/field.ts";
import type { Facet } from "../model/shapes.ts";
import { valueLabel, valueText } from "../model/values.ts";
import { call, MEMBER, valueClauses, type Variables } from "./clauses.ts";
import { filterString } from "./filters.ts";
import { countOf, lackingAll, type QueryParts, querySelectionAsync, type Selection } from "./selection.ts";

/** The query for rows of `[value, count]`: how many of the selected members have each value of the field. */
export const countingByValue =
  (field: Field) =>
  (variables: Variables): QueryParts => {
    const value = variables.fresh(field.name);
    return { find: [value, call("count", MEMBER)], where: valueClauses(field, value, variables) };
  };

export const equalityFilter = (field: Field, value: Edn): string =>
  filterString(field, { operator: "eq", operands: [valueText(field, value)] });

/** The commonest values, and any that a filter names. `total` is the size of the selection. */
export async function facetOf(selection: Selection, field: Field, total: number, limit: number): Promise<Facet> {
  const own = selection.filters.filter((filter) => filter.field.name === field.name);
  const others = selection.filters.filter((filter) => !own.includes(filter));
  const chosen = own
    .filter(({ operator }) => operator === "eq" || operator === "in")
    .flatMap(({ operands }) => operands);
  const selected = new Set(chosen.map(canonicalEdn));

  const answer = await querySelectionAsync(selection, countingByValue(field));
  const counts = own.length > 0 && new Map(answer.rows.map(([value, count]) => [canonicalEdn(value), Number(count)]));
  const { rows } = counts
    ? await querySelectionAsync({ ...selection, filters: others }, countingByValue(field))
    : answer;
  const values = rows.map(([value, available]) => ({
    value,
    text: valueText(field, value),
    count: counts ? (counts.get(canonicalEdn(value)) ?? 0) : Number(available),
    available: Number(available),
    selected: selected.size > 0 && selected.has(canonicalEdn(value)),
  }));
  const order = (a: (typeof values)[number], b: typeof a): number =>
    b.count - a.count || b.available - a.available || ascending(a.text, b.text);
  const shown = new Set([...leastOf(values, limit, order), ...values.filter((entry) => entry.selected)]);

  return {
    label: field.label,
    values: [...shown].sort(order).map(({ value, text, ...counted }) => ({
      value: typeof value === "number" || typeof value === "boolean" ? value : text,
      label: valueLabel(field, value),
      ...counted,
      filter: equalityFilter(field, value),
    })),
    distinct: values.length,
    missing: field.many ? countOf(lackingAll(selection, [field])) : total - sum(values, ({ count }) => count),
    query: answer.text,
  };
}

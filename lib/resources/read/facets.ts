import { ascending, sum } from "d3-array";
import { canonicalEdn, type Edn } from "../../edn/index.ts";
import type { Field } from "../model/field.ts";
import type { Facet } from "../model/shapes.ts";
import { valueLabel, valueText } from "../model/values.ts";
import { call, MEMBER, valueClauses } from "./clauses.ts";
import { filterString } from "./filters.ts";
import { countOf, lackingAll, querySelection, type Selection, type SelectionResult } from "./selection.ts";

/** Rows of `[value, count]`: how many of the selected members have each value of the field. */
export function countByValue(selection: Selection, field: Field): SelectionResult {
  return querySelection(selection, (variables) => {
    const value = variables.fresh(field.name);
    return { find: [value, call("count", MEMBER)], where: valueClauses(field, value, variables) };
  });
}

export const equalityFilter = (field: Field, value: Edn): string =>
  filterString(field, { operator: "eq", operands: [valueText(field, value)] });

/** The commonest values, and any that a filter names. `total` is the size of the selection. */
export function facetOf(selection: Selection, field: Field, total: number, limit: number): Facet {
  const own = selection.filters.filter((filter) => filter.field.name === field.name);
  const others = selection.filters.filter((filter) => !own.includes(filter));
  const chosen = own
    .filter(({ operator }) => operator === "eq" || operator === "in")
    .flatMap(({ operands }) => operands);
  const selected = new Set(chosen.map(canonicalEdn));

  const answer = countByValue(selection, field);
  const counts = own.length > 0 && new Map(answer.rows.map(([value, count]) => [canonicalEdn(value), Number(count)]));
  const { rows } = counts ? countByValue({ ...selection, filters: others }, field) : answer;
  const values = rows.map(([value, available]) => ({
    value,
    text: valueText(field, value),
    count: counts ? (counts.get(canonicalEdn(value)) ?? 0) : Number(available),
    available: Number(available),
    selected: selected.size > 0 && selected.has(canonicalEdn(value)),
  }));
  values.sort((a, b) => b.count - a.count || b.available - a.available || ascending(a.text, b.text));

  return {
    label: field.label,
    values: values
      .filter((entry, rank) => rank < limit || entry.selected)
      .map(({ value, text, ...counted }) => ({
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

import { parseFilterText, printFilterText } from "../../lib/resources/model/filter-syntax.ts";
import type { FieldDescription, ResourceDescription } from "../../lib/resources/model/shapes.ts";
import { filterText } from "./field-text.ts";
import type { Noun } from "./format.ts";
import { type ParamChanges, withParams } from "./urls.ts";

/** Which members of a resource a page is about. */
export interface Selection {
  readonly resource: ResourceDescription;
  /** The fields of the members that it refers to, such as `shop.tier`, if the page offers them. */
  readonly reached?: readonly FieldDescription[];
  readonly noun: Noun;
  /** The page that lists the members. */
  readonly listPath: string;
  /** The search text and the filters, by parameter. */
  readonly filters: Readonly<Record<string, readonly string[]>>;
}

export const allFields = ({ resource, reached = [] }: Omit<Selection, "filters">): FieldDescription[] => [
  ...resource.fields,
  ...reached,
];

/** Takes from a page's parameters those that filter the resource. Others, such as a tracking tag, are ignored. */
export function selectionOf(about: Omit<Selection, "filters">, params: URLSearchParams): Selection {
  const filters = ["q", ...allFields(about).map(({ parameter }) => parameter)]
    .map((name) => [name, params.getAll(name).filter((text) => text.trim() !== "")] as const)
    .filter(([, texts]) => texts.length > 0);
  return { ...about, filters: Object.fromEntries(filters) };
}

export function filtersOn({ filters }: Pick<Selection, "filters">, parameter: string): readonly string[] {
  return Object.hasOwn(filters, parameter) ? filters[parameter] : [];
}

/** The selection with more filters on one parameter. */
export function narrowed(selection: Selection, parameter: string, filters: readonly string[]): Selection {
  const all = [...new Set([...filtersOn(selection, parameter), ...filters])];
  return all.length === 0 ? selection : { ...selection, filters: { ...selection.filters, [parameter]: all } };
}

export function without(selection: Selection, parameter: string): Selection {
  return {
    ...selection,
    filters: Object.fromEntries(Object.entries(selection.filters).filter(([name]) => name !== parameter)),
  };
}

type Term = string | number | readonly string[] | undefined;

/** The aggregate route's parameters. Filters get their prefix, as a column may have the name of one of the others. */
export function aggregateQuery(
  { resource, filters }: Selection,
  { timeZone, ...terms }: Partial<Record<"group-by" | "measure" | "order-by" | "limit" | "offset" | "timeZone", Term>>,
): Record<string, Term> {
  const prefixed = (name: string): string => (name === "q" || name.startsWith("where.") ? name : `where.${name}`);
  const where = Object.entries(filters).map(([name, texts]) => [prefixed(name), texts] as const);
  return { resource: resource.name, ...terms, "with.time-zone": timeZone, ...Object.fromEntries(where) };
}

/** Each filter in words, with the change of parameters that removes it. */
export function filterLabels(selection: Selection): { text: string; removal: ParamChanges }[] {
  const search = filtersOn(selection, "q").map((text) => ({ text: `“${text}”`, removal: { q: null } }));
  const filters = allFields(selection).flatMap((field) => {
    const all = filtersOn(selection, field.parameter);
    // The two ends of a range are one label; each of several required values is its own.
    const groups = needsAll(field) ? all.map((filter) => [filter]) : [all].filter(({ length }) => length > 0);
    return groups.map((group) => ({
      text: `${field.label}: ${group.map((filter) => filterText(field, filter)).join(", ")}`,
      removal: { [field.parameter]: all.filter((filter) => !group.includes(filter)) },
    }));
  });
  return [...search, ...filters];
}

export function listHref({ listPath, filters }: Selection, changes: ParamChanges = {}): string {
  return withParams(listPath, { ...filters, ...changes });
}

/** Those of the named fields that the resource has, in the order given. */
export function fieldsNamed({ fields }: ResourceDescription, names: readonly string[]): FieldDescription[] {
  return names.flatMap((name) => fields.filter((field) => field.name === name));
}

/** Choosing two powers asks for heroes with both; choosing two publishers, for heroes of either. */
export function needsAll({ many, type }: FieldDescription): boolean {
  return many && type !== "reference";
}

export const equalTo = (value: string): string => printFilterText({ operator: "eq", operands: [value] });

export const inAny = (values: readonly string[]): string => printFilterText({ operator: "in", operands: values });

/** The values that some filters name. */
export const chosenValues = (filters: readonly string[]): string[] =>
  filters
    .map(parseFilterText)
    .flatMap(({ operator, operands }) => (operator === "eq" || operator === "in" ? operands : []));

/** The field's filters after choosing `value`, or taking it back if it was chosen. */
export function toggleFilter(field: FieldDescription, filters: readonly string[], value: string): string[] {
  const chosen = chosenValues(filters);
  const others = chosen.filter((each) => each !== value);
  const values = others.length < chosen.length ? others : [...chosen, value];
  if (needsAll(field) || values.length < 2) return values.map(equalTo);
  return [inAny(values)];
}

/** A whole number from the URL, or `fallback` if it is not one. */
export function integerParam(params: URLSearchParams, name: string, fallback: number): number {
  const text = params.get(name) ?? "";
  return /^\d{1,9}$/.test(text) ? Number(text) : fallback;
}

import { parseFilterText, printFilterText } from "../../lib/resources/model/filter-syntax.ts";
import type { FieldDescription, ResourceDescription } from "../../lib/resources/model/shapes.ts";
import type { Noun } from "./format.ts";
import { type ParamChanges, withParams } from "./urls.ts";

/** Which members of a resource a page is about. */
export interface Selection {
  readonly resource: ResourceDescription;
  readonly noun: Noun;
  /** The page that lists the members. */
  readonly listPath: string;
  /** The search text and the filters, by parameter. */
  readonly filters: Readonly<Record<string, readonly string[]>>;
}

/** Takes from a page's parameters those that filter the resource. Others, such as a tracking tag, are ignored. */
export function selectionOf(
  about: Pick<Selection, "resource" | "noun" | "listPath">,
  params: URLSearchParams,
): Selection {
  const filters = ["q", ...about.resource.fields.map(({ parameter }) => parameter)]
    .map((name) => [name, params.getAll(name).filter((text) => text.trim() !== "")] as const)
    .filter(([, texts]) => texts.length > 0);
  return { ...about, filters: Object.fromEntries(filters) };
}

export function filtersOn({ filters }: Pick<Selection, "filters">, parameter: string): readonly string[] {
  return Object.hasOwn(filters, parameter) ? filters[parameter] : [];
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

/** The field's filters after choosing `value`, or taking it back if it was chosen. */
export function toggleFilter(field: FieldDescription, filters: readonly string[], value: string): string[] {
  const chosen = filters
    .map(parseFilterText)
    .flatMap(({ operator, operands }) => (operator === "eq" || operator === "in" ? operands : []));
  const others = chosen.filter((each) => each !== value);
  const values = others.length < chosen.length ? others : [...chosen, value];
  if (needsAll(field) || values.length < 2) return values.map(equalTo);
  return [printFilterText({ operator: "in", operands: values })];
}

/** A whole number from the URL, or `fallback` if it is not one. */
export function integerParam(params: URLSearchParams, name: string, fallback: number): number {
  const text = params.get(name) ?? "";
  return /^\d{1,9}$/.test(text) ? Number(text) : fallback;
}

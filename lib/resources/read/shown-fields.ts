import { ExplorerError } from "../../support/errors.ts";
import { fieldNamed, type Resource } from "../model/catalog.ts";
import type { Field } from "../model/field.ts";
import { termList } from "../model/filter-syntax.ts";
import type { ListParameters } from "../model/shapes.ts";

/** The fields that a parameter lists with commas; undefined if it lists none. */
export function fieldList(resource: Resource, text: string | undefined): Field[] | undefined {
  const names = termList(text);
  return names.length === 0 ? undefined : names.map((name) => fieldNamed(resource, name));
}

/** The fields of an answer's members: those in `fields`, or else the usual ones, with the references in `expand`. */
export function shownFields(
  resource: Resource,
  { fields, expand }: Pick<ListParameters, "fields" | "expand">,
  usual: readonly Field[],
): readonly Field[] {
  return (fieldList(resource, expand) ?? []).reduce(
    (shown, field) => {
      if (field.targetFields) return withExpanded(shown, [...(field.path ?? []), field.last ?? field]);
      const references = resource.fields.filter(({ targetFields }) => targetFields).map(({ name }) => name);
      throw new ExplorerError(`The field ${field.name} is no reference, so there is nothing to expand.`, {
        code: "not-a-reference",
        hint: references.length > 0 ? `The references are ${references.join(", ")}.` : undefined,
        data: { field: field.name },
      });
    },
    fieldList(resource, fields) ?? usual,
  );
}

/** Expands each reference of a chain within the one before it, as `shop.owner` nests the owner in the shop. */
function withExpanded(fields: readonly Field[], [reference, ...rest]: readonly Field[]): readonly Field[] {
  if (!reference) return fields;
  const at = fields.findIndex(({ name }) => name === reference.name);
  const inner = fields[at]?.expanded ?? reference.targetFields?.().filter(({ via }) => !via) ?? [];
  const expanded = { ...reference, expanded: withExpanded(inner, rest) };
  return at < 0 ? [...fields, expanded] : fields.with(at, expanded);
}
